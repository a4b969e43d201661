"""The twin of `portable.pack`, for RGB565."""

if False:
    from .._viper import micropython, ptr8, ptr16, ptr32


# Viper keeps only the first two variables in registers, and a loop over the six lanes or the eight
# planes would cost half as much again.
@micropython.viper
def pack(
    at: int, low: int, colors: ptr16, sources: ptr16, out: ptr8, table: ptr8, job: ptr32
) -> object:
    fives = int(table)
    sixes = fives + 256
    r1, g1, b1 = job[0], job[1], job[2]
    r2, g2, b2 = job[3], job[4], job[5]
    plane0, plane1, plane2 = job[6], job[7], job[8]
    plane3, plane4, plane5 = job[9], job[10], job[11]
    plane6, plane7 = job[12], job[13]
    black = job[14] * 0x1010101
    size = job[19]
    for row in range(job[16]):
        sample = int(out) + row * job[17]
        end = sample + job[18] * size
        while sample != end:
            pixel = colors[sources[0]]
            at = (pixel >> 8 & 0xF8) + fives
            low = ptr32(at)[0] * r1 ^ black
            high = ptr32(at)[1] * r1 ^ black
            at = ((pixel >> 5 & 63) << 3) + sixes
            low = ptr32(at)[0] * g1 ^ low
            high = ptr32(at)[1] * g1 ^ high
            at = (pixel << 3 & 0xF8) + fives
            low = ptr32(at)[0] * b1 ^ low
            high = ptr32(at)[1] * b1 ^ high
            pixel = colors[sources[1]]
            at = (pixel >> 8 & 0xF8) + fives
            low = ptr32(at)[0] * r2 ^ low
            high = ptr32(at)[1] * r2 ^ high
            at = ((pixel >> 5 & 63) << 3) + sixes
            low = ptr32(at)[0] * g2 ^ low
            high = ptr32(at)[1] * g2 ^ high
            at = (pixel << 3 & 0xF8) + fives
            low = ptr32(at)[0] * b2 ^ low
            high = ptr32(at)[1] * b2 ^ high
            at = sample
            ptr8(at)[plane7] = high >> 24
            ptr8(at)[plane6] = high >> 16
            ptr8(at)[plane5] = high >> 8
            ptr8(at)[plane4] = high
            ptr8(at)[plane3] = low >> 24
            ptr8(at)[plane2] = low >> 16
            ptr8(at)[plane1] = low >> 8
            ptr8(at)[plane0] = low
            sample = at + size
            sources = ptr16(int(sources) + 4)
    return None
