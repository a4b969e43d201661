"""The twin of `PortablePacker` in viper. It allocates nothing.

It works in passes. A pass fills one byte of every sample, in up to eight bit planes, and has a
table and a job:

- The table has eight bytes for each value of a colour, one for each plane, highest first. For
  RGB565 it has them for each lane, with that lane's bit set. For 24-bit colours that would take
  12 KB, so there the bytes are 0 or 1, and the loop multiplies them by the lane's bit.
- The job holds the loop's numbers: 0 to 7 are each plane's offset in a row; 8 the rows; 9 a row's
  bytes; 10 the clocks; 11 a sample's bytes; and 12 to 17 each lane's bit.

Viper keeps only a function's first two variables in registers, so the loops take two spare
arguments first, and use them for whatever is hottest.
"""

from array import array

if False:
    from .._contracts import Packer, Pixels, Shape
    from .._viper import micropython, ptr8, ptr16, ptr32


class ViperPacker:
    def __init__(self, colors: "Pixels", shape: "Shape", levels: "array[int]") -> None:
        self._colors, self.shape, self._levels = colors, shape, levels
        self._sums = array("I", bytes(12))
        wide = len(levels) == 256
        self._pack = _pack_24_bit if wide else _pack_rgb565
        self._add_up = _add_up_24_bit if wide else _add_up_rgb565
        self._passes = [
            _plan_pass(shape, levels, first, byte)
            for first in range(0, shape.bits, 8)
            for byte in set([place >> 3 for place in shape.places if place is not None])
        ]

    def pack(self, out: bytearray) -> None:
        for table, job in self._passes:
            self._pack(0, 0, self._colors, self.shape.sources, out, table, job)

    def totals(self, just_packed: bool) -> "array[int]":
        self._add_up(0, self._levels, self._colors, len(self._colors), self._sums)
        return self._sums

    def for_24_bit(self, colors: bytearray, levels: "array[int]") -> "Packer":
        return ViperPacker(colors, self.shape, levels)

    def narrow(self, colors: bytearray, pixels: "Pixels", count: int) -> None:
        _narrow(colors, pixels, count)

    def widen(self, pixels: "Pixels", before: bytearray, colors: bytearray, count: int) -> None:
        _widen(pixels, before, colors, count)


def _plan_pass(
    shape: "Shape", levels: "array[int]", first: int, byte: int
) -> "tuple[bytearray, array[int]]":
    """The table and the job for eight planes from `first`, in that byte of each sample."""
    planes = range(first + 7, first - 1, -1)
    masks = [0 if at is None or at >> 3 != byte else 1 << (at & 7) for at in shape.places]
    # Unused planes are written where the first then overwrites them, which saves a branch.
    job = [(at if at < shape.bits else first) * shape.stride + byte for at in planes]
    job += [shape.rows, shape.bits * shape.stride, shape.clocks, shape.sample_bytes]
    r1, g1, b1, r2, g2, b2 = masks
    table, end = bytearray(2048), 0
    for at, level in enumerate(levels):
        level ^= -shape.inverted
        bits = int.from_bytes(bytes([level >> plane & 1 for plane in planes]), "little")
        for mask in (1,) if len(levels) == 256 else (r1, b1, r2, b2) if at < 32 else (g1, g2):
            table[end : end + 8] = (bits * mask).to_bytes(8, "little")
            end += 8
    return table, array("I", job + masks)


# It is written out in full, because viper passes a loop's or a sum's operands through the stack.
@micropython.viper
def _pack_rgb565(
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


@micropython.viper
def _pack_24_bit(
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
def _narrow(colors: ptr8, pixels: ptr16, count: int) -> object:
    for at in range(count):
        pixels[at] = colors[0] >> 3 << 11 | colors[1] >> 2 << 5 | colors[2] >> 3
        colors = ptr8(int(colors) + 3)
    return None


@micropython.viper
def _widen(pixels: ptr16, before: ptr16, colors: ptr8, count: int) -> object:
    for at in range(count):
        pixel = pixels[at]
        if pixel != before[at]:
            colors[3 * at] = 33 * (pixel >> 11) >> 2
            colors[3 * at + 1] = 65 * (pixel >> 5 & 63) >> 4
            colors[3 * at + 2] = 33 * (pixel & 31) >> 2
    return None


@micropython.viper
def _add_up_rgb565(word: int, levels: ptr16, colors: ptr16, size: int, sums: ptr32) -> object:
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
def _add_up_24_bit(at: int, levels: ptr16, colors: ptr8, size: int, sums: ptr32) -> object:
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
