"""Which of the package's files a board can use, and which files on a board are the package's."""

import importlib.util
import re
from collections.abc import Iterable
from fnmatch import fnmatchcase
from pathlib import Path

from .. import CommandError
from .imports import PACKAGE

MICROPYTHON = "micropython"
CIRCUITPYTHON = "circuitpython"

_DESKTOP_ONLY = ("_host/*", "sim/*", "testing.py", "testing/*", "__main__.py")
# Each firmware keeps most of the other one's port, which serves pins and buses of the other
# one's shape, such as a mock or an I/O expander's DigitalInOut.
_LEFT_OUT = {
    MICROPYTHON: ("_drawing/framebuffer*", "*ulab*", "*rgbmatrix*", "_ports/circuitpython/pio*"),
    CIRCUITPYTHON: ("*viper*", "_ports/micropython/pio*", "_ports/micropython/register*"),
}


def board_files(firmware: str, processor: str | None = None) -> dict[str, bytes]:
    """Every file that a board can use, by its path under the board's lib folder.

    `processor` is the firmware's name for it, such as "RP2040" or "ESP32-S3". Without it, the
    files serve any board that runs this firmware.
    """
    left_out = _DESKTOP_ONLY + _LEFT_OUT[firmware]
    absent = _absent_hardware(firmware, processor)
    files = {}
    for name in sorted(path.relative_to(PACKAGE).as_posix() for path in PACKAGE.rglob("*.py")):
        # Every board gets the transports, so that PIOBus and I2SBus can say what they need.
        useless = absent & set(re.split("[/_.]", name)) and not name.startswith("_transports/")
        if not useless and not any(fnmatchcase(name, pattern) for pattern in left_out):
            files[f"{PACKAGE.name}/{name}"] = (PACKAGE / name).read_bytes()
    return files


def _absent_hardware(firmware: str, processor: str | None) -> set[str]:
    """Which of "pio" and "i2s" the board lacks. The files for each have that word in their name."""
    absent = {"i2s"} if firmware == CIRCUITPYTHON else set()
    if processor is not None:
        if "rp2" not in processor.lower():
            absent.add("pio")
        # Only the first ESP32 has the I2S block. Its successors are the S2, C3, P4 and so on.
        if not re.search(r"esp32(?!-?[schp]\d)", processor.lower()):
            absent.add("i2s")
    return absent


def module_of(path: str) -> str:
    """The module in a .py or .mpy file: "mbi_drivers/_ports/__init__.py" is mbi_drivers._ports."""
    return path.rpartition(".")[0].removesuffix("/__init__").replace("/", ".")


def library_files(name: str) -> dict[str, bytes]:
    """The source of a CircuitPython library, from this computer's copy of it."""
    spec = importlib.util.find_spec(name)
    if spec is None or spec.origin is None:
        raise CommandError(
            f"{name} is on neither the board nor this computer: circup install {name}"
        )
    origin = Path(spec.origin)
    if origin.name != "__init__.py":
        return {origin.name: origin.read_bytes()}
    return {f"{name}/{path.name}": path.read_bytes() for path in sorted(origin.parent.glob("*.py"))}


def in_our_module(path: str) -> bool:
    """Whether the path is a module of the package, of any version, or lies inside one."""
    module = path.split("/")[1].removeprefix("._").partition(".")[0]
    return module.startswith("_") or module in {each.stem for each in PACKAGE.iterdir()}


def is_ours(path: str) -> bool:
    """Whether some install, of any version or by any route, put this file in the package."""
    name = path.rpartition("/")[2]
    by_macos = name.startswith("._") or name == ".DS_Store"
    ours = name.endswith((".py", ".mpy", ".pyc", ".pyi", ".bin", ".typed"))
    return in_our_module(path) and (ours or by_macos)


def installed_modules(paths: Iterable[str]) -> set[str]:
    """The package's modules, of any version, among these files of a board."""
    return {
        module_of(path)
        for path in paths
        if path.endswith((".py", ".mpy")) and "/._" not in path and is_ours(path)
    }
