"""The twin of `portable.total`."""

if False:
    from .._viper import micropython, ptr8, ptr16


@micropython.viper
def total(colors: ptr8, count: int, levels: ptr16, color: int, deep: int) -> int:
    result = 0
    if deep:
        for at in range(count):
            result += levels[colors[3 * at + color]]
        return result
    shift = 5 if color == 1 else 0 if color else 11
    mask = 63 if color == 1 else 31
    levels = ptr16(int(levels) + 2 * (mask - 31))
    for at in range(count):
        result += levels[ptr16(colors)[at] >> shift & mask]
    return result
