"""The twin of `PortablePacker`, in whole-array steps, on a band of rows at a time.

Each lane's levels go to a line of bytes, chosen by the lane's place. Transposing the bits of eight
such lines gives eight planes. A step costs 0.2 us an item and a look-up 7 us, so red and blue share
one. A new array or view costs a search of the heap, so nearly all are made once. Copies are sums
into zeros, since ulab assigns to a slice by way of floats.
"""

import gc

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
_BAND = 1024  # samples, which bounds the RAM


class UlabPacker:
    _sums: "list[int] | None" = None  # until totals() are wanted

    def __init__(self, colors: bytearray, shape: "Shape", levels: "array[int]", deep: bool) -> None:
        gc.collect()
        self.shape, self._deep = shape, deep
        most = max(_BAND // shape.clocks, 1)
        self._rows = max([rows for rows in range(1, most + 1) if shape.rows % rows == 0])
        self._count = count = self._rows * shape.clocks
        # The upper half's pixels in wire order, and the lower's; and then their levels.
        pixels = bytearray(2 * count * (2 + deep))
        self._pixels, self._found = _items(pixels, deep), memoryview(pixels)[: 4 * count]

        width = count + 1 >> 1
        lines = memoryview(bytearray(16 * width))
        self._lines = [lines[2 * width * line :][:count] for line in range(8)]
        self._words, self._swaps = _words(lines), []
        for span, mask in (4, 0x0F0F), (2, 0x3333), (1, 0x5555):
            pairs, half = _words(lines).reshape((4 // span, 2 * span * width)), span * width
            self._swaps.append((pairs[:, :half], pairs[:, half:], span, mask))
        # For each byte of a sample: (colour, line, its view, the view of its levels once found).
        self._lanes: "dict[int, list[Given]]" = {}
        for role, place in enumerate(shape.places):
            if place is not None:
                start = role // 3 * 2 * count + (role % 3 == 0 and not deep)
                line, found = self._lines[place & 7], _bytes(self._found)[start::2][:count]
                self._lanes.setdefault(place >> 3, []).append((role % 3, line, _bytes(line), found))
        self._copies = self._plan_copies(_items(colors, deep))
        self._look_ups = [_look_ups(levels, first, deep) for first in range(0, shape.bits, 8)]
        self._frames: "dict[int, Given]" = {}
        self._anchor = _grow_heap(56 * count)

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
                    self._transpose()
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

    def _transpose(self) -> None:
        """Bit j of each byte of line i changes places with bit i of that byte of line j."""
        for low, high, span, mask in self._swaps:
            change = _and(_down(low, span), mask)
            change -= _and(high, mask)
            high += change
            change *= 1 << span
            low -= change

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
        """For each band, first plane and byte of a sample: (the slots, the line) of each plane."""
        gc.collect()  # or these views would lie scattered among the garbage, and split the heap
        shape, rows = self.shape, self._rows
        frame = _bytes(out).reshape((shape.rows, shape.bits * shape.stride))
        lines = [_bytes(line).reshape((rows, shape.clocks)) for line in self._lines]
        plan: "Given" = {}
        for band in range(len(self._copies)):
            for plane in range(shape.bits):
                for byte in self._lanes:
                    start = plane * shape.stride + byte
                    slots = frame[band * rows : band * rows + rows, start :: shape.sample_bytes]
                    pair = slots[:, : shape.clocks], lines[plane & 7]
                    plan.setdefault((band, plane & 8, byte), []).append(pair)
        return plan


def _grow_heap(size: int) -> object:
    """Room for a band's garbage, which is there for as long as the result is kept.

    CircuitPython's heap grows only when a collection frees too little, and gives back each part
    that is empty. So it can stay so tight that every second array costs a collection.
    """
    while True:
        try:
            anchor = [0] * (size // 4)
            anchor.clear()  # which shrinks it where it is
            return anchor
        except MemoryError:
            size -= size // 4


def _bytes(buffer: "Given") -> "Given":
    return np.frombuffer(buffer, dtype=np.uint8)


def _words(buffer: "Given") -> "Given":
    return np.frombuffer(buffer, dtype=np.uint16)


def _items(pixels: bytearray, deep: bool) -> "Given":
    return _bytes(pixels).reshape((len(pixels) // 3, 3)) if deep else _words(pixels)


def _look_ups(levels: "array[int]", first: int, deep: bool) -> "list[Given]":
    """For a byte of each level. ulab cannot index by an array, but can call a dict's get()."""
    part = [level >> first & 255 for level in levels]
    if deep:
        return [np.vectorize(dict(enumerate(part)).get, otypes=np.uint16)] * 3
    red_blue = {key: part[key >> 5] << 8 | part[key & 31] for key in range(1024)}
    green = {key << 5: part[32 + key] for key in range(64)}
    return [np.vectorize(table.get, otypes=np.uint16) for table in (red_blue, green)]
