"""Encoders turn stored colours into a gray-scale packet, through a table. They do no I/O.

All of them give the same bytes. `portable_encoder` is the plain one to read first.
"""

from array import array

from .._ports import ALL

if False:
    from collections.abc import Callable

    from .._contracts import Given, Numbers, Packet

BAD_INPUT = (TypeError, ValueError, IndexError, OverflowError)


class Encoder:
    """What the encoders share; a subclass has the rest of `_contracts.Encoder`.

    `table[c]` is `curve[c] * scale / 2**24`, rounded; the curve is four bits finer than the chip,
    so that this is the only rounding to count. 16-bit colours fall between the entries.
    """

    stale = True  # the packet does not hold the stored colours
    scale = -1
    shared = False
    scale_into: "Callable[..., None]"

    def __init__(self, packet: "Packet", order: str, color_bits: int, gamma: float) -> None:
        self.packet = packet
        self.order = tuple(map("RGB".index, order))  # the colours on OUTA, OUTB and OUTC
        self.color_bits = color_bits
        self.deep = color_bits == 16
        self._widen = 257 if self.deep else 1
        size = 3 * packet.chips
        self._starts = range(0, size, 3)
        self.colors: "Numbers" = array("H", bytes(2 * size)) if self.deep else bytearray(size)
        self._view = memoryview(self.colors)
        # A straight 8-bit table is c times a slope in 1/256ths, which ulab can work out exactly.
        self.linear = gamma == 1 and not self.deep
        step = 4096 if self.linear else 4112
        self.curve = array("I", range(0, 257 * step, step))
        self.curve[256] = top = 255 * step  # for 65535 to have a neighbour
        if gamma != 1:
            for point in range(256):
                self.curve[point] = int((point / 255) ** gamma * top + 0.5)
        self.table = array("H", bytes(514))

    def dim(self, brightness: float) -> None:
        full = brightness * ((1 << self.packet.word_bits) - 1) * ((1 << 24) / self.curve[255])
        self.full_scale = 16 * round(full / 16) if self.linear else round(full)
        self.rescale(self.full_scale)

    def rescale(self, scale: int) -> None:
        if scale != self.scale:
            self.stale = True
            self.scale = -1  # a table left half made must not pass for the old one
            self._make_table(scale)
            self.scale = scale

    def load(self, buffer: "Given") -> None:
        self.stale = True
        if len(buffer) != len(self.colors):
            raise ValueError
        self._view[ALL] = buffer

    def _make_table(self, scale: int) -> None:
        self.scale_into(self.table, scale)
