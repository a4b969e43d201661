"""Which of the package's files a board needs."""

from fnmatch import fnmatchcase
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[2]
MICROPYTHON = "micropython"
CIRCUITPYTHON = "circuitpython"

_DESKTOP_ONLY = ("_host/*", "sim/*", "__main__.py")
_LEFT_OUT = {
    MICROPYTHON: (
        "_scan/font7x8.bin",
        "_scan/canvas_adafruit.py",
        "_packing/ulab*.py",
        "_ports/circuitpython*.py",
    ),
    CIRCUITPYTHON: ("*viper*.py",),
}


def board_files(firmware: str) -> dict[str, bytes]:
    """The files that `firmware` needs, by their path under a board's lib folder."""
    left_out = _DESKTOP_ONLY + _LEFT_OUT[firmware]
    found = {
        path.relative_to(PACKAGE).as_posix(): path
        for pattern in ("*.py", "*.bin")
        for path in PACKAGE.rglob(pattern)
    }
    return {
        f"{PACKAGE.name}/{name}": found[name].read_bytes()
        for name in sorted(found)
        if not any(fnmatchcase(name, pattern) for pattern in left_out)
    }
