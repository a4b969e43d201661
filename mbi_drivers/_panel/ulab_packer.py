"""The twin of `PortablePacker` for CircuitPython, in steps that each work on a whole array.

It takes a band of rows at a time, and a few planes in each pass over it. A pass looks up those
planes of each level, and copies each lane's to a line of bytes. `bit_transpose()` turns eight such
lines into eight planes.

A collection takes 18 ms, so the arrays and their views are made once. A copy is a sum into zeros,
because ulab assigns to a slice by way of floats.
"""

from bitops import bit_transpose
from displayio import Bitmap
from ulab import numpy as np

from .. import _collect
from .._ulab_lookup import Lookup
from . import ulab_pixels
from .ulab_pixels import add, as_bytes, as_words, copies

if False:
    from array import array
    from collections.abc import Iterator, Sequence
    from typing import Any

    from .._contracts import Packer, Pixels, Shape

    Array = Any

_BAND = 512  # the most samples in a band, which bounds the RAM


class UlabPacker:
    def __init__(
        self, colors: "Pixels", shape: "Shape", levels: "array[int]", other: "UlabPacker | None"
    ) -> None:
        """`other` is the same panel's packer of RGB565, whose buffers this one then shares."""
        _collect()
        self.shape, self._wide = shape, len(levels) == 256
        self.band: _Band = other.band if other else _Band(shape)
        lookup, count = self.band.lookup, self.band.count
        if self._wide:
            lookup.set_levels(levels)
            self._pixels = as_bytes(self.band.scratch)[: 6 * count].reshape((2 * count, 3))
            stored = as_bytes(colors).reshape((len(colors) // 3, 3))
        else:
            for table in 0, 1:  # one for each pass
                parts = [level >> 5 * table & 31 for level in levels]
                lookup.set_rgb565(table, parts[:32], [part << 1 for part in parts[32:]])
            self._pixels, stored = lookup.rows, as_words(colors)
        sources = memoryview(shape.sources)
        self._copies = []
        for start in range(0, len(sources), 2 * count):  # a comprehension would take more stack
            band = sources[start : start + 2 * count]
            self._copies.append(copies(band, stored, len(stored) - 1, self._pixels))
        self._planes = 8 if self._wide else 5  # in a pass
        self._frames: "dict[int, tuple[bytearray, Array, list[list[Array]]]]" = {}
        self._sums: "list[int] | None" = None  # a list while each frame's totals are wanted

    def pack(self, out: bytearray) -> None:
        if id(out) not in self._frames:
            self._frames[id(out)] = out, as_words(out), self.band.slots_in(out)
        _, everything, slots = self._frames[id(out)]
        everything *= 0
        self._passes(slots)

    def totals(self, just_packed: bool) -> "Sequence[int]":
        if just_packed and self._sums:
            return self._sums
        self._sums = sums = [0, 0, 0]
        self._passes(None)
        if not just_packed:
            self._sums = None
        return sums

    def for_24_bit(self, colors: bytearray, levels: "array[int]") -> "Packer":
        return UlabPacker(colors, self.shape, levels, self)

    def narrow(self, colors: bytearray, pixels: "Pixels", count: int) -> None:
        ulab_pixels.narrow(colors, pixels, count)

    def widen(self, pixels: "Pixels", before: bytearray, colors: bytearray, count: int) -> None:
        ulab_pixels.widen(pixels, before, colors, count)

    def _passes(self, slots: "list[list[Array]] | None") -> None:
        """Fill the slots, if there are any, and find the totals, if they are wanted."""
        band, sums, planes, bits = self.band, self._sums, self._planes, self.shape.bits
        if sums:
            sums[:] = 0, 0, 0
        for index, views in enumerate(self._copies):
            if not self._wide:
                band.lookup.row_bitmap.fill(0)
                add(views)
                self._pixels.byteswap(inplace=True)
            for first in range(0, bits, planes):
                for number, lanes in enumerate(band.lanes):
                    band.lines.fill(0)
                    for color in (
                        self._of_24_bit(views, first) if self._wide else self._of_565(first)
                    ):
                        band.take(lanes[color])
                        if sums and not number:
                            sums[color] += band.total(planes) << first
                    if slots:
                        targets = slots[index * len(band.lanes) + number][first : first + planes]
                        band.spread(targets, planes)

    def _of_565(self, first: int) -> "Iterator[int]":
        """Yield each colour once its planes from `first` are on top in the look-up's words."""
        words = self.band.lookup.look_up_rgb565(first // 5)
        yield 0
        words *= 32
        yield 1
        words *= 64
        yield 2

    def _of_24_bit(self, views: "list[Array]", first: int) -> "Iterator[int]":
        """The same for 24-bit colours."""
        lookup = self.band.lookup
        self.band.scratch.fill(0)
        add(views)
        for color in range(3):
            lookup.look_up(self._pixels[:, color])
            if first:
                words = lookup.columns
                words *= 256
            yield color


class _Band:
    """The buffers for `count` samples, which are some whole rows."""

    def __init__(self, shape: "Shape") -> None:
        self._shape, most = shape, max(_BAND // shape.clocks, 1)
        self._rows = max([rows for rows in range(1, most + 1) if shape.rows % rows == 0])
        self.count = count = self._rows * shape.clocks
        self.lookup = Lookup(2 * count)
        # These are bitmaps, because those can be cleared fastest.
        self.lines, self.scratch = Bitmap(8, count, 256), Bitmap(8, count, 256)
        samples = as_bytes(self.scratch).reshape((self._rows, 8 * shape.clocks))
        self._planes = [samples[:, 7 - bit :: 8] for bit in range(8)]
        # For each byte of a sample that is used, and each colour: its lanes' (line, source).
        self._bytes = sorted(set([place >> 3 for place in shape.places if place is not None]))
        self.lanes: "list[list[list[Array]]]" = [[[], [], []] for _ in self._bytes]
        high_bytes = as_bytes(self.lookup.column_bitmap)[1::2]
        for role, place in enumerate(shape.places):
            if place is not None:
                line = as_bytes(self.lines)[(place & 7) * count :][:count]
                source = high_bytes[role // 3 * count :][:count]
                self.lanes[self._bytes.index(place >> 3)][role % 3].append((line, source))

    def take(self, lanes: "list[Array]") -> None:
        """Copy the high byte of each of the look-up's words to those lanes' lines."""
        for line, source in lanes:
            line += source
            if self._shape.inverted:
                line *= 255
                line += 255

    def total(self, bits: int) -> int:
        """The sum of so many top bits of the look-up's words."""
        values = np.right_shift(self.lookup.columns, 16 - bits)
        # A column's sum fits in ulab's 16 bits. A sum of everything would go by way of floats.
        return sum(np.sum(values.reshape((2 * self._rows, self._shape.clocks)), axis=0).tolist())

    def spread(self, slots: "list[Array]", bits: int) -> None:
        """Add each of so many top bits of the lines to its plane's slots."""
        bit_transpose(self.lines, self.scratch)
        for target, plane in zip(slots, self._planes[8 - bits :]):
            target += plane

    def slots_in(self, out: bytearray) -> "list[list[Array]]":
        """For each band and each byte of a sample that is used: a view of each plane's slots."""
        _collect()  # or these views would lie scattered among garbage, and split the free RAM
        shape, rows = self._shape, self._rows
        frame = as_bytes(out).reshape((shape.rows, shape.bits * shape.stride))
        return [
            [
                frame[row : row + rows, start :: shape.sample_bytes][:, : shape.clocks]
                for start in range(byte, shape.bits * shape.stride, shape.stride)
            ]
            for row in range(0, shape.rows, rows)
            for byte in self._bytes
        ]
