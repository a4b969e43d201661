"""The oldest firmware that the package runs on."""

from .. import CommandError
from .files import CIRCUITPYTHON, MICROPYTHON

_OLDEST = {MICROPYTHON: ("MicroPython", (1, 23)), CIRCUITPYTHON: ("CircuitPython", (9, 0))}


def supported(firmware: str, version: tuple[int, ...]) -> str:
    """The firmware's name and version, in words; one that is too old is refused."""
    if firmware not in _OLDEST:
        raise CommandError(f"the board runs {firmware}, not MicroPython or CircuitPython")
    name, oldest = _OLDEST[firmware]
    if version < oldest:
        raise CommandError(
            f"the package needs {name} {_dotted(oldest)} or later, "
            f"and this board has {_dotted(version)}"
        )
    return f"{name} {_dotted(version)}"


def _dotted(version: tuple[int, ...]) -> str:
    return ".".join(map(str, version))
