"""The sums of each colour's levels. The first two arguments are for viper's registers."""

if False:
    from .._viper import micropython, ptr8, ptr16, ptr32


@micropython.viper
def of_rgb565(word: int, levels: ptr16, colors: ptr16, size: int, sums: ptr32) -> object:
    red = green = blue = 0
    end = int(colors) + size
    while int(colors) != end:
        word = colors[0]
        red += levels[word >> 11]
        green += levels[(word >> 5 & 63) + 32]
        blue += levels[word & 31]
        colors = ptr16(int(colors) + 2)
    sums[0], sums[1], sums[2] = red, green, blue
    return None


@micropython.viper
def of_bytes(at: int, levels: ptr16, colors: ptr8, size: int, sums: ptr32) -> object:
    red = green = blue = 0
    at = int(colors)
    end = at + size
    while at != end:
        red += levels[ptr8(at)[0]]
        green += levels[ptr8(at)[1]]
        blue += levels[ptr8(at)[2]]
        at += 3
    sums[0], sums[1], sums[2] = red, green, blue
    return None
