"""The portable encoder, with whole frames of 8-bit colours packed by ulab.

It works in place, on views that are made once, because new arrays lead to slow collections. A copy
is a sum into zeros, because ulab assigns to a slice by way of floats.
"""

from ulab import numpy as np

from .._ports import ALL
from .portable_encoder import PortableEncoder

if False:
    from typing import Any

    from .._contracts import Packet
    from .._ulab_lookup import Lookup

# Builds can leave these out, and the ImportError then picks the portable encoder.
if not all(hasattr(np, name) for name in ("bitwise_and", "right_shift", "vectorize")):
    raise ImportError("this ulab lacks functions")

_CHUNK = 1024  # the most components in one look-up, which bounds its RAM
_LONG = 100  # from so many pixels on, bitmapfilter's look-up is worth its 8 KB


class UlabEncoder(PortableEncoder):
    _frame: "_Frame | None" = None
    _lookup: "Lookup | None" = None
    _levels: "dict[int, int] | None" = None  # the table as a dict, where there is no `_lookup`

    def __init__(self, packet: "Packet", order: str, color_bits: int, gamma: float) -> None:
        super().__init__(packet, order, color_bits, gamma)
        if not self.linear and packet.chips >= _LONG:
            try:
                from .._ulab_lookup import Lookup
            except ImportError:
                pass
            else:
                self._lookup = Lookup(min(3 * packet.chips, _CHUNK))
        # A pixel takes some 130 us alone. In a whole frame it takes 5 us, or up to 26 with gamma.
        self._few = 4 + packet.chips // (32 if self.linear else 12 if self._lookup else 8)

    def _make_table(self, scale: int) -> None:
        super()._make_table(scale)
        if self._lookup:
            self._lookup.clear()
            self._lookup.set_levels(self.table)
        elif self._levels:  # in place, since growing a new one takes 7 ms
            self._levels.update(enumerate(self.table))

    def _pack_all(self) -> None:
        if self._frame is None:
            self._frame = _Frame(self)
        frame = self._frame
        if self.shared:  # the user can resize the colours, which moves them
            frame.view(self.colors)
        frame.gather()
        if self.linear:
            frame.multiply(self.scale >> 4)
        elif self._lookup:
            frame.look_up(self._lookup)
        else:
            # ulab cannot index by an array, but it can call a dict's get() from C.
            self._levels = self._levels or dict(enumerate(self.table))
            frame.replace(np.vectorize(self._levels.get, otypes=np.uint16)(frame.words))
        # bitmapfilter leaves each word with its high byte first, as the wire wants 16-bit words.
        if (self.packet.word_bits == 16) != bool(self._lookup):
            frame.words.byteswap(inplace=True)
        if self.packet.word_bits == 16:
            frame.write_16()
        else:
            frame.write_10()
            self._pack_pixel(self.packet.chips - 1)  # it may share a byte with the preamble


class _Frame:
    """A word for each component, in wire order."""

    def __init__(self, encoder: UlabEncoder) -> None:
        packet, count = encoder.packet, len(encoder.colors)
        self._wire = memoryview(packet.data)[
            packet.end - (count * packet.word_bits >> 3) : packet.end
        ]
        # Four 10-bit words make whole bytes, so those are padded in front.
        padding = 0 if packet.word_bits == 16 else -count % 4
        self._bytes = memoryview(bytearray(2 * (padding + count)))
        self.words = np.frombuffer(self._bytes, dtype=np.uint16)
        self._padding, self._order = padding, encoder.order
        self.view(encoder.colors)
        self._spare = self._wire if packet.word_bits == 16 else bytearray(len(self._bytes))
        self._fraction = np.frombuffer(self._spare, dtype=np.uint16)
        self._carry = np.frombuffer(self._spare, dtype=np.uint8)[1::2]

    def view(self, buffer: object) -> None:
        colors = np.frombuffer(buffer, dtype=np.uint8)
        self._columns = [
            (self.words[self._padding + 2 - output :: 3], colors[color - 3 :: -3])
            for output, color in enumerate(self._order)
        ]

    def gather(self) -> None:
        self.words *= 0
        for words, components in self._columns:
            words += components

    def multiply(self, slope: int) -> None:
        """By `slope` / 256, rounded: a byte of it at a time, since ulab stops at 16 bits."""
        self._spare[ALL] = self._bytes
        self._fraction *= slope & 255
        self._fraction += 128
        self.words *= slope >> 8
        self.words += self._carry

    def look_up(self, lookup: "Lookup") -> None:
        keys = np.frombuffer(self._bytes, dtype=np.uint8)[::2]
        found = memoryview(lookup.column_bitmap).cast("B")
        for start in range(0, len(keys), len(lookup.columns)):
            some = keys[start : start + len(lookup.columns)]
            lookup.look_up(some)
            self._bytes[2 * start : 2 * (start + len(some))][ALL] = found[: 2 * len(some)]

    def replace(self, words: "Any") -> None:
        self._bytes[ALL] = words.tobytes()

    def write_16(self) -> None:
        self._wire[ALL] = self._bytes

    def write_10(self) -> None:
        first, second, third, fourth = [self.words[start::4] for start in range(4)]
        data = np.zeros(len(first) * 5, dtype=np.uint8)
        data[0::5] = np.right_shift(first, 2)
        data[1::5] = np.bitwise_and(first, 3) * 64 + np.right_shift(second, 4)
        data[2::5] = np.bitwise_and(second, 15) * 16 + np.right_shift(third, 6)
        data[3::5] = np.bitwise_and(third, 63) * 4 + np.right_shift(fourth, 8)
        data[4::5] = np.bitwise_and(fourth, 255)
        self._wire[ALL] = memoryview(data.tobytes())[-len(self._wire) :]
