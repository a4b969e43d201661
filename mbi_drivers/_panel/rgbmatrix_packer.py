"""The packer for `RGBMatrixEngine`, whose frames are the pixels themselves, in the wire's order."""

from .._ports import ALL
from .portable_packer import PortablePacker

try:
    from . import ulab_pixels
except ImportError:
    ulab_pixels = None  # type: ignore[assignment]

if False:
    from array import array
    from collections.abc import Sequence

    from .._contracts import Native, Packer, Pixels, Shape


class RGBMatrixPacker:
    def __init__(self, pixels: "Pixels", shape: "Shape", levels: "array[int]") -> None:
        self._pixels, self.shape, self._levels = memoryview(pixels).cast("H"), shape, levels
        self._copies: "dict[int, list[Native]]" = {}  # ulab's, by the id() of their frame
        # For each row of a frame: its place in `sources`, and whether its pixels lie in one run.
        sources, size, self._rows = shape.sources, 2 * shape.clocks, []
        for half in () if ulab_pixels else (0, 1):
            for start in range(half, len(sources), size):
                places, first = range(start, start + size, 2), sources[start]
                in_a_run = all(sources[at] == first + n for n, at in enumerate(places))
                self._rows.append((places, in_a_run and first + len(places) < len(self._pixels)))

    def pack(self, out: bytearray) -> None:
        pixels, sources, black = self._pixels, self.shape.sources, len(self._pixels) - 1
        if ulab_pixels:
            words = ulab_pixels.as_words(out)
            if id(out) not in self._copies:
                stored = ulab_pixels.as_words(pixels)
                self._copies[id(out)] = ulab_pixels.copies(sources, stored, black, words)
            words *= 0
            ulab_pixels.add(self._copies[id(out)])
            return
        frame, to, clocks = memoryview(out).cast("H"), 0, self.shape.clocks
        for places, in_a_run in self._rows:
            if in_a_run:
                first = sources[places[0]]
                frame[to : to + clocks][ALL] = pixels[first : first + clocks]
            else:
                for at, place in enumerate(places, to):
                    frame[at] = pixels[sources[place]] if sources[place] != black else 0
            to += clocks

    def totals(self, just_packed: bool) -> "Sequence[int]":
        levels = self._levels
        last = r = g = b = red = green = blue = 0
        for pixel in self._pixels[:-1]:
            if pixel != last:  # most pictures have long runs of one colour
                last = pixel
                r, g, b = levels[pixel >> 11], levels[32 + (pixel >> 5 & 63)], levels[pixel & 31]
            if pixel:
                red, green, blue = red + r, green + g, blue + b
        return red, green, blue

    def for_24_bit(self, colors: bytearray, levels: "array[int]") -> "Packer":
        """rgbmatrix shows only RGB565, so a loaded frame is shown as `narrow()` leaves it."""
        return self

    def narrow(self, colors: bytearray, pixels: "Pixels", count: int) -> None:
        (ulab_pixels or PortablePacker).narrow(colors, pixels, count)

    def widen(self, pixels: "Pixels", before: bytearray, colors: bytearray, count: int) -> None:
        """The 24-bit colours are never shown, so they need not follow the drawing."""
