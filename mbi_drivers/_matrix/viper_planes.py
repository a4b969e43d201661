"""The twin of `planes.pack`."""

if False:
    from .._viper import micropython, ptr8, ptr16


@micropython.viper
def pack(levels: ptr8, sources: ptr16, out: ptr8, curve: ptr16, shape: ptr16) -> object:
    bits = shape[2]
    stride = shape[3]
    wide = shape[4]
    top = shape[5]
    curved = shape[6]
    for row in range(shape[0]):
        for byte in range(shape[1]):
            low = 0
            middle = 0
            high = 0
            for channel in range(8):
                level = ptr16(levels)[sources[channel]] if wide else levels[sources[channel]]
                if level > top:
                    level = top
                if curved:
                    level = curve[level]
                # The product moves each of four bits to a byte of its own.
                low = low << 1 | (level & 15) * 0x204081 & 0x1010101
                middle = middle << 1 | (level >> 4 & 15) * 0x204081 & 0x1010101
                if wide:
                    high = high << 1 | (level >> 8) * 0x204081 & 0x1010101
            sources = ptr16(int(sources) + 16)
            at = row * bits * stride + byte
            for plane in range(bits):
                if plane == 4:
                    low = middle
                elif plane == 8:
                    low = high
                out[at] = low
                low >>= 8
                at += stride
    return None
