"""The plain packer, to read first. The viper and ulab packers give the same bytes."""

if False:
    from array import array
    from collections.abc import Sequence

    from .._contracts import Packer, Pixels, Shape


class PortablePacker:
    def __init__(self, colors: "Pixels", shape: "Shape", levels: "array[int]") -> None:
        self._colors, self.shape, self._levels = colors, shape, levels
        self._wide = len(levels) == 256
        self._no_led = len(colors) // (2 + self._wide) - 1
        # Each level is spread out into one long int, which has a sample for each plane.
        self._spread, samples = [], bytearray(shape.bits * shape.sample_bytes)
        for level in levels:
            for plane in range(shape.bits):
                samples[plane * shape.sample_bytes] = level >> plane & 1 ^ shape.inverted
            self._spread.append(int.from_bytes(samples, "little"))

    def pack(self, out: bytearray) -> None:
        shape, spread, sources = self.shape, self._spread, self.shape.sources
        size, source = shape.sample_bytes, 0
        offsets = [at * shape.stride + byte for at in range(shape.bits) for byte in range(size)]
        for row in range(shape.rows):
            for clock in range(shape.clocks):
                entries = self._entries(sources[source]) + self._entries(sources[source + 1])
                source += 2
                samples = 0
                for entry, place in zip(entries, shape.places):
                    if place is not None:
                        samples |= spread[entry] << place
                start = row * shape.bits * shape.stride + clock * size
                for offset, byte in zip(offsets, samples.to_bytes(len(offsets), "little")):
                    out[start + offset] = byte

    def totals(self, just_packed: bool) -> "Sequence[int]":
        sums = [0, 0, 0]
        for pixel in range(self._no_led):
            for color, entry in enumerate(self._entries(pixel)):
                sums[color] += self._levels[entry]
        return sums

    def for_24_bit(self, colors: bytearray, levels: "array[int]") -> "Packer":
        return PortablePacker(colors, self.shape, levels)

    @staticmethod
    def narrow(colors: bytearray, pixels: "Pixels", count: int) -> None:
        for pixel in range(count):
            green = colors[3 * pixel + 1] >> 2
            pixels[2 * pixel] = green << 5 & 255 | colors[3 * pixel + 2] >> 3
            pixels[2 * pixel + 1] = colors[3 * pixel] & 0xF8 | green >> 3

    @staticmethod
    def widen(pixels: "Pixels", before: bytearray, colors: bytearray, count: int) -> None:
        for pixel in range(count):
            low, high = pixels[2 * pixel], pixels[2 * pixel + 1]
            if low != before[2 * pixel] or high != before[2 * pixel + 1]:
                colors[3 * pixel] = 33 * (high >> 3) >> 2
                colors[3 * pixel + 1] = 65 * ((high & 7) << 3 | low >> 5) >> 4
                colors[3 * pixel + 2] = 33 * (low & 31) >> 2

    def _entries(self, pixel: int) -> "tuple[int, int, int]":
        """The indices into the levels for a pixel's red, green and blue."""
        colors = self._colors
        if pixel == self._no_led:
            return 0, 0, 0
        if self._wide:
            return colors[3 * pixel], colors[3 * pixel + 1], colors[3 * pixel + 2]
        both = colors[2 * pixel] | colors[2 * pixel + 1] << 8
        return both >> 11, 32 + (both >> 5 & 63), both & 31
