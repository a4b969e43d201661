"""Checks a colour, in every form that neopixel and PixelBuf take."""

from ._checks import refusal

if False:
    from ._contracts import Given


def checked(color: "Given", bits: int) -> "int | list[int]":
    """`color` as 0xRRGGBB or as three ints. Fractions are dropped, as PixelBuf drops them."""
    top = (1 << bits) - 1
    allowed = "0xRRGGBB, or (r, g, b) from 0 to %d" % top
    size = size_of(color)
    try:
        if size is None:
            if 0 <= color < 1 << 24:
                return int(color)
        elif size in (3, 4):
            parts = [color[at] for at in range(3)]
            if all([0 <= part < top + 1 for part in parts]):
                if size == 3 or color[3] == 0:
                    return list(map(int, parts))
                allowed += ", with no white, which RGB LEDs cannot show"
    except (TypeError, KeyError):
        pass
    raise refusal("a colour", color, (int, float, tuple, list), allowed)


def size_of(given: "Given") -> "int | None":
    """Its len(), or None if it has none."""
    try:
        return len(given)
    except TypeError:
        return None
