"""Seeded drawings, for any Python: `play(module, seed, count)` gives a checksum of each.

The fonts differ, so text is judged against blits of the same module's single glyphs.
"""

from array import array

DEPTHS = (1, 16, 4, 1, 1, 2, 8)


class Dice:
    def __init__(self, seed):
        self.state = seed + 1

    def __call__(self, low, high):
        self.state = self.state * 75 % 65537
        return low + self.state % (high - low + 1)


def picture(dice, width, height, format):
    stride = width + dice(0, 1) * dice(0, 5)
    size = ((stride + 7) * (height + 7) * DEPTHS[format] // 8) | 1
    return bytearray(dice(0, 255) for _ in range(size)), width, height, format, stride


def step(dice, module, canvas):
    """A method's name and its arguments."""

    def at(count):
        reach = 300 if dice(0, 9) == 0 else 8
        return [dice(-reach, 16 + reach) for _ in range(count)]

    color = (0, 1, 2, 256, -1, dice(0, 65535))[dice(0, 5)]
    kind = dice(0, 15)
    if kind < 6:
        name = ("fill", "pixel", "hline", "vline", "line", "fill_rect")[kind]
        return name, at((0, 2, 3, 3, 4, 4)[kind]) + [color]
    if kind == 6:
        return "pixel", at(2)
    if kind == 7:
        return "rect", at(4) + [color, dice(0, 1)]
    if kind < 10:
        rest = [dice(0, 1), dice(0, 31)][: dice(0, 2)]
        return "ellipse", at(2) + [dice(-1, 14), dice(1, 14) * dice(0, 3) // 3, color] + rest
    if kind < 13:
        return "poly", [dice(-4, 9), dice(-4, 9), array("h", at(dice(0, 13))), color, dice(0, 2)]
    if kind == 13:
        return "scroll", [dice(-20, 20) // dice(1, 4), dice(-14, 14) // dice(1, 4)]
    format = dice(0, 6)
    source = picture(dice, dice(1, 12), dice(1, 10), format)
    arguments = [(module.FrameBuffer(*source), source, canvas)[dice(0, 2)]]
    arguments += [dice(-8, 12), dice(-8, 10), dice(-1, 1)][: dice(2, 3)]
    if len(arguments) == 4 and arguments[0] is not canvas and DEPTHS[format] < 8 and dice(0, 2):
        palette = picture(dice, 1 << DEPTHS[format], 1, dice(0, 6))
        arguments.append(palette if dice(0, 1) else module.FrameBuffer(*palette))
    return "blit", arguments


def play(module, seed, count):
    dice, results = Dice(seed), []
    made = picture(dice, dice(1, 20), dice(1, 14), seed % 7)
    canvas = module.FrameBuffer(*made)
    for _ in range(count):
        name, arguments = step(dice, module, canvas)
        results.append(
            (
                name,
                getattr(canvas, name)(*arguments),
                int.from_bytes(made[0], "big") % 1_000_000_007,
            )
        )
    return results


def text_is_in_cells(module, seed):
    dice = Dice(seed)
    made = picture(dice, dice(1, 40), dice(1, 14), seed % 7)
    expected = bytearray(made[0])
    text = ("23°C", "Hi, gy|", "a\nb€", "to\0here")[dice(0, 3)]
    x, y, color = dice(-30, 12), dice(-8, 8) * dice(0, 1), dice(0, 300)
    module.FrameBuffer(*made).text(text, x, y, color)
    canvas = module.FrameBuffer(expected, *made[1:])
    for cell, code in enumerate(text.encode().split(b"\0")[0]):
        glyph = module.FrameBuffer(bytearray(64), 8, 8, module.GS8)
        glyph.text(chr(code if 32 <= code < 127 else 127), 0, 0)
        for dot in range(64):
            if glyph.pixel(dot % 8, dot // 8):
                canvas.pixel(x + 8 * cell + dot % 8, y + dot // 8, color)
    return made[0] == expected


def drawn_alike_on_a_bitmap(module, displayio, seed, count):
    """Whether bitmaptools, on a Bitmap, gives the pixels that the loops give on a bytearray."""
    width, height, format = 20, 14, (module.RGB565, module.GS8)[seed & 1]
    buffers = displayio.Bitmap(width, height, 1 << DEPTHS[format]), bytearray(35 * DEPTHS[format])
    canvases = [(Dice(seed), module.FrameBuffer(each, width, height, format)) for each in buffers]
    for _ in range(count):
        for dice, canvas in canvases:
            name, arguments = step(dice, module, canvas)
            getattr(canvas, name)(*arguments)
            canvas.line(dice(0, 19), dice(0, 13), dice(0, 19), dice(0, 13), dice(0, 255))
            radius = dice(0, 9)
            canvas.ellipse(dice(-2, 21), dice(-2, 15), radius, radius, dice(0, 255))
        if bytes(memoryview(buffers[0])) != buffers[1]:
            return False
    return True


def shows_a_bitmap_through_its_palette(module, displayio, seed):
    dice = Dice(seed)
    count = (2, 3, 16, 20, 65536)[seed % 5]
    bitmap = displayio.Bitmap(dice(1, 19), dice(1, 9), count)
    palette = displayio.Palette(count) if count < 256 else None
    inks = [dice(0, 65535) for _ in range(min(count, 20))]
    for index, ink in enumerate(inks if palette else ()):
        palette[index] = ink >> 11 << 19 | (ink >> 5 & 63) << 10 | (ink & 31) << 3
    if palette and seed & 1:
        palette.make_transparent(1)
    left, top, buffer, expected = dice(-3, 6), dice(-3, 3), bytearray(b"u" * 300), [0x7575] * 150
    for y in range(bitmap.height):
        for x in range(bitmap.width):
            index = dice(0, len(inks) - 1)
            bitmap[x, y] = index if palette else inks[index]
            hidden = palette and palette.is_transparent(index)
            if 0 <= left + x < 15 and 0 <= top + y < 10 and not hidden:
                expected[15 * (top + y) + left + x] = inks[index]
    module.FrameBuffer(buffer, 15, 10, module.RGB565).blit(bitmap, left, top, -1, palette)
    return buffer == bytes(array("H", expected))


def blits(module, seed, count):
    """The checksums of sprites of every format, drawn on the two formats that displays have."""
    dice, results = Dice(seed), []
    for turn in range(count):
        format, width, height = (1, 6)[dice(0, 1)], dice(8, 20), dice(6, 14)
        stride = width + dice(0, 1) * 3
        buffer = bytearray(b"u" * (((height - 1) * stride + width) * DEPTHS[format] // 8))
        source, palette = picture(dice, dice(5, 19), dice(5, 11), turn % 7), None
        if DEPTHS[turn % 7] < 8 and dice(0, 3):
            palette = module.FrameBuffer(*picture(dice, 1 << DEPTHS[turn % 7], 1, format))
        key = (-1, 0, 1, palette.pixel(1, 0) if palette else 2)[dice(0, 3)]
        canvas = module.FrameBuffer(buffer, width, height, format, stride)
        canvas.blit(source, dice(-4, 4), dice(-3, 3), key, palette)
        results.append(int.from_bytes(buffer, "big") % 1_000_000_007)
    return results
