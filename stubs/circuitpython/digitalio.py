"""Digital pins."""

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


class DriveMode:
    PUSH_PULL = "digitalio.DriveMode.PUSH_PULL"
    OPEN_DRAIN = "digitalio.DriveMode.OPEN_DRAIN"


class DigitalInOut(_pins.DigitalPin):
    def __init__(self, pin: Pin) -> None:
        super().__init__(_board.bench, _checked(pin)._claim())
        self._owned = pin

    def switch_to_output(self, value: object = False, drive_mode: object = None) -> None:
        _board.check_output(self._owned.id)
        super().switch_to_output(value, drive_mode)

    def deinit(self) -> None:
        if not self._released:
            self._owned._release()
        super().deinit()
