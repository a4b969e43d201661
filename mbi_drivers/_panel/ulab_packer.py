"""The twin of `PortablePacker`, in whole-array steps on a band of rows at a time.

A step costs 0.2 us an item and a look-up 7 us, so RGB565's red and blue share one.
"""

import gc

from ulab import numpy as np

from .ulab_planes import Planes, as_bytes, as_words

if False:
    from array import array
    from collections.abc import Sequence

    from .._contracts import Given, Shape

# Builds can leave these out, and the ImportError then picks the portable packer.
if not all(hasattr(np, name) for name in ("bitwise_and", "right_shift", "vectorize")):
    raise ImportError("this ulab lacks functions")

_and, _down = np.bitwise_and, np.right_shift
_FIELDS = (11, 5), (5, 6), (0, 5)  # RGB565's, by shift and bits
_CHUNK = 1024  # pixels, so that a new array finds a place in a crowded heap


class UlabPacker:
    _sums: "list[int] | None" = None  # while each frame's totals are wanted

    def __init__(
        self, colors: bytearray, shape: "Shape", levels: "array[int]", shallow: "Given"
    ) -> None:
        from .ulab_runs import copies

        gc.collect()
        self.shape, self._deep = shape, bool(shallow)
        self._planes: Planes = shallow._planes if shallow else Planes(shape)
        count, deep = self._planes.count, self._deep
        # A band's pixels in wire order, the upper half's first.
        self._pixels = _items(self._planes.scratch[: 2 * count * (2 + deep)], deep)
        self._copies = copies(as_words(shape.sources), _items(colors, deep), self._pixels)
        self._look_ups = [_look_ups(levels, first, deep) for first in range(0, shape.bits, 8)]

    def pack(self, out: "bytearray | None") -> None:
        self._planes.begin(out)
        self._sums = self._sums and [0, 0, 0]
        for band, copies in enumerate(self._copies):
            for first, look_ups in zip((0, 8), self._look_ups):
                self._pixels *= 0
                for target, source in copies:
                    target += source
                self._planes.add(band, first, self._levels(look_ups), self._sums)

    def totals(self, just_packed: bool) -> "Sequence[int]":
        if just_packed and self._sums:
            return self._sums
        self._sums = [0, 0, 0]
        self.pack(None)
        sums, self._sums = self._sums, self._sums if just_packed else None
        return sums

    @staticmethod
    def narrow(colors: bytearray, pixels: bytearray, count: int) -> None:
        for start in range(0, count, _CHUNK):
            words = as_words(pixels)[start : start + _CHUNK]
            words *= 0
            for color, (_, bits) in enumerate(_FIELDS):
                words *= 1 << bits
                words += _down(as_bytes(colors)[3 * start + color :: 3][:_CHUNK], 8 - bits)

    @staticmethod
    def widen(pixels: bytearray, before: bytearray, colors: bytearray, count: int) -> None:
        for start in range(0, count, _CHUNK):
            words, old = [as_words(each)[start : start + _CHUNK] for each in (pixels, before)]
            same, drawn = words == old, words != old
            for color, (shift, bits) in enumerate(_FIELDS):
                wide = _and(_down(words, shift), (1 << bits) - 1)
                wide *= (1 << bits) + 1
                wide *= drawn
                parts = as_bytes(colors)[3 * start + color :: 3][:_CHUNK]
                parts *= same
                parts += _down(wide, 2 * bits - 8)

    def _levels(self, look_ups: "list[Given]") -> "list[bytes]":
        """As `Planes.add()` takes them. Few arrays are alive at once, for a crowded heap."""
        pixels = self._pixels
        if self._deep:
            return [look_ups[0](pixels[:, color]).tobytes() for color in range(3)]
        green = _and(pixels, 0x07E0)
        pixels -= green
        green = look_ups[1](green).tobytes()
        pixels *= 65  # which puts blue beside red
        return [look_ups[0](_down(pixels, 6)).tobytes(), green]


def _items(pixels: "Given", deep: bool) -> "Given":
    return as_bytes(pixels).reshape((len(pixels) // 3, 3)) if deep else as_words(pixels)


def _look_ups(levels: "array[int]", first: int, deep: bool) -> "list[Given]":
    """For a byte of each level. ulab cannot index by an array, but can call a dict's get()."""
    part = [level >> first & 255 for level in levels]
    if deep:
        return [np.vectorize(dict(enumerate(part)).get, otypes=np.uint8)]
    red_blue = dict.fromkeys(range(1024), 0)  # at its full size, since growing takes twice that
    for key in red_blue:
        red_blue[key] = part[key >> 5] << 8 | part[key & 31]
    green = {key << 5: part[32 + key] for key in range(64)}
    return [np.vectorize(red_blue.get, otypes=np.uint16), np.vectorize(green.get, otypes=np.uint8)]
