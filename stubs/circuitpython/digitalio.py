"""Digital pins."""

from collections.abc import Callable, Iterable
from contextlib import ExitStack
from typing import Any

from mbi_drivers._host.run.board import running_board
from mbi_drivers.sim import _pins

from .microcontroller import Pin, _checked

_board = running_board()


class Direction:
    INPUT = "digitalio.Direction.INPUT"
    OUTPUT = "digitalio.Direction.OUTPUT"


class Pull:
    UP = "digitalio.Pull.UP"
    DOWN = "digitalio.Pull.DOWN"


_PULLED_TO = {Pull.UP: 1, Pull.DOWN: 0, None: None}


class DriveMode:
    PUSH_PULL = "digitalio.DriveMode.PUSH_PULL"
    OPEN_DRAIN = "digitalio.DriveMode.OPEN_DRAIN"


class DigitalInOut(_pins.DigitalPin):
    def __init__(self, pin: Pin) -> None:
        super().__init__(_board.bench, _checked(pin)._claim())
        self._owned = pin
        self.pull = None

    @property
    def pull(self) -> Any:
        return self._pull

    @pull.setter
    def pull(self, pull: Any) -> None:
        if pull not in _PULLED_TO:
            raise TypeError(f"pull must be of type Pull, not {type(pull).__name__}")
        self._pull = pull
        _board.inputs.set_up(self._owned.id, _PULLED_TO[pull])

    def switch_to_output(self, value: object = False, drive_mode: object = None) -> None:
        _board.check_output(self._owned.id)
        super().switch_to_output(value, drive_mode)

    def deinit(self) -> None:
        if not self._released:
            self._owned._release()
        super().deinit()


class Claim:
    """The base of a class that holds input pins until its deinit()."""

    def __init__(self, pins: Iterable[Pin], pull: str | None) -> None:
        with ExitStack() as undo:
            self._pins = [undo.enter_context(DigitalInOut(pin)) for pin in pins]
            for pin in self._pins:
                pin.switch_to_input(pull)
            self._undo = undo.pop_all()

    def _listen(self, react: Callable[[int], None]) -> None:
        for pin in self._pins:
            self._undo.callback(_board.inputs.listen(pin._net.name, react))

    def deinit(self) -> None:
        self._undo.close()

    def __enter__(self) -> "Claim":
        return self

    def __exit__(self, *exception: object) -> None:
        self.deinit()
