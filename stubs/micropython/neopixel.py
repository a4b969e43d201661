"""A WS2812 strip beside the drivers' LEDs. It keeps its colours, but is not drawn."""

from collections.abc import Sequence

from mbi_drivers._host.run.board import running_board

from .machine import Pin


class NeoPixel:
    ORDER = (1, 0, 2, 3)

    def __init__(self, pin: Pin, n: int, bpp: int = 3, timing: object = 1) -> None:
        pin.init(pin.OUT)
        self.pin, self.n, self.bpp, self.timing = pin, n, bpp, timing
        self.buf = bytearray(n * bpp)

    def __len__(self) -> int:
        return self.n

    def _places(self, index: int) -> list[int]:
        return [index * self.bpp + place for place in self.ORDER[: self.bpp]]

    def __getitem__(self, index: int) -> tuple[int, ...]:
        return tuple(self.buf[place] for place in self._places(index))

    def __setitem__(self, index: int, color: Sequence[int]) -> None:
        for part, place in enumerate(self._places(index)):
            self.buf[place] = color[part] & 255

    def fill(self, color: Sequence[int]) -> None:
        for index in range(self.n):
            self[index] = color

    def write(self) -> None:
        running_board().tell("NeoPixels are not drawn: run shows Macroblock's chips only.")
