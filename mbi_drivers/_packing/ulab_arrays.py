"""The portable encoder, with whole frames of 8-bit colours packed by ulab."""

from ulab import numpy as np

from .portable import PortableEncoder

if False:
    from typing import Any

    from .._packets import Packet

# Builds can leave these out, and the ImportError then picks the portable encoder.
if not all(hasattr(np, name) for name in ("bitwise_and", "right_shift", "vectorize")):
    raise ImportError("this ulab lacks functions")


class UlabEncoder(PortableEncoder):
    def __init__(self, packet: "Packet", order: str, color_bits: int, gamma: float) -> None:
        super().__init__(packet, order, color_bits, gamma)
        self._source = np.frombuffer(self.colors, dtype=np.uint8)
        self._look_up: "Any" = None

    def _make_table(self, scale: int) -> None:
        self._look_up = None
        super()._make_table(scale)

    def _pack_all(self) -> None:
        packet = self.packet
        levels = self._levels(self._wire_order())
        if packet.word_bits == 16:
            data = levels.byteswap().tobytes()
        else:
            data = _ten_bit_bytes(levels)
        size = packet.chips * 3 * packet.word_bits >> 3
        packet.data[packet.end - size : packet.end] = memoryview(data)[-size:]
        # The farthest pixel may share a byte with the preamble.
        self._pack_pixel(packet.chips - 1)

    def _wire_order(self) -> "Any":
        if self.order == (0, 1, 2):
            return self._source[::-1]
        components = np.zeros(len(self.colors), dtype=np.uint8)
        for output, color in enumerate(self.order):
            components[2 - output :: 3] = self._source[color - 3 :: -3]
        return components

    def _levels(self, components: "Any") -> "Any":
        if not self.linear:
            # ulab cannot index by an array, but it can call a dict's get() from C.
            if self._look_up is None:
                self._look_up = np.vectorize(dict(enumerate(self.table)).get, otypes=np.uint16)
            return self._look_up(components)
        # The table's own product, a byte of the slope at a time, since ulab stops at 16 bits.
        components = np.array(components, dtype=np.uint16)
        slope = self.curve[1] * self.scale
        levels = np.zeros(len(components), dtype=np.uint16)
        if slope & 0xFFFFFF:
            for shift in (0, 8, 16):
                levels += components * (slope >> shift & 255)
                if shift == 16:
                    levels += 128
                levels = np.right_shift(levels, 8)
        components *= slope >> 24
        levels += components
        return levels


def _ten_bit_bytes(levels: "Any") -> "Any":
    """Five bytes for each four words, padded in front."""
    words = np.zeros((len(levels) + 3) & ~3, dtype=np.uint16)
    words[len(words) - len(levels) :] = levels
    first, second, third, fourth = words[0::4], words[1::4], words[2::4], words[3::4]
    data = np.zeros(len(first) * 5, dtype=np.uint8)
    data[0::5] = np.right_shift(first, 2)
    data[1::5] = np.bitwise_and(first, 3) * 64 + np.right_shift(second, 4)
    data[2::5] = np.bitwise_and(second, 15) * 16 + np.right_shift(third, 6)
    data[3::5] = np.bitwise_and(third, 63) * 4 + np.right_shift(fourth, 8)
    data[4::5] = np.bitwise_and(fourth, 255)
    return data.tobytes()
