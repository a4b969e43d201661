"""Native twins of two loops over a strip's 8-bit colours, which not every program needs."""

from builtins import int, type  # as globals, these are found four times as fast

if False:
    from .._contracts import Given
    from .._viper import micropython, ptr8, ptr16


@micropython.native
def put_all(out: bytearray, colors: "list[Given]", at: int, step: int) -> bool:
    """An encoder's `put()` for each colour. It returns False, or raises, at an unusual one."""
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


# The twin of `power.total`.
@micropython.viper
def total(colors: ptr8, table: ptr16, at: int, end: int) -> int:
    result = 0
    while at < end:
        result += table[colors[at]]
        at += 3
    return result
