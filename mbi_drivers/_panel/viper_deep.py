"""The loops over 24-bit colours; see `viper_passes` and `viper_pack`."""

if False:
    from .._viper import micropython, ptr8, ptr16, ptr32


@micropython.viper
def pack(
    at: int, word: int, colors: ptr8, sources: ptr16, out: ptr8, table: ptr8, job: ptr32
) -> object:
    for row in range(job[8]):
        sample = int(out) + row * job[9]
        end = sample + job[10] * job[11]
        while sample != end:
            word = low = 0
            masks = job
            for half in range(2):
                pixel = ptr8(sources[half] * 3 + int(colors))
                at = (pixel[0] << 3) + int(table)
                word = ptr32(at)[0] * masks[12] | word
                low = ptr32(at)[1] * masks[12] | low
                at = (pixel[1] << 3) + int(table)
                word = ptr32(at)[0] * masks[13] | word
                low = ptr32(at)[1] * masks[13] | low
                at = (pixel[2] << 3) + int(table)
                word = ptr32(at)[0] * masks[14] | word
                low = ptr32(at)[1] * masks[14] | low
                masks = ptr32(int(masks) + 12)
            at = sample
            ptr8(at)[job[0]] = word
            ptr8(at)[job[1]] = word >> 8
            ptr8(at)[job[2]] = word >> 16
            ptr8(at)[job[3]] = word >> 24
            word = low
            ptr8(at)[job[4]] = word
            ptr8(at)[job[5]] = word >> 8
            ptr8(at)[job[6]] = word >> 16
            ptr8(at)[job[7]] = word >> 24
            sample = at + job[11]
            sources = ptr16(int(sources) + 4)
    return None


@micropython.viper
def narrow(colors: ptr8, pixels: ptr16, count: int) -> object:
    for at in range(count):
        pixels[at] = colors[0] >> 3 << 11 | colors[1] >> 2 << 5 | colors[2] >> 3
        colors = ptr8(int(colors) + 3)
    return None


@micropython.viper
def widen(pixels: ptr16, before: ptr16, colors: ptr8, count: int) -> object:
    for at in range(count):
        pixel = pixels[at]
        if pixel != before[at]:
            colors[3 * at] = 33 * (pixel >> 11) >> 2
            colors[3 * at + 1] = 65 * (pixel >> 5 & 63) >> 4
            colors[3 * at + 2] = 33 * (pixel & 31) >> 2
    return None
