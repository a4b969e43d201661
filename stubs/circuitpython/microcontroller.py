"""Pins, and the delay that is shorter than a millisecond."""

from types import SimpleNamespace
from typing import NoReturn

from mbi_drivers._host.run.absent import Absent
from mbi_drivers._host.run.board import running_board

_board = running_board()
_in_use: set[int | str] = set()


class Pin:
    """Names a GPIO. It has one owner at a time."""

    def __init__(self, id: int | str) -> None:
        self.id = id

    def __repr__(self) -> str:
        return f"board.{_board.model.pin_prefix}{self.id}"

    def _claim(self) -> int | str:
        if self.id in _in_use and _board.firmware != "blinka":
            raise ValueError(f"{self} in use")
        _in_use.add(self.id)
        return self.id

    def _release(self) -> None:
        _in_use.discard(self.id)


pin = SimpleNamespace(**{f"GPIO{number}": Pin(number) for number in _board.model.gpios})
cpu = SimpleNamespace(frequency=_board.model.cpu_hz, temperature=27.0, uid=bytearray(range(1, 9)))
nvm = bytearray(4096)
watchdog = Absent("microcontroller.watchdog")


def reset() -> NoReturn:
    _board.reset("the program reset the board, which ends the run.")


def _checked(pin: object) -> Pin:
    if not isinstance(pin, Pin):
        raise TypeError(f"pin must be of type Pin, not {type(pin).__name__}: take one from board")
    return pin


def delay_us(us: int) -> None:
    _board.bench._firmware.sleep_us(us)


def disable_interrupts() -> None:
    """Nothing interrupts a virtual board."""


enable_interrupts = disable_interrupts
