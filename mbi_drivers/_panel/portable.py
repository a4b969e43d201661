"""A panel's loops over its pixels, in plain Python. Each has a twin in viper."""

if False:
    from .._contracts import Bytes, Numbers


def pack(
    _: int,
    __: int,
    colors: "Bytes",
    sources: "Numbers",
    out: bytearray,
    table: bytes,
    job: "Numbers",
) -> None:
    """One pass; see `packer`. The first two arguments are for viper's registers."""
    black, deep, source = job[14], job[15], 0
    for row in range(job[16]):
        for clock in range(job[18]):
            low = middle = high = black * 0x10101  # three planes each, which is still a small int
            for lane in range(6):
                at = 8 * _entry(colors, sources[source + lane // 3], lane % 3, deep)
                mask = job[lane]
                low ^= (table[at] | table[at + 1] << 8 | table[at + 2] << 16) * mask
                middle ^= (table[at + 3] | table[at + 4] << 8 | table[at + 5] << 16) * mask
                high ^= (table[at + 6] | table[at + 7] << 8) * mask
            source += 2
            sample = row * job[17] + clock * job[19]
            for plane in range(7, -1, -1):
                planes = high if plane > 5 else middle if plane > 2 else low
                out[sample + job[6 + plane]] = planes >> plane % 3 * 8 & 255


def total(colors: "Bytes", count: int, levels: "Numbers", color: int, deep: int) -> int:
    """The sum of one colour's levels."""
    result = 0
    for pixel in range(count):
        result += levels[_entry(colors, pixel, color, deep)]
    return result


def narrow(colors: "Bytes", pixels: bytearray, count: int) -> None:
    """24-bit colours to RGB565."""
    for pixel in range(count):
        green = colors[3 * pixel + 1] >> 2
        pixels[2 * pixel] = green << 5 & 255 | colors[3 * pixel + 2] >> 3
        pixels[2 * pixel + 1] = colors[3 * pixel] & 0xF8 | green >> 3


def widen(pixels: "Bytes", before: "Bytes", colors: bytearray, count: int) -> None:
    """RGB565 to 24-bit colours, for the pixels that differ from `before`."""
    for pixel in range(count):
        low, high = pixels[2 * pixel], pixels[2 * pixel + 1]
        if low != before[2 * pixel] or high != before[2 * pixel + 1]:
            colors[3 * pixel] = 33 * (high >> 3) >> 2
            colors[3 * pixel + 1] = 65 * ((high & 7) << 3 | low >> 5) >> 4
            colors[3 * pixel + 2] = 33 * (low & 31) >> 2


def _entry(colors: "Bytes", pixel: int, color: int, deep: int) -> int:
    """Where `levels_of()` has a pixel's red, green or blue."""
    if deep:
        return colors[3 * pixel + color]
    both = colors[2 * pixel] | colors[2 * pixel + 1] << 8
    return 32 + (both >> 5 & 63) if color == 1 else both & 31 if color else both >> 11
