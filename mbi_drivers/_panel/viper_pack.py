"""One pass over RGB565 pixels; see `viper_passes`."""

if False:
    from .._viper import micropython, ptr8, ptr16, ptr32


# Viper keeps only the first two variables in registers, so each has two jobs. It takes any other
# operand through the stack, which is why nothing here is a loop or a running sum.
@micropython.viper
def pack(
    at: int, word: int, colors: ptr16, sources: ptr16, out: ptr8, table: ptr8, job: ptr32
) -> object:
    plane7, plane6, plane5 = job[0], job[1], job[2]
    plane4, plane3, plane2 = job[3], job[4], job[5]
    plane1, plane0, size = job[6], job[7], job[11]
    for row in range(job[8]):
        sample = int(out) + row * job[9]
        end = sample + job[10] * size
        while sample != end:
            at = sources[0]
            word = colors[at]
            at = int(table)
            r1 = ptr32((word >> 11 << 5) + at)
            g1 = ptr32(((word >> 5 & 63 | 64) << 4) + at)
            b1 = ptr32(((word & 31) << 5) + at)
            word = sources[1]
            word = colors[word]
            r2 = ptr32((word >> 11 << 5) + at)
            g2 = ptr32(((word >> 5 & 63 | 64) << 4) + at)
            b2 = ptr32(((word & 31) << 5) + at)
            at = sample
            word = r1[0] | g1[0] | b1[2] | r2[4] | g2[2] | b2[6]
            ptr8(at)[plane7] = word
            word >>= 8
            ptr8(at)[plane6] = word
            word >>= 8
            ptr8(at)[plane5] = word
            word >>= 8
            ptr8(at)[plane4] = word
            word = r1[1] | g1[1] | b1[3] | r2[5] | g2[3] | b2[7]
            ptr8(at)[plane3] = word
            word >>= 8
            ptr8(at)[plane2] = word
            word >>= 8
            ptr8(at)[plane1] = word
            word >>= 8
            ptr8(at)[plane0] = word
            sample = at + size
            sources = ptr16(int(sources) + 4)
    return None
