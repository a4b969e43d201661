"""Seven-segment digits."""

from .._checks import refusal, whole
from .._driver import INTS
from .view import View

if False:
    from .._contracts import Given

#  aaa
# f   b
#  ggg
# e   c
#  ddd  .
_SEGMENTS = "abcdefg.:"  # in the order of an item's bits
_POINT = 0x80
_COLON = 0x100
_UNUSED = "-"
_MOST_KNOWN = 32

# A letter that is here in one case only is shown in that case.
_CHARACTERS = "0123456789AbCcdEFGHhIiJLnOoPqrStUuy -_=°'\"[]?"
_SHAPES = dict(
    zip(
        _CHARACTERS,
        b"\x3f\x06\x5b\x4f\x66\x6d\x7d\x07\x7f\x6f"  # 0 to 9
        b"\x77\x7c\x39\x58\x5e\x79\x71\x3d\x76\x74\x30\x10\x1e"  # A to J
        b"\x38\x54\x3f\x5c\x73\x67\x50\x6d\x78\x3e\x1c\x6e"  # L to y
        b"\x00\x40\x08\x48\x63\x02\x22\x39\x0f\x53",
    )
)


class Digits(View):
    """Seven-segment digits. An item is a digit's segments: bit 0 is a, and bit 7 the point.

    The wiring is kept as `display`, `_segments` and `_channels`: of the digit `d`, counted from
    the left, `display[_channels[d * len(_segments) + k]]` lights the segment `_segments[k]`.
    """

    def __init__(
        self,
        display: "Given",
        count: "int | None" = None,
        *,
        segments: str = "abcdefg.",
        reverse: bool = False,
    ) -> None:
        super().__init__(display, True)
        self._segments = _wired(segments)
        # On a Matrix each digit has a row. Elsewhere the digits' channels follow each other.
        pitch = getattr(display, "width", len(segments))
        room = getattr(display, "width", len(display))
        if len(segments) > room:
            message = "segments names %d channels, but this display has only %d for a digit"
            raise ValueError(message % (len(segments), room))
        most = len(display) // pitch
        count = most if count is None else whole("count", count, 1, most)
        starts = list(range(0, count * pitch, pitch))
        self._reverse = whole("reverse", reverse, 0, 1)
        if reverse:
            starts.reverse()
        offsets = [segments.index(name) for name in self._segments]
        self._wire(count, [start + offset for start in starts for offset in offsets])
        self._bits = [1 << _SEGMENTS.index(name) for name in self._segments]
        self._all = sum(self._bits)
        self._shapes = [0] * count
        self._known: "dict[int, list[int]]" = {}  # the levels of the shapes that were shown lately

    def print(self, value: "Given") -> None:
        """Show a str from the left, or a number from the right. A float is rounded to fit."""
        is_text = isinstance(value, str)
        shapes = self._spell(value if is_text else self._number(value))
        spare = self._length - len(shapes)
        if spare < 0:
            message = "%r needs %d digits, but there are only %d"
            raise ValueError(message % (value, len(shapes), self._length))
        self._shapes = shapes + [0] * spare if is_text else [0] * spare + shapes
        self.show()

    def _number(self, value: "Given") -> str:
        if type(value) is not float:
            if isinstance(value, INTS) or hasattr(value, "__index__"):
                return str(int(value))
            if not hasattr(value, "__float__"):
                raise refusal("value", value, (), "a str, an int or a float")
            value = float(value)
        if value - value != 0:
            raise ValueError("value must be a finite number, not %r" % value)
        text, count, places = str(value), self._length, 0
        if self._all & _POINT:
            if "e" in text:
                places = count - 1
            elif len(text) <= count + 1:
                return text
            else:
                places = count - text.find(".") + (-1 < value < 0)
        while True:
            text = "%.*f" % (places if places > 0 else 0, value)
            if value <= 0 and not text.strip("-0."):
                text = text.lstrip("-")  # A value that rounds to zero has no sign.
            if len(text) <= count + 1 or places <= 0:
                return text
            places -= 1  # A carry or a sign has taken a digit.

    def _spell(self, text: str) -> "list[int]":
        """The segments of each digit that `text` takes."""
        shapes: "list[int]" = []
        for character in text:
            if character in _SHAPES:
                shapes.append(_SHAPES[character])
            elif character in ".:":
                # Most clock displays wire their colon in the place of a point.
                mark = self._all & _COLON if character == ":" else 0
                mark = mark or self._all & _POINT
                if not mark:
                    raise ValueError("%r cannot be shown: segments has no %r" % (text, character))
                if shapes and not shapes[-1] & mark:
                    shapes[-1] |= mark
                else:
                    shapes.append(mark)
            else:
                shapes.append(_other_case(character))
        return shapes

    def _levels(self) -> "list[int]":
        levels: "list[int]" = []
        known = self._known
        for shape in reversed(self._shapes) if self._reverse else self._shapes:
            levels += known[shape] if shape in known else self._learn(shape)
        return levels

    def _learn(self, shape: int) -> "list[int]":
        if len(self._known) >= _MOST_KNOWN:
            self._known.clear()
        top = self._top
        levels = self._known[shape] = [top if shape & bit else 0 for bit in self._bits]
        return levels

    def _get(self, index: int) -> int:
        return self._shapes[index]

    def _check(self, shape: "Given") -> int:
        shape = whole("a digit's segments", shape, 0, self._all)
        if shape & ~self._all:
            raise ValueError("bit 7 is the point, and segments has no '.'")
        return shape

    def _put(self, index: int, shape: int) -> None:
        self._shapes[index] = shape


def _wired(segments: "Given") -> str:
    """The segments that have a channel, in the order of their channels."""
    if isinstance(segments, str):
        wired = segments.replace(_UNUSED, "")
        names = set(wired)
        if len(names) == len(wired) and set("abcdefg") <= names <= set(_SEGMENTS):
            return wired
    allowed = "a to g once each, with '.' for a point, ':' for a colon and '-' for a spare channel"
    raise refusal("segments", segments, str, allowed)


def _other_case(character: str) -> int:
    for other in (character.upper(), character.lower()):
        if other in _SHAPES:
            return _SHAPES[other]
    message = "seven segments cannot show '%s'. They can show %s, points and colons"
    raise ValueError(message % (character, _CHARACTERS))
