"""The encoder for MicroPython's viper. Setting only stores; show() packs the whole frame."""

from .._ports import viper_module
from . import Encoder

if False:
    from typing import Any

    from .._packets import Packet
    from .._viper import micropython, ptr8, ptr16, ptr32


class ViperEncoder(Encoder):
    def __init__(self, packet: "Packet", order: str, color_bits: int, gamma: float) -> None:
        super().__init__(packet, order, color_bits, gamma)
        # A module each, so that a strip pays RAM only for the loop that it uses.
        loop = "deep" if self.deep else str(packet.word_bits)
        self._swapped = loop == "16"
        self._loop = viper_module("_packing.viper_" + loop).pack
        self._layout = bytes(self.order + (packet.word_bits,))

    def put(self, index: int, r: int, g: int, b: int) -> None:
        index *= 3
        self.colors[index] = r
        self.colors[index + 1] = g
        self.colors[index + 2] = b

    def fill(self, r: int, g: int, b: int) -> None:
        self.put(0, r, g, b)
        _repeat(self.colors, 3 << self.deep, len(self.colors) << self.deep)

    def pack(self) -> None:
        packet = self.packet
        self._loop(self.colors, packet.data, self.table, self._layout, packet.chips, packet.end)

    def scale_into(self, table: "Any", scale: int) -> None:
        _scale(table, self.curve, scale, 0)

    def _make_table(self, scale: int) -> None:
        _scale(self.table, self.curve, scale, self._swapped)


@micropython.viper
def _scale(table: ptr16, curve: ptr32, scale: int, swap: int) -> object:
    for step in range(257):
        level = (curve[step] * (scale >> 10) + (curve[step] * (scale & 1023) >> 10) + 8192) >> 14
        if swap:
            level = level >> 8 | level << 8
        table[step] = level
    return None


@micropython.viper
def _repeat(data: ptr8, period: int, size: int) -> object:
    """Repeat the first `period` bytes, 3 or 6: by bytes up to 12, then by words."""
    at = period
    while at < size:
        if at >= 12 and at + 12 <= size:
            words = ptr32(int(data) + at)
            words[0] = ptr32(data)[0]
            words[1] = ptr32(data)[1]
            words[2] = ptr32(data)[2]
            at += 12
        else:
            data[at] = data[at - period]
            at += 1
    return None
