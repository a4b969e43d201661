"""The encoder for MicroPython's viper. Setting only stores; show() packs the whole frame."""

from builtins import int, type  # as globals, these are found four times as fast

from .encoder import BAD_INPUT, Encoder

if False:
    from .._contracts import Given, Native, Numbers, Packet
    from .._viper import micropython, ptr8, ptr16, ptr32


class ViperEncoder(Encoder):
    def __init__(
        self, packet: "Packet", order: str, color_bits: int, gamma: float, loop: "Native"
    ) -> None:
        super().__init__(packet, order, color_bits, gamma)
        self._loop = loop
        self._swapped = packet.word_bits == 16 and not self.wide  # as `pack` wants its table
        self._layout = bytes(self.order + (packet.word_bits,))

    # This is native code, since bytecode with a try block allocates on each call, for 24 us.
    @micropython.native
    def put(self, index: "Given", color: "Given") -> bool:
        try:
            at = self._starts[index] + 0  # `+ 0` raises for a slice, which takes the slow path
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
        if self.shared:
            self.check_length()
        if not self.put(0, color):
            return False
        _repeat(self.colors, 3 << self.wide, self.packet.chips * 3 << self.wide)
        return True

    def pack(self) -> None:
        if self.shared:
            self.check_length()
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
    """Repeat the first `at` bytes, which are 3 or 6. From byte 12 on, it copies whole words."""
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


# 8-bit colours into 16-bit words. The table's entries already have the wire's byte order.
# The busiest variables come first, since viper keeps only the first two in registers.
@micropython.viper
def pack(pixel: ptr8, words: ptr16, table: ptr16, layout: ptr8, chips: int, end: int) -> object:
    a = layout[0]
    b = layout[1]
    c = layout[2]
    words = ptr16(int(words) + end)
    stop = int(pixel) + 3 * chips
    while int(pixel) != stop:
        words = ptr16(int(words) - 6)
        words[0] = table[pixel[c]]
        words[1] = table[pixel[b]]
        words[2] = table[pixel[a]]
        pixel = ptr8(int(pixel) + 3)
    return None
