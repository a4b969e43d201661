"""A loaded frame's 24-bit colours, behind the RGB565 pixels that drawing sees."""

import gc

from .._checks import whole
from .._ports import ALL

if False:
    from .._contracts import Given, Packer


class DeepFrame:
    def __init__(self, pixels: bytearray, shallow: "Packer") -> None:
        from .packers import packer_for

        self._pixels, self._count = pixels, len(pixels) // 2 - 1
        gc.collect()
        try:
            self._colors = bytearray(3 * self._count + 3)
            self._before = bytearray(len(pixels))  # the pixels as the colours have them
            self._packer = packer_for(self._colors, shallow.shape, shallow)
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
        try:
            self._view[ALL] = buffer
        except (TypeError, ValueError, NotImplementedError):  # a list, or items of another size
            self._view[ALL] = bytes([whole("a component", part, 0, 255) for part in buffer])
        self._packer.narrow(self._colors, self._pixels, self._count)
        self._before[ALL] = self._pixels

    def merged(self) -> "Packer":
        """The colours' packer, once they have what was drawn since."""
        if self._before != self._pixels:
            self._packer.widen(self._pixels, self._before, self._colors, self._count)
            self._before[ALL] = self._pixels
        return self._packer
