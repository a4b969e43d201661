"""Which of the package's files a board needs."""

import importlib.util
from fnmatch import fnmatchcase
from pathlib import Path

from .. import CommandError

PACKAGE = Path(__file__).resolve().parents[2]
MICROPYTHON = "micropython"
CIRCUITPYTHON = "circuitpython"

_DESKTOP_ONLY = ("_host/*", "sim/*", "testing.py", "testing/*", "__main__.py")
_LEFT_OUT = {
    # Of the other port, MicroPython keeps what a mock or an expander's DigitalInOut needs.
    MICROPYTHON: ("_drawing/framebuffer*", "*/ulab*", "_ports/circuitpython/pio*"),
    CIRCUITPYTHON: ("*viper*", "*i2s_*", "_ports/micropython/pio*", "_ports/micropython/register*"),
}


def board_files(firmware: str) -> dict[str, bytes]:
    """The files that `firmware` needs, by their path under a board's lib folder."""
    left_out = _DESKTOP_ONLY + _LEFT_OUT[firmware]
    found = {path.relative_to(PACKAGE).as_posix(): path for path in PACKAGE.rglob("*.py")}
    return {
        f"{PACKAGE.name}/{name}": found[name].read_bytes()
        for name in sorted(found)
        if not any(fnmatchcase(name, pattern) for pattern in left_out)
    }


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
