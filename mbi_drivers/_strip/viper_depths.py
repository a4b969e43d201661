"""The viper loops for the less usual depths. Each fills the packet from its end backwards."""

if False:
    from .._viper import micropython, ptr8, ptr16


# 8-bit colours into 10-bit words.
@micropython.viper
def pack_10(pixel: ptr8, out: ptr8, table: ptr16, layout: ptr8, chips: int, end: int) -> object:
    a = layout[0]
    b = layout[1]
    c = layout[2]
    out = ptr8(int(out) + end - 4)
    stop = int(pixel) + 3 * chips
    spare = 0  # the bits that did not make a whole byte yet
    count = 0  # and how many they are
    while int(pixel) != stop:
        bits = table[pixel[a]] | table[pixel[b]] << 10 | table[pixel[c]] << 20
        pixel = ptr8(int(pixel) + 3)
        out[3] = spare | bits << count
        bits >>= 8 - count
        out[2] = bits
        out[1] = bits >> 8
        if count:
            out[0] = bits >> 16
            spare = bits >> 24
            count -= 2
            out = ptr8(int(out) - 4)
        else:
            spare = bits >> 16
            count = 6
            out = ptr8(int(out) - 3)
    out[3] = out[3] >> count << count | spare  # the preamble has the rest of this byte
    return None


# 16-bit colours into words of either size. The levels are those of `portable_encoder.level_of`.
@micropython.viper
def pack_wide(colors: ptr16, out: ptr8, table: ptr16, layout: ptr8, chips: int, end: int) -> object:
    spare = 0  # the bits that did not make a whole byte yet
    count = 0  # and how many they are
    for chip in range(chips):
        for output in range(3):
            component = colors[3 * chip + layout[output]]
            step = (component - (component >> 8)) >> 8
            rise = (table[step + 1] - table[step]) * (component - 257 * step) + 128
            spare |= (table[step] + ((rise - (rise >> 8)) >> 8)) << count
            count += layout[3]
            while count >= 8:
                end -= 1
                out[end] = spare
                spare >>= 8
                count -= 8
    out[end - 1] = out[end - 1] >> count << count | spare  # the preamble has the rest
    return None
