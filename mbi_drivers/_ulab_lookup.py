"""Table look-ups on a whole array, which ulab cannot do, by way of CircuitPython's bitmapfilter.

`bitmapfilter.blend()` takes two pictures of RGB565 with the bytes swapped. For each colour of each
pixel, it reads a table of 64 x 64 six-bit entries: the first picture gives the row, and the second
the column. Red and blue have only five bits, so for them two rows and two columns stand for each
value, and an entry's lowest bit is dropped. A look-up this way takes a tenth of a call's time.
"""

from bitmapfilter import blend
from displayio import Bitmap
from ulab import numpy as np

if False:
    from collections.abc import Sequence
    from typing import Any

    Array = Any

_RGB565_COLUMN = 40  # `set_levels()` uses the columns before this


class Lookup:
    """`rows` and `columns` are arrays of `size` pixels. A look-up's result is left in `columns`."""

    def __init__(self, size: int) -> None:
        self.row_bitmap, self.column_bitmap = Bitmap(size, 1, 65536), Bitmap(size, 1, 65536)
        self.rows = np.frombuffer(self.row_bitmap, dtype=np.uint16)[:size]
        self.columns = np.frombuffer(self.column_bitmap, dtype=np.uint16)[:size]
        self._table = Bitmap(64, 64, 256)
        self._regions: "list[tuple[int, Array]]" = []  # each colour's parts of the table

    def set_rgb565(self, table: int, fives: "Sequence[int]", sixes: "Sequence[int]") -> None:
        """Say what each value of red and blue, and each of green, becomes in table 0 or 1."""
        entries, at = memoryview(self._table), _RGB565_COLUMN + 4 * table
        for row in range(64):
            entries[at] = entries[at + 1] = fives[row >> 1] << 1
            entries[at + 2] = sixes[row]
            at += 64

    def look_up_rgb565(self, table: int) -> "Array":
        """Convert `rows`, whose bytes are swapped. The result has its bytes in the usual order."""
        column = _RGB565_COLUMN + 4 * table
        word = column // 2 * 0x0801 | column + 2 << 5
        self.column_bitmap.fill(word >> 8 | (word & 255) << 8)
        self._run()
        self.columns.byteswap(inplace=True)
        return self.columns

    def convert_rgb565(self, pixels: memoryview, out: memoryview) -> None:
        """Convert the bytes of any number of pixels by table 0."""
        rows, found = (
            memoryview(self.row_bitmap).cast("B"),
            memoryview(self.column_bitmap).cast("B"),
        )
        for start in range(0, len(pixels), len(rows)):
            some = pixels[start : start + len(rows)]
            rows[: len(some)] = some
            self.rows.byteswap(inplace=True)
            self.look_up_rgb565(0)
            out[start : start + len(some)][:] = found[: len(some)]

    def clear(self) -> None:
        self._table.fill(0)

    def set_levels(self, levels: object) -> None:
        """Give a clear table the 16-bit level of each of 256 keys, for `look_up()`."""
        if not self._regions:  # made once, since a fade sets the levels for each frame
            table = np.frombuffer(self._table, dtype=np.uint8).reshape((64, 64))
            self._regions = [(1, table[::2, 32:40])]
            for row in 0, 1:
                for column in 0, 1:
                    self._regions.append((0, table[row::2, column:16:2]))
                    self._regions.append((2, table[row::2, 16 + column : 32 : 2]))
        grid = np.frombuffer(levels, dtype=np.uint16)[:256].reshape((8, 32)).transpose()
        green = np.bitwise_and(np.right_shift(grid, 5), 63)
        parts = np.right_shift(grid, 10), green, np.bitwise_and(grid * 2, 63)
        for color, region in self._regions:
            region += parts[color]  # ulab would assign by way of floats, which is slow

    def look_up(self, keys: "Array") -> None:
        """Leave the level of each byte of `keys` in `columns`, with its high byte first.

        All three colours look up the same key, each in its own columns, and so give 16 bits.
        """
        rows, columns = self.rows[: len(keys)], self.columns[: len(keys)]
        self.row_bitmap.fill(0)
        rows += np.bitwise_and(keys, 31)
        rows *= 0x0841  # the low five bits, as red, as green doubled, and as blue
        rows.byteswap(inplace=True)
        self.column_bitmap.fill(0)
        columns += np.right_shift(keys, 5)
        columns *= 0x2108  # the high three bits, as each colour, with the bytes already swapped
        columns += 0x0804  # blue starts from 8, which is column 16, and green from 32
        self._run()

    def _run(self) -> None:
        blend(self.column_bitmap, self.row_bitmap, self.column_bitmap, self._table)
