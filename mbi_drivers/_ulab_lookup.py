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
    from typing import Any

    Array = Any

FREE_COLUMN = 40  # `set_levels()` leaves the table's columns from here on to other uses


def as_bytes(buffer: object) -> "Array":
    return np.frombuffer(buffer, dtype=np.uint8)


def as_words(buffer: object) -> "Array":
    return np.frombuffer(buffer, dtype=np.uint16)


class Lookup:
    """`rows` and `columns` are arrays of `size` pixels. `run()` leaves its result in `columns`."""

    def __init__(self, size: int) -> None:
        self.row_bitmap, self.column_bitmap = Bitmap(size, 1, 65536), Bitmap(size, 1, 65536)
        self.rows = as_words(self.row_bitmap)[:size]
        self.columns = as_words(self.column_bitmap)[:size]
        self._table = Bitmap(64, 64, 256)
        self.table = as_bytes(self._table).reshape((64, 64))

    def run(self) -> None:
        blend(self.column_bitmap, self.row_bitmap, self.column_bitmap, self._table)

    def clear(self) -> None:
        self._table.fill(0)

    def set_levels(self, levels: object) -> None:
        """Give a clear table the 16-bit level of each of 256 keys, for `look_up()`."""
        grid = as_words(levels)[:256].reshape((8, 32)).transpose()
        red, blue = np.right_shift(grid, 10), np.bitwise_and(grid * 2, 63)
        for row in 0, 1:
            for column in 0, 1:
                _add(self.table[row::2, column:16:2], red)
                _add(self.table[row::2, 16 + column : 32 : 2], blue)
        _add(self.table[::2, 32:40], np.bitwise_and(np.right_shift(grid, 5), 63))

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
        self.run()


def _add(target: "Array", values: "Array") -> None:
    target += values  # ulab would assign by way of floats, which is slow
