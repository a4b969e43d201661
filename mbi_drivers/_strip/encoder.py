"""Encoders turn stored colours into a gray-scale packet, through a table. They do no I/O.

All of them give the same bytes. `portable_encoder` is the plain one to read first.
"""

from array import array

from .._copying import copy_buffer
from .packets import GRAY

if False:
    from collections.abc import Callable

    from .._contracts import Given, Numbers, Packet

BAD_INPUT = (TypeError, ValueError, IndexError, OverflowError)


class Encoder:
    """What the encoders share; a subclass has the rest of `_contracts.Encoder`.

    `curve` holds the gamma, four bits finer than the chip. `table` has the level for each 8-bit
    component c: `curve[c] * scale / 2**24`, rounded. 16-bit colours fall between its entries.
    """

    # Not 0 while the packet may differ from the colours. It counts, so that a change which a timer
    # makes in the middle of another is not forgotten when that one ends.
    stale = 1
    scale = -1
    packs_ahead = False  # `put()` writes to the packet as well
    _make_table: "Callable[[int], None]"

    def __init__(self, packet: "Packet", order: str, color_bits: int, gamma: float) -> None:
        self.packet = packet
        self.order = tuple(map("RGB".index, order))  # the colours on OUTA, OUTB and OUTC
        self.color_bits = color_bits
        self.shared = False  # the user has `colors`, and may change it or resize it at any time
        self.packet_is_lent = False
        self.wide = color_bits == 16
        self._widen = 257 if self.wide else 1
        size = 3 * packet.chips
        self._starts = range(0, size, 3)
        self.colors: "Numbers" = array("H", bytes(2 * size)) if self.wide else bytearray(size)
        self._view, self._size = memoryview(self.colors), size
        # With no gamma, a level is c times a whole number of 256ths, which ulab computes exactly.
        self.linear = gamma == 1 and not self.wide
        step = 4096 if self.linear else 4112
        self.curve = array("I", range(0, 257 * step, step))
        self.curve[256] = top = 255 * step  # so that 65535 lies between two entries too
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
            self.stale += 1
            self.scale = -1  # so that a table which is left half made is made again
            self._make_table(scale)
            self.scale = scale

    def share(self) -> "Numbers":
        self.shared = True
        return self.colors

    def check_length(self) -> None:
        if len(self.colors) != self._size:
            message = "buf must keep its %d components, and now has %d: restore its length"
            raise ValueError(message % (self._size, len(self.colors)))

    def load(self, buffer: "Given") -> bool:
        self.stale += 1
        return copy_buffer(self._current_view(), buffer)

    def lend_packet(self) -> "Packet":
        self.packet_is_lent, self.stale = True, 1
        return self.packet

    def take_packet_back(self) -> None:
        self.packet.begin(GRAY)
        self.packet_is_lent = False

    def _current_view(self) -> memoryview:
        """On a board, resizing `colors` moves it, and an old view then points at other data."""
        if self.shared:
            self.check_length()
            return memoryview(self.colors)
        return self._view
