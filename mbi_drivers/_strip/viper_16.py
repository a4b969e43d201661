"""8-bit colours into 16-bit words. The table's entries are already in the wire's byte order."""

if False:
    from .._viper import micropython, ptr8, ptr16


# Viper keeps a function's first two variables in registers.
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
