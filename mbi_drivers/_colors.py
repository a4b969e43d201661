"""Checks a colour, in every form that neopixel and PixelBuf take."""

from ._checks import number, refusal

if False:
    from ._contracts import Given


def checked(color: "Given", bits: int) -> "int | list[int]":
    """`color` as 0xRRGGBB or as three ints. Fractions are dropped, as PixelBuf drops them."""
    top, size, advice = (1 << bits) - 1, size_of(color), ""
    try:
        if size is None:
            if 0 <= color < 1 << 24:
                return int(color)
        elif size in (3, 4):
            parts = [color[at] for at in range(3)]
            if all([0 <= part < top + 1 for part in parts]):
                if size == 3 or color[3] == 0:
                    return list(map(int, parts))
                advice = ", with no white, which RGB LEDs cannot show"
    except (TypeError, KeyError):
        pass
    allowed = "0xRRGGBB, or (r, g, b) from 0 to %d%s" % (top, advice)
    raise refusal("a colour", color, (int, float, tuple, list), allowed)


def size_of(given: "Given") -> "int | None":
    """Its len(), or None if it has none."""
    try:
        return len(given)
    except TypeError:
        return None


def currents(channel_ma: "Given", low: int, high: int) -> "list[float]":
    """The mA of a red, a green and a blue channel, from one number or three."""
    each = channel_ma if isinstance(channel_ma, (tuple, list)) else (channel_ma,) * 3
    if len(each) != 3:
        raise refusal("channel_ma", channel_ma, object, "a number, or one each for r, g and b")
    return [number("channel_ma", current, low, high) for current in each]


def in_tenths(currents: "list[float]") -> "list[int]":
    """Rounded up, so that a current limit errs on the safe side."""
    return [-int(-10 * each // 1) for each in currents]
