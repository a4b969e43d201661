"""An install of some names holds all that they need, and little else."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from rigs.emulator.firmware import unix_micropython

import mbi_drivers
from mbi_drivers._host.install.files import (
    CIRCUITPYTHON,
    MICROPYTHON,
    PACKAGE,
    board_files,
    module_of,
)
from mbi_drivers._host.install.imports import imports_of, public_homes
from mbi_drivers._host.install.selection import files_for, names_in

PROGRAM = Path(__file__).with_name("subset_program.py")
SUBSETS = [
    "MBI5025 BitBang",
    "MBI5167 SPIBus",
    "MBI5124 BitBang",
    "MBI5124 SPIBus",
    "MBI6020 BitBang",
    "MBI6020 SPIBus",
    "Dimmer MBI5035 BitBang",
    "Matrix MBI5025 SPIBus",
    "Digits MBI5025 BitBang",
    "Pixels MBI5025 SPIBus",
    "Picture SMALL_FONT Matrix MBI5167 BitBang",
    "Panel",
    "electrical",
]
each_firmware = pytest.mark.parametrize("firmware", [MICROPYTHON, CIRCUITPYTHON])


def lib_with(files, lib):
    """A folder with these files, and the virtual chips."""
    shutil.copytree(PACKAGE / "sim", lib / "mbi_drivers" / "sim")
    for path, data in files.items():
        (lib / path).parent.mkdir(parents=True, exist_ok=True)
        (lib / path).write_bytes(data)
    return lib


def run(firmware, lib, *arguments):
    """What a program prints when its package comes from `lib`. CPython plays CircuitPython."""
    command = [sys.executable, "-B"]
    if firmware == MICROPYTHON:
        micropython = unix_micropython() or pytest.skip("needs the micropython command")
        command = [micropython, "-X", "heapsize=1M"]  # a larger heap is slower to sweep
    paths = {"MICROPYPATH": str(lib), "PYTHONPATH": str(lib)}
    result = subprocess.run(
        [*command, *arguments], cwd=lib, env=os.environ | paths, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stdout[-2000:] + result.stderr
    return result.stdout.splitlines()


@each_firmware
@pytest.mark.parametrize("names", SUBSETS)
def test_a_subset_lights_leds_and_fails_just_as_the_whole_package_does(names, firmware, tmp_path):
    names = names.split()
    small = run(firmware, lib_with(files_for(names, firmware), tmp_path / "a"), PROGRAM, *names)
    whole = run(firmware, lib_with(board_files(firmware), tmp_path / "b"), PROGRAM, *names)
    assert "lit True" in small
    assert not [line for line in small if "ImportError" in line or "ModuleNotFound" in line]
    assert small == whole


@each_firmware
@pytest.mark.parametrize("name", public_homes())
def test_each_name_imports_alone(name, firmware, tmp_path):
    lib = lib_with(files_for([name], firmware), tmp_path)
    script = f"import mbi_drivers\nfrom mbi_drivers import {name}\nprint(mbi_drivers.__file__)"
    (home,) = run(firmware, lib, "-c", script)
    assert (lib / home).resolve() == (lib / "mbi_drivers" / "__init__.py").resolve()


def import_error(firmware, lib, script):
    script = "try:\n " + script.replace("\n", "\n ") + "\nexcept ImportError as error: print(error)"
    (message,) = run(firmware, lib, "-c", script)
    return message


@each_firmware
def test_a_name_that_was_left_out_gives_the_command(firmware, tmp_path):
    files = files_for(["MBI5025", "BitBang"], firmware)
    lib = lib_with(files, tmp_path)
    left_out = public_homes().keys() - names_in(files)
    assert {"MBI6020", "SPIBus", "Panel", "electrical"} <= left_out
    for name in left_out:
        message = import_error(firmware, lib, f"from mbi_drivers import {name}")
        assert f"mbi-drivers install {name}" in message


@each_firmware
@pytest.mark.parametrize("driver", ["MBI5025(spi, pin(4))", "MBI6020(spi, 8)"])
def test_a_bare_spi_object_asks_for_spibus(driver, firmware, tmp_path):
    lib = lib_with(files_for(["MBI5025", "MBI6020"], firmware), tmp_path)
    spi, pin = ("spi", "pin") if firmware == MICROPYTHON else ("busio_spi", "digital_pin")
    script = "from mbi_drivers import MBI5025, MBI6020, sim\nbench = sim.Bench()\n"
    script += f"spi, pin = bench.{spi}(2, 3), bench.{pin}\n{driver}"
    assert "mbi-drivers install SPIBus" in import_error(firmware, lib, script)


def test_a_pin_of_the_other_firmwares_shape_asks_for_everything(tmp_path):
    lib = lib_with(files_for(["MBI5025", "BitBang"], MICROPYTHON), tmp_path)
    script = "from mbi_drivers import MBI5025, BitBang, sim\npin = sim.Bench().digital_pin\n"
    script += "MBI5025(BitBang(pin(2), pin(3)), pin(4))"
    message = import_error(MICROPYTHON, lib, script)
    assert "mbi-drivers install" in message and "install MBI5025" not in message


@each_firmware
def test_help_works_with_names_left_out(firmware, tmp_path):
    lib = lib_with(files_for(["MBI5025", "BitBang"], firmware), tmp_path)
    script = "import mbi_drivers as m\nm.MBI5025\nhelp(m)\nprint('done')"
    assert run(firmware, lib, "-c", script)[-1] == "done"


@each_firmware
@pytest.mark.parametrize(("bus", "needs"), [("PIOBus", "RP2040"), ("I2SBus", "the first ESP32")])
@pytest.mark.parametrize("named", [False, True], ids=["everything", "named"])
def test_a_bus_for_other_hardware_says_what_it_needs(bus, needs, named, firmware, tmp_path):
    files = files_for([bus], firmware, "ESP32C3") if named else board_files(firmware, "ESP32C3")
    refusal = run(firmware, lib_with(files, tmp_path), PROGRAM, bus)[0]
    assert needs in refusal and "ImportError" not in refusal


@pytest.mark.parametrize("names", ["Matrix MBI5025 BitBang", "MBI6020 BitBang", "Panel"])
@each_firmware
def test_a_board_with_neither_pio_nor_i2s_misses_neither(names, firmware, tmp_path):
    small = lib_with(board_files(firmware, "ESP32C3"), tmp_path)
    *calls, _ = run(firmware, small, PROGRAM, *names.split())
    assert "lit True" in calls and not [line for line in calls if "ImportError" in line]


@pytest.mark.parametrize(
    ("firmware", "processor", "ports"),
    [
        (MICROPYTHON, None, {"pio", "i2s"}),
        (MICROPYTHON, "rp2", {"pio"}),
        (MICROPYTHON, "ESP32", {"i2s"}),
        (MICROPYTHON, "ESP32-PICO-D4", {"i2s"}),
        (MICROPYTHON, "ESP32-D2WD", {"i2s"}),
        (MICROPYTHON, "ESP32S3", set()),
        (MICROPYTHON, "ESP32-S3-PICO-1-N8R2", set()),
        (MICROPYTHON, "ESP32-C3FH4", set()),
        (MICROPYTHON, "ESP32P4", set()),
        (MICROPYTHON, "pyboard", set()),
        (CIRCUITPYTHON, None, {"pio"}),
        (CIRCUITPYTHON, "RP2040", {"pio"}),
        (CIRCUITPYTHON, "rp2350b", {"pio"}),
        (CIRCUITPYTHON, "ESP32", set()),
    ],
)
def test_a_board_gets_the_code_for_its_own_hardware(firmware, processor, ports):
    files = board_files(firmware, processor)
    for kind in "pio", "i2s":
        assert (f"mbi_drivers/_ports/{firmware}/{kind}.py" in files) == (kind in ports)
        assert any(f"_scan/{kind}_" in path for path in files) == (kind in ports)
    assert names_in(files) == [*mbi_drivers.__all__, "electrical"]


@each_firmware
def test_one_sink_takes_few_files(firmware):
    files = files_for(["MBI5025", "BitBang"], firmware)
    assert len(files) <= 22
    assert not {"MBI6020", "SPIBus", "PIOBus", "Matrix"} & set(names_in(files))


def test_every_board_file_is_needed_by_some_name():
    """One that is not is dead, or is imported in a way that the installer cannot see."""
    needed, everything = set(), {}
    for firmware in MICROPYTHON, CIRCUITPYTHON:
        needed |= files_for(public_homes(), firmware).keys()
        everything |= board_files(firmware)
    assert everything.keys() - needed == set()
    for path, source in everything.items():
        imported = imports_of(module_of(path), source, path.endswith("/__init__.py"))
        assert imported <= set(map(module_of, everything)), path
