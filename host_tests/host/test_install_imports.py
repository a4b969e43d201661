"""The installer reads each way that board code imports, and refuses what it cannot read."""

import pytest

from mbi_drivers._host.install.imports import imports_of, public_homes

SPI_PARTS = {"_ports.micropython.spi", "_ports.circuitpython.spi"}


def found(source, module="_strip.example", is_package=False):
    names = imports_of(f"mbi_drivers.{module}", source.encode(), is_package)
    return {name.removeprefix("mbi_drivers.") for name in names} - {"mbi_drivers"}


@pytest.mark.parametrize(
    ("source", "modules"),
    [
        ("import sys, time\nfrom array import array", set()),
        ("from .._driver import Driver", {"_driver"}),
        ("from .._transports import spi, NO_MODULE", {"_transports", "_transports.spi"}),
        ("from .. import _ports, _load", {"_ports"}),
        ("import mbi_drivers._driver", {"_driver"}),
        ("from mbi_drivers._driver import Driver", {"_driver"}),
        ("class A:\n def f(self):\n  from .other import x", {"_strip.other"}),
        ("if False:\n from .types import T\nelse:\n from .real import T", {"_strip.real"}),
        ("_load('_a.b').thing", {"_a.b"}),
        ("_load_viper('_a.viper_b' if x else '_a.viper_c')", {"_a.viper_b", "_a.viper_c"}),
        ("__import__('mbi_drivers._a')\n__import__('machine')", {"_a"}),
        ("self._load(buffer)", set()),
        ("port_of(bus).spi.Shifter(bus)", SPI_PARTS),
        ("port_of(pin).i2s", {"_ports.micropython.i2s"}),
        ("port_of(pin).Line(pin)", set()),
        ("from .. import SPIBus", {"_transports.spi"}),
        ("def wrap(spi):\n from .. import SPIBus", set()),
    ],
)
def test_each_form_of_import(source, modules):
    assert found(source) == modules


def test_a_folders_own_file_imports_from_inside_the_folder():
    assert found("from .other import x", "_strip", is_package=True) == {"_strip.other"}


@pytest.mark.parametrize("source", ["_load('_a.' + b)", "_load_viper(name)", "port = port_of(pin)"])
def test_an_import_that_cannot_be_read_is_refused(source):
    with pytest.raises(ValueError, match="mbi_drivers._strip.example, line 2: .* the installer"):
        found("\n" + source)


def test_each_public_name_is_in_its_home():
    homes = public_homes()
    assert homes.pop("electrical") == "mbi_drivers.electrical"
    for name, home in homes.items():
        assert hasattr(__import__(home, fromlist=[name]), name)
