"""Which module may know which, read from the source; and that mypy holds each to its contract."""

import ast
import graphlib
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from mbi_drivers._host.install.imports import imports_of

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "mbi_drivers"
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
}
ON_BOARDS = [name for name in FILES if not re.match(r"\w+\.(_host|sim|testing|__main__)\b", name)]
FIRMWARE = {
    "machine", "rp2", "uctypes", "vfs", "framebuf", "esp32", "board", "busio", "bitbangio",
    "digitalio", "microcontroller", "pwmio", "rp2pio", "rgbmatrix",
}  # fmt: skip

# From the ground up. A folder may import itself and the floors below its own. `helpers` stands
# for the files at the top of the package, such as _driver.py.
FLOORS = [
    {"root"},
    {"_ports"},
    {"helpers"},
    {"_transports"},
    {"_sinks", "_strip", "_scan", "_drawing"},
    {"_matrix", "_panel"},
    {"_views"},
]


def folder_of(name):
    if name == "mbi_drivers":
        return "root"
    top = name.split(".")[1]
    return top if (PACKAGE / top).is_dir() else "helpers"


def imported_by(name, added=""):
    """Inside functions and by a string too, but not what only type checkers read."""
    source = FILES[name].read_bytes() + added.encode()
    return imports_of(name, source, FILES[name].stem == "__init__")


def wrong_way(name, added=""):
    floor = {folder: number for number, folders in enumerate(FLOORS) for folder in folders}
    own = folder_of(name)
    return {
        other
        for other in imported_by(name, added)
        if other not in ON_BOARDS
        or folder_of(other) != own
        and floor[folder_of(other)] >= floor[own]
    }


def test_board_code_imports_only_board_code_from_lower_floors():
    assert {name: wrong_way(name) for name in ON_BOARDS if wrong_way(name)} == {}


@pytest.mark.parametrize(
    ("name", "line", "found"),
    [
        ("_transports.spi", "from .._strip import packets", "_strip.packets"),
        ("_ports.micropython.spi", "def f(): _load('_sinks.sink')", "_sinks.sink"),
        ("_ports.micropython", "__import__('mbi_drivers._sinks')", "_sinks"),
        ("_scan.scan", "def f(): from .._sinks.sink import Sink", "_sinks.sink"),
        ("_sinks.sink", "from .. import Dimmer", "_matrix.dimmer"),
        ("_views.pixels", "from ..sim import Bench", "sim"),
    ],
)
def test_that_check_notices(name, line, found):
    assert f"mbi_drivers.{found}" in wrong_way(f"mbi_drivers.{name}", f"\n{line}\n")


def test_no_imports_run_in_a_circle():
    """A file may use the `__init__.py` of a folder above it, which Python has always run first."""
    graph = {
        name: {other for other in imported_by(name) if not name.startswith(other + ".")}
        for name in ON_BOARDS
    }
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        pytest.fail(" <- ".join(error.args[1]))


def nodes(name):
    return ast.walk(ast.parse(FILES[name].read_bytes()))


def test_only_the_ports_know_a_firmware():
    for name in ON_BOARDS:
        if folder_of(name) not in ("root", "_ports"):
            for node in nodes(name):
                if isinstance(node, ast.Import | ast.ImportFrom) and not getattr(node, "level", 0):
                    modules = [getattr(node, "module", each.name) for each in node.names]
                    assert not FIRMWARE.intersection(modules), name
            assert not re.search(r"sys\.(platform|implementation)", FILES[name].read_text()), name


def test_no_code_writes_the_private_fields_of_another_object():
    written = [
        f"{name}: {ast.unparse(node)}"
        for name in ON_BOARDS
        for node in nodes(name)
        if isinstance(node, ast.Attribute) and not isinstance(node.ctx, ast.Load)
        if node.attr.startswith("_") and ast.unparse(node.value) not in ("self", "cls")
    ]
    assert written == []


# A file, what mypy's error then names, and the method that is renamed.
RENAMED = [
    ("_transports/spi.py", "SPIBus", "_shifter"),
    ("_transports/pio.py", "PIOBus", "_link"),
    ("_transports/pin_loop.py", "PinLoop", "transfer"),
    ("_strip/viper_encoder.py", "ViperEncoder", "scale_into"),
    ("_strip/packet_link.py", "DirectPacketLink", "open"),
    ("_panel/viper_packer.py", "ViperPacker", "totals"),
    ("_panel/ulab_packer.py", "UlabPacker", "narrow"),
    ("_scan/i2s_engine.py", "I2SEngine", "rate"),
    ("_ports/circuitpython/pio.py", 'expected "Pio"', "stop_dma"),
]


def test_mypy_notices_a_renamed_method_of_a_contract(tmp_path):
    shutil.copytree(PACKAGE, tmp_path / PACKAGE.name, ignore=shutil.ignore_patterns("__pycache__"))
    for file, _, method in RENAMED:
        path = tmp_path / PACKAGE.name / file
        path.write_text(path.read_text().replace(f"def {method}(", f"def {method}_renamed("))
    command = [sys.executable, "-m", "mypy", "--ignore-missing-imports", "--no-site-packages"]
    command += ["mbi_drivers/_conformance.pyi"]
    report = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    errors = [line for line in report.splitlines() if ": error:" in line]
    for file, sign, _ in RENAMED:
        assert any(sign in line for line in errors), file
