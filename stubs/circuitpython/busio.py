"""The SPI bus."""

from mbi_drivers._host.run.board import running_board
from mbi_drivers.sim import _buses

from .microcontroller import Pin, _checked

_board = running_board()


class SPI(_buses.BusioSPI):
    def __init__(self, clock: Pin, MOSI: Pin, MISO: Pin | None = None) -> None:
        self._owned = [_checked(pin) for pin in (clock, MOSI, MISO) if pin is not None]
        super().__init__(_board.bench, *(pin._claim() for pin in self._owned))

    def deinit(self) -> None:
        while self._owned:
            self._owned.pop()._release()
        super().deinit()
