"""A loaded frame's 24-bit colours, behind the RGB565 pixels that drawing sees."""

from .. import _collect
from .._checks import whole
from .._copying import copy_buffer
from .._ports import ALL
from .packers import levels_of

if False:
    from .._contracts import Given, Packer, Pixels


class FullColorFrame:
    def __init__(self, pixels: "Pixels", packer: "Packer", gamma: float) -> None:
        self._pixels, self._count = pixels, len(pixels) // 2 - 1
        _collect()
        try:
            self._colors = bytearray(3 * self._count + 3)
            self._before = bytearray(len(pixels))  # the pixels when the colours were last updated
            self._packer = packer.for_24_bit(
                self._colors, levels_of(packer.shape.bits, gamma, True)
            )
        except MemoryError:
            message = "load() needs some %d KB of RAM: call it earlier, or use fewer bits"
            raise MemoryError(message % (5 * self._count // 1024 + 4))
        self._view = memoryview(self._colors)[:-3]

    def load(self, buffer: "Given") -> None:
        size = 3 * self._count
        message = "load() takes a flat buffer of %d components, r, g, b a pixel, not %s"
        try:
            if len(buffer) != size:
                raise ValueError(message % (size, len(buffer)))
        except TypeError:
            raise TypeError(message % (size, repr(buffer)[:60]))
        if not copy_buffer(self._view, buffer):  # a list, or an array of another type
            self._view[ALL] = bytes([whole("a component", part, 0, 255) for part in buffer])
        self._packer.narrow(self._colors, self._pixels, self._count)
        self._before[ALL] = self._pixels

    def merged(self) -> "Packer":
        """Bring what was drawn since into the 24-bit colours, and return their packer."""
        if self._before != self._pixels:
            self._packer.widen(self._pixels, self._before, self._colors, self._count)
            self._before[ALL] = self._pixels
        return self._packer
