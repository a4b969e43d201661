"""mip and a frozen build get exactly the board's files, and each of those compiles."""

import ast
import json
import runpy
import sys
from pathlib import Path

import pytest
from rigs.emulator import Unavailable
from rigs.emulator.firmware import compiler

from mbi_drivers import __version__
from mbi_drivers._host.install.compiler import compile_files, mpy_cross
from mbi_drivers._host.install.files import CIRCUITPYTHON, MICROPYTHON, board_files

ROOT = Path(__file__).resolve().parents[2]
REMEDY = "run: python tools/update_package_list.py"
BOARDS = {"Pico": "armv6m", "Pico 2": "armv7emsp", "ESP32": "xtensawin", "ESP32-C3": "rv32imc"}


def has_native_code(source):
    return any(
        ast.unparse(decorator).startswith("micropython.")
        for node in ast.walk(ast.parse(source))
        for decorator in getattr(node, "decorator_list", ())
    )


def test_package_json_lists_what_micropython_needs():
    package = json.loads((ROOT / "package.json").read_text())
    assert package["urls"] == [[path, path] for path in board_files(MICROPYTHON)], REMEDY
    assert package["version"] == __version__, REMEDY


@pytest.fixture
def freeze(tmp_path, monkeypatch):
    """Runs manifest.py as MicroPython's makemanifest.py does, in a build with this toolchain."""

    def freeze(toolchain, architecture):
        if toolchain:
            cache = f"CMAKE_AR:FILEPATH=/opt/riscv-and-others/bin/{toolchain}-ar\nNEXT:STRING=/\n"
            (tmp_path / "CMakeCache.txt").write_text(cache)
        flags = [f"-f-march={architecture}"] if architecture else []
        monkeypatch.setattr(sys, "argv", ["makemanifest.py", "-b", str(tmp_path), *flags])
        monkeypatch.chdir(ROOT)
        seen = {}
        directives = {
            "metadata": lambda **fields: seen.update(fields),
            "package": lambda name, files: seen.update(files=[f"{name}/{file}" for file in files]),
        }
        exec((ROOT / "manifest.py").read_text(), directives)
        assert seen["version"] == __version__, REMEDY
        return seen["files"]

    return freeze


@pytest.mark.parametrize(
    "build",
    [
        ("arm-none-eabi", "armv6m"),  # a Pico, and a Pico 2 on its Arm cores
        ("xtensa-esp32-elf", "xtensawin"),
        ("riscv32-esp-elf", "rv32imc"),
        (None, "armv7m"),  # a port that builds with make
    ],
)
def test_manifest_freezes_the_same_files(freeze, build):
    files = freeze(*build)
    assert files == list(board_files(MICROPYTHON)), REMEDY
    assert all(path.endswith(".py") for path in files)  # only modules can be frozen


@pytest.mark.parametrize(
    "build",
    [
        ("riscv32-esp-elf", "xtensawin"),  # ESP32-C3, 1.23
        ("riscv32-esp-elf", None),  # ESP32-C3 and C6, 1.24
        ("riscv32-unknown-elf", "armv6m"),  # a Pico 2 on its RISC-V cores, before 1.28
        (None, None),  # a port with no native code
    ],
)
def test_a_build_for_the_wrong_cpu_freezes_all_but_the_viper(freeze, build, capsys):
    sources = board_files(MICROPYTHON)
    portable = [path for path in sources if not has_native_code(sources[path])]
    assert freeze(*build) == portable != list(sources)
    assert "cannot compile viper" in capsys.readouterr().out


def test_the_tool_writes_the_lists_as_they_are():
    tool = runpy.run_path(str(ROOT / "tools" / "update_package_list.py"))
    on_disk = {path.name: path.read_text() for path in ROOT.glob("package*.json")}
    assert tool["package_lists"]() == on_disk, REMEDY


def test_every_file_is_for_a_board_or_for_the_desktop():
    on_disk = {
        path.relative_to(ROOT).as_posix()
        for path in (ROOT / "mbi_drivers").rglob("*")
        if path.is_file()
        and not {"__pycache__", "_host", "sim", "testing", "testing.py"}
        & set(path.relative_to(ROOT).parts)
    }
    on_boards = set(board_files(MICROPYTHON)) | set(board_files(CIRCUITPYTHON))
    left_behind = {path for path in on_disk - on_boards if not path.endswith((".pyi", ".typed"))}
    assert left_behind == {"mbi_drivers/__main__.py"}
    assert not [path for path in on_boards if "/_host/" in path or "/sim/" in path]


def test_neither_firmware_gets_the_other_ones_files():
    assert not [path for path in board_files(MICROPYTHON) if "circuitpython/pio" in path]
    for path, source in board_files(CIRCUITPYTHON).items():
        if path.endswith(".py"):
            # CircuitPython rejects a whole file for one of these.
            assert not has_native_code(source), path


@pytest.mark.parametrize("board", BOARDS)
def test_every_board_file_compiles(board):
    sources = board_files(MICROPYTHON)
    compiled = compile_files(sources, [mpy_cross(), f"-march={BOARDS[board]}"])
    assert len(compiled) == len(sources)
    assert all(data.startswith(b"M") for data in compiled.values())


def test_circuitpythons_files_compile_without_a_native_emitter():
    compiled = compile_files(board_files(CIRCUITPYTHON), [mpy_cross()])
    assert not [path for path in compiled if path.endswith(".py")]


def test_circuitpythons_own_compiler_takes_them():
    try:
        compiled = compile_files(board_files(CIRCUITPYTHON), compiler(CIRCUITPYTHON))
    except Unavailable as reason:
        pytest.skip(str(reason))
    assert all(data.startswith(b"C") for path, data in compiled.items() if path.endswith(".mpy"))
