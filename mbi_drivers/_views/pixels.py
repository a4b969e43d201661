"""RGB LEDs that take three channels each."""

from array import array

from .._checks import refusal, whole
from .._colors import checked, size_of
from .._slices import locate, values_for
from .view import View

if False:
    from collections.abc import Sequence

    from .._contracts import Given


class Pixels(View):
    """RGB LEDs, with the interface of neopixel and PixelBuf. Items are (r, g, b) or 0xRRGGBB.

    The wiring is kept as `display` and `_channels`: `_channels[3 * i : 3 * i + 3]` are the
    display's items that light the red, green and blue of pixel `i`.
    """

    bpp = 3
    ORDER = (0, 1, 2, 3)  # where r, g and b are in `buf`

    def __init__(
        self,
        display: "Given",
        n: "int | None" = None,
        *,
        order: str = "RGB",
        channels: "Given" = None,
        auto_write: bool = True,
    ) -> None:
        super().__init__(display, auto_write)
        if not isinstance(order, str) or sorted(order) != ["B", "G", "R"]:
            raise refusal("order", order, str, "R, G and B in some order, such as 'GRB'")
        triples = _consecutive(display) if channels is None else _listed(channels, len(display))
        self.n = len(triples) if n is None else whole("n", n, 1, len(triples))
        self.byteorder = order
        places = [order.index(color) for color in "RGB"]
        self._wire(self.n, [triple[at] for triple in triples[: self.n] for at in places])
        self._colors = bytearray(3 * self.n)
        # Where in `_colors` each channel's component is, lowest channel first.
        self._sources = array("H", sorted(range(3 * self.n), key=lambda at: self._channels[at]))

    def __setitem__(self, index: "Given", color: "Given") -> None:
        where = self._range_of(index)
        if type(where) is int:
            self._put(where, self._check(color))
        else:
            self._set(index, color)
        if self.auto_write:
            self.show()

    @property
    def buf(self) -> bytearray:
        """The stored components themselves, r, g, b for each pixel. Changes wait for show()."""
        return self._colors

    @buf.setter
    def buf(self, buffer: "Given") -> None:
        self._check_usable()
        if size_of(buffer) != len(self._colors):
            allowed = "%d components, r, g, b for each pixel" % len(self._colors)
            raise refusal("a frame", buffer, (bytes, bytearray, list, tuple), allowed)
        self._colors[:] = bytes([whole("a component", part, 0, 255) for part in buffer])

    def load(self, buffer: "Given") -> None:
        """Store a whole frame: r, g, b for each pixel."""
        self.buf = buffer
        if self.auto_write:
            self.show()

    def _levels(self) -> "list[int]":
        colors, top = self._colors, self._top
        return [(colors[at] * top + 127) // 255 for at in self._sources]

    def _get(self, index: int) -> "tuple[int, ...]":
        return tuple(self._colors[3 * index : 3 * index + 3])

    def _check(self, color: "Given") -> "Sequence[int]":
        if type(color) is tuple and len(color) == 3:  # the usual case, which needs no closer look
            r, g, b = color
            if type(r) is type(g) is type(b) is int and not (r | g | b) >> 8:
                return color
        color = checked(color, 8)
        return color.to_bytes(3, "big") if isinstance(color, int) else color

    def _put(self, index: int, color: "Sequence[int]") -> None:
        colors, at = self._colors, 3 * index
        colors[at], colors[at + 1], colors[at + 2] = color

    def _set(self, index: "Given", given: "Given") -> None:
        where: "Given" = locate(self, index)  # a range, since a good int does not come here
        colors = values_for(where, given, 3)
        if len(colors) != len(where):  # PixelBuf also takes r, g, b, r, g, b, ...
            colors = [colors[at : at + 3] for at in range(0, len(colors), 3)]
        for at, each in zip(where, list(map(self._check, colors))):
            self._put(at, each)

    def _fill(self, color: "Given") -> None:
        self._colors[:] = bytes(color) * self._length


def _consecutive(display: "Given") -> "Sequence[Sequence[int]]":
    """Three channels after each other for each pixel. No pixel spans two rows of a Matrix."""
    width = getattr(display, "width", len(display))
    if width < 3:
        raise ValueError("a pixel needs 3 columns, but this Matrix has %d: give channels=" % width)
    rows = range(0, len(display), width)
    return [(at, at + 1, at + 2) for row in rows for at in range(row, row + width - 2, 3)]


def _listed(channels: "Given", size: int) -> "Sequence[Sequence[int]]":
    if not size_of(channels) or any(size_of(triple) != 3 for triple in channels):
        allowed = "a list of each pixel's three channels, such as [(0, 8, 16), (1, 9, 17)]"
        raise refusal("channels", channels, (list, tuple), allowed)
    triples = [[whole("a channel", each, 0, size - 1) for each in triple] for triple in channels]
    if len({each for triple in triples for each in triple}) < 3 * len(triples):
        raise ValueError("channels must not name a channel twice")
    return triples
