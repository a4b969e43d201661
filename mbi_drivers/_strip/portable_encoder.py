"""The encoder in plain Python. It packs each pixel as it is set, so show() has nothing to do."""

from builtins import int, type  # as globals, these are found four times as fast

from .._copying import copy, doubling
from .encoder import BAD_INPUT, Encoder

if False:
    from .._contracts import Given, Numbers, Packet


class PortableEncoder(Encoder):
    packs_ahead = True

    def __init__(self, packet: "Packet", order: str, color_bits: int, gamma: float) -> None:
        super().__init__(packet, order, color_bits, gamma)
        self._repeat = doubling(self._view, 3)
        # Up to this many changes are packed one by one. After more, show() packs the whole frame.
        self._few = self._few_left = packet.chips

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
        few_left = 0 if self.stale else self._few_left
        self.stale += 1  # first, in case Ctrl-C comes before the packet has the colour too
        colors = self.colors
        colors[at] = r
        colors[at + 1] = g
        colors[at + 2] = b
        if few_left:
            self._few_left = few_left - 1
            self._pack_pixel(at // 3)
            self.stale -= 1
        return True

    def fill(self, color: "Given") -> bool:
        steps = doubling(self._current_view(), 3) if self.shared else self._repeat
        self.stale += 1
        if not self.put(-1, color):
            self.stale -= 1
            return False
        self.stale = 1
        copy(steps)
        if self.packet_is_lent:
            return True
        a, b, c = self.order
        if self.wide:
            self.packet.fill(self._level(a), self._level(b), self._level(c))
        else:
            table, colors = self.table, self.colors
            self.packet.fill(table[colors[a]], table[colors[b]], table[colors[c]])
        self.stale -= 1
        return True

    def pack(self) -> None:
        if self.stale or self.shared:
            self.check_length()
            self.stale = 1
            self._pack_all()
            self.stale -= 1
        self._few_left = self._few

    def scale_into(self, table: "Numbers", scale: int) -> None:
        high, low = scale >> 10, scale & 1023  # two products, since one would need a long int
        step = 0
        for point in self.curve:
            table[step] = (point * high + (point * low >> 10) + 8192) >> 14
            step += 1

    def _make_table(self, scale: int) -> None:
        self.scale_into(self.table, scale)

    def _pack_all(self) -> None:
        for index in range(self.packet.chips):
            self._pack_pixel(index)

    def _pack_pixel(self, index: int) -> None:
        at = 3 * index
        a, b, c = self.order
        if self.wide:
            self.packet.put(index, self._level(at + a), self._level(at + b), self._level(at + c))
        else:
            table, colors = self.table, self.colors
            a, b, c = colors[at + a], colors[at + b], colors[at + c]
            self.packet.put(index, table[a], table[b], table[c])

    def _level(self, at: int) -> int:
        return level_of(self.table, self.colors[at])


def level_of(table: "Numbers", component: int) -> int:
    """The level of a 16-bit component, on a straight line between two entries of the table."""
    step = (component - (component >> 8)) >> 8  # this divides by 257, as the viper twin does
    rise = (table[step + 1] - table[step]) * (component - 257 * step) + 128
    return table[step] + ((rise - (rise >> 8)) >> 8)
