"""Bitmaps, which fonts are made of. Displays, groups and tiles are not simulated."""

from mbi_drivers._host.run.absent import Absent

_Index = int | tuple[int, int]


class Bitmap:
    def __init__(self, width: int, height: int, value_count: int) -> None:
        self.width, self.height = width, height
        self.bits_per_value = next(
            bits for bits in (1, 2, 4, 8, 16, 32) if value_count <= 1 << bits
        )
        self._values = [0] * (width * height)

    def __getitem__(self, index: _Index) -> int:
        return self._values[self._place(index)]

    def __setitem__(self, index: _Index, value: int) -> None:
        self._values[self._place(index)] = value

    def fill(self, value: int) -> None:
        self._values = [value] * len(self._values)

    def _place(self, index: _Index) -> int:
        y, x = divmod(index, self.width) if isinstance(index, int) else index[::-1]
        if not (0 <= x < self.width and 0 <= y < self.height):
            raise IndexError(f"({x}, {y}) is outside a bitmap of {self.width} x {self.height}")
        return y * self.width + x


__getattr__ = Absent("displayio").__getattr__
