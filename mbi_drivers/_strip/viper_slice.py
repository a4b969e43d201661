"""Stores a slice's 8-bit colours; the twin of calling an encoder's `put` for each."""

from builtins import int, type  # as globals, they are found four times as fast

if False:
    from .._contracts import Given
    from .._viper import micropython


@micropython.native
def put_all(out: bytearray, colors: "list[Given]", at: int, step: int) -> bool:
    """False, or a TypeError or ValueError, at a colour that is not 0xRRGGBB or three ints."""
    for color in colors:
        if type(color) is int:
            r, g, b = color >> 16, color >> 8 & 255, color & 255
        else:
            r, g, b = color
        if (r | g | b) >> 8:
            return False
        out[at] = r
        out[at + 1] = g
        out[at + 2] = b
        at += step
    return True
