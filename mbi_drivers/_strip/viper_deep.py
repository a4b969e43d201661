"""16-bit colours into words of either size; the twin of `portable_encoder.level_of`."""

if False:
    from .._viper import micropython, ptr8, ptr16


@micropython.viper
def pack(colors: ptr16, out: ptr8, table: ptr16, layout: ptr8, chips: int, end: int) -> object:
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
