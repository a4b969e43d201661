"""The twin of `PortablePacker`, in whole-array steps, on a band of rows at a time.

Each lane's levels go to a line of bytes, chosen by the lane's place, and `bitops` turns eight such
lines into eight planes. A step costs 0.2 us an item and a look-up 7 us, so red and blue share one.
A collection costs 18 ms, so nearly all arrays and views are made once. Copies are sums into zeros,
since ulab assigns to a slice by way of floats.
"""

import gc

from bitops import bit_transpose
from ulab import numpy as np

from .._ports import ALL
from .ulab_runs import runs_of

if False:
    from array import array
    from collections.abc import Sequence

    from .._contracts import Given, Shape

# Builds can leave these out, and the ImportError then picks the portable packer.
if not all(hasattr(np, name) for name in ("bitwise_and", "right_shift", "vectorize")):
    raise ImportError("this ulab lacks functions")

_and, _down = np.bitwise_and, np.right_shift
_BAND = 512  # samples, which bounds the RAM


class UlabPacker:
    _sums: "list[int] | None" = None  # until totals() are wanted

    def __init__(self, colors: bytearray, shape: "Shape", levels: "array[int]", deep: bool) -> None:
        gc.collect()
        self.shape, self._deep = shape, deep
        most = max(_BAND // shape.clocks, 1)
        self._rows = max([rows for rows in range(1, most + 1) if shape.rows % rows == 0])
        self._count = count = self._rows * shape.clocks
        # In turn: the upper half's pixels in wire order and the lower's; their levels; the planes.
        self._scratch = scratch = memoryview(bytearray(8 * count))
        self._pixels = _items(scratch[: 2 * count * (2 + deep)], deep)
        self._found = scratch[: 4 * count]
        self._lines = memoryview(bytearray(8 * count))
        self._words = _words(self._lines)
        # For each byte of a sample: (colour, line, its view, the view of its levels once found).
        self._lanes: "dict[int, list[Given]]" = {}
        for role, place in enumerate(shape.places):
            if place is not None:
                start = role // 3 * 2 * count + (role % 3 == 0 and not deep)
                line = self._lines[(place & 7) * count :][:count]
                found = _bytes(self._found)[start::2][:count]
                self._lanes.setdefault(place >> 3, []).append((role % 3, line, _bytes(line), found))
        self._copies = self._plan_copies(_items(colors, deep))
        self._look_ups = [_look_ups(levels, first, deep) for first in range(0, shape.bits, 8)]
        self._frames: "dict[int, Given]" = {}

    def pack(self, out: bytearray) -> None:
        if id(out) not in self._frames:
            self._frames[id(out)] = out, _words(out), self._plan_slots(out)
        self._last, everything, slots = self._frames[id(out)]
        everything *= 0
        self._sums = self._sums and [0, 0, 0]
        for band, copies in enumerate(self._copies):
            self._pixels *= 0
            for target, source in copies:
                target += source
            keys = self._keys()
            for first, look_ups in zip((0, 8), self._look_ups):
                found = [look_up(key).tobytes() for look_up, key in zip(look_ups, keys)]
                for byte, lanes in self._lanes.items():
                    self._fill_lines(found, lanes, first)
                    bit_transpose(self._lines, self._scratch)
                    for slot, plane in slots[band, first, byte]:
                        slot += plane

    def totals(self) -> "Sequence[int]":
        if not self._sums:
            self._sums = [0, 0, 0]
            self.pack(self._last)
        return self._sums

    @staticmethod
    def narrow(colors: bytearray, pixels: bytearray, count: int) -> None:
        words, parts = _words(pixels), _bytes(colors)
        words *= 0
        for color, bits in enumerate((5, 6, 5)):
            words *= 1 << bits
            words += _down(parts[color::3], 8 - bits)

    @staticmethod
    def widen(pixels: bytearray, before: bytearray, colors: bytearray, count: int) -> None:
        words = _words(pixels)
        same, drawn = words == _words(before), words != _words(before)
        for color, (shift, bits) in enumerate(((11, 5), (5, 6), (0, 5))):
            wide = _and(_down(words, shift), (1 << bits) - 1)
            wide *= (1 << bits) + 1
            wide *= drawn
            parts = _bytes(colors)[color::3]
            parts *= same
            parts += _down(wide, 2 * bits - 8)

    def _keys(self) -> "list[Given]":
        """For each look-up, in arrays of their own."""
        pixels = self._pixels
        if self._deep:
            return [pixels[:, color].copy() for color in range(3)]
        green = _and(pixels, 0x07E0)
        pixels -= green
        pixels *= 65  # which puts blue beside red
        return [_down(pixels, 6), green]

    def _fill_lines(self, found: "list[bytes]", lanes: "list[Given]", first: int) -> None:
        self._words *= 0
        for which, levels in enumerate(found):
            self._found[ALL] = levels
            for color, line, target, source in lanes:
                if color % len(found) == which:
                    target += source
                    if self._sums:
                        self._sums[color] += sum(line) << first
                    if self.shape.inverted:
                        target *= 255
                        target += 255

    def _plan_copies(self, colors: "Given") -> "list[list[Given]]":
        count, bands = self._count, []
        for start in range(0, len(self.shape.sources), 2 * count):
            both, copies = _words(self.shape.sources)[start : start + 2 * count], []
            for half in 0, 1:
                sources = memoryview(both[half::2].copy().tobytes()).cast("H")
                for target, turn, source, step, size in runs_of(sources, len(colors) - 1):
                    targets = self._pixels[half * count + target :: turn][:size]
                    copies.append((targets, colors[source::step][:size]))
            bands.append(copies)
        return bands

    def _plan_slots(self, out: bytearray) -> "dict[tuple[int, int, int], list[Given]]":
        """For each band, first plane and byte of a sample: each plane's slots and samples."""
        gc.collect()  # or these views would lie scattered among the garbage, and split the heap
        shape, rows = self.shape, self._rows
        frame = _bytes(out).reshape((shape.rows, shape.bits * shape.stride))
        samples = _bytes(self._scratch).reshape((rows, 8 * shape.clocks))
        planes = [samples[:, 7 - plane :: 8] for plane in range(8)]
        plan: "Given" = {}
        for band in range(len(self._copies)):
            for plane in range(shape.bits):
                for byte in self._lanes:
                    start = plane * shape.stride + byte
                    slots = frame[band * rows : band * rows + rows, start :: shape.sample_bytes]
                    pair = slots[:, : shape.clocks], planes[plane & 7]
                    plan.setdefault((band, plane & 8, byte), []).append(pair)
        return plan


def _bytes(buffer: "Given") -> "Given":
    return np.frombuffer(buffer, dtype=np.uint8)


def _words(buffer: "Given") -> "Given":
    return np.frombuffer(buffer, dtype=np.uint16)


def _items(pixels: "Given", deep: bool) -> "Given":
    return _bytes(pixels).reshape((len(pixels) // 3, 3)) if deep else _words(pixels)


def _look_ups(levels: "array[int]", first: int, deep: bool) -> "list[Given]":
    """For a byte of each level. ulab cannot index by an array, but can call a dict's get()."""
    part = [level >> first & 255 for level in levels]
    if deep:
        return [np.vectorize(dict(enumerate(part)).get, otypes=np.uint16)] * 3
    red_blue = {key: part[key >> 5] << 8 | part[key & 31] for key in range(1024)}
    green = {key << 5: part[32 + key] for key in range(64)}
    return [np.vectorize(table.get, otypes=np.uint16) for table in (red_blue, green)]
