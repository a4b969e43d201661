"""The twins of `portable`'s loops over 24-bit colours."""

if False:
    from .._viper import micropython, ptr8, ptr16, ptr32


@micropython.viper
def pack(
    at: int, low: int, colors: ptr8, sources: ptr16, out: ptr8, table: ptr8, job: ptr32
) -> object:
    black = job[14] * 0x1010101
    for row in range(job[16]):
        sample = int(out) + row * job[17]
        end = sample + job[18] * job[19]
        while sample != end:
            low = black
            high = black
            masks = job
            for half in range(2):
                pixel = ptr8(sources[half] * 3 + int(colors))
                at = (pixel[0] << 3) + int(table)
                low = ptr32(at)[0] * masks[0] ^ low
                high = ptr32(at)[1] * masks[0] ^ high
                at = (pixel[1] << 3) + int(table)
                low = ptr32(at)[0] * masks[1] ^ low
                high = ptr32(at)[1] * masks[1] ^ high
                at = (pixel[2] << 3) + int(table)
                low = ptr32(at)[0] * masks[2] ^ low
                high = ptr32(at)[1] * masks[2] ^ high
                masks = ptr32(int(masks) + 12)
            at = sample
            ptr8(at)[job[13]] = high >> 24
            ptr8(at)[job[12]] = high >> 16
            ptr8(at)[job[11]] = high >> 8
            ptr8(at)[job[10]] = high
            ptr8(at)[job[9]] = low >> 24
            ptr8(at)[job[8]] = low >> 16
            ptr8(at)[job[7]] = low >> 8
            ptr8(at)[job[6]] = low
            sample = at + job[19]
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
