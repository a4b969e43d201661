"""The encoder for MicroPython's viper. Setting only stores; show() packs the whole frame."""

from builtins import int, type  # as globals, they are found four times as fast

from .encoder import BAD_INPUT, Encoder

if False:
    from .._contracts import Given, Numbers, Packet
    from .._viper import micropython, ptr8, ptr16, ptr32


class ViperEncoder(Encoder):
    def __init__(
        self, packet: "Packet", order: str, color_bits: int, gamma: float, loop: "Given"
    ) -> None:
        super().__init__(packet, order, color_bits, gamma)
        self._loop = loop
        self._swapped = packet.word_bits == 16 and not self.deep  # as `viper_16` wants its table
        self._layout = bytes(self.order + (packet.word_bits,))

    # As bytecode, a function with a try block gets its frame from the heap, which takes 24 us.
    @micropython.native
    def put(self, index: "Given", color: "Given") -> bool:
        try:
            at = self._starts[index] + 0  # a slice fails at the sum
            if type(color) is int:
                widen = self._widen
                r, g, b = (color >> 16) * widen, (color >> 8 & 255) * widen, (color & 255) * widen
            else:
                r, g, b = color
            if (r | g | b) >> self.color_bits:
                return False
        except BAD_INPUT:
            return False
        colors = self.colors
        colors[at] = r
        colors[at + 1] = g
        colors[at + 2] = b
        return True

    def fill(self, color: "Given") -> bool:
        if not self.put(0, color):
            return False
        _repeat(self.colors, 3 << self.deep, self.packet.chips * 3 << self.deep)
        return True

    def pack(self) -> None:
        packet = self.packet
        self._loop(self.colors, packet.data, self.table, self._layout, packet.chips, packet.end)

    def scale_into(self, table: "Numbers", scale: int) -> None:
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
def _repeat(data: ptr8, at: int, size: int) -> object:
    """Repeat the first `at` bytes, 3 or 6: by words from byte 12 on, as far as they fit."""
    period = at
    while at < size:
        if at == 12:
            first = ptr32(data)[0]
            second = ptr32(data)[1]
            third = ptr32(data)[2]
            while at + 12 <= size:
                words = ptr32(int(data) + at)
                words[0] = first
                words[1] = second
                words[2] = third
                at += 12
        if at < size:
            data[at] = data[at - period]
            at += 1
    return None
