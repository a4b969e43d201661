"""Reads each kind of font through the same calls.

A reader has the font's `height`, and its `overhang`: how far a glyph may reach out of its place.
`step(character)` is how far the pen moves. `glyph(character)` gives rows of MONO_HLSB pixels,
their width and height, and how far right of and below the pen they go.
"""

from .._checks import refusal
from .canvas import FrameBuffer

if False:
    from .._contracts import Given

    Shape = tuple[bytearray, int, int, int, int]

MONO_HLSB = 3


def reader_for(font: "Given") -> "BuiltIn | FontToPy | CircuitPythonFont":
    if font is None:
        return BuiltIn()
    if hasattr(font, "get_ch"):
        return FontToPy(font)
    if hasattr(font, "get_glyph"):
        return CircuitPythonFont(font)
    raise refusal("font", font, (), "SMALL_FONT, a font-to-py module or a CircuitPython font")


class BuiltIn:
    """The FrameBuffer's own font, which has a cell of 8 x 8 for each byte of UTF-8."""

    height, overhang = 8, 0

    def step(self, character: str) -> int:
        return 8 * len(character.encode())

    def glyph(self, character: str) -> "Shape":
        width = self.step(character)
        rows = bytearray(width)
        FrameBuffer(rows, width, 8, MONO_HLSB).text(character, 0, 0, 1)
        return rows, width, 8, 0, 0


class FontToPy:
    """SMALL_FONT, or a module that font_to_py.py made."""

    overhang = 0

    def __init__(self, font: "Given") -> None:
        if not font.hmap():
            raise ValueError("this font is mapped vertically: make it again with font_to_py.py -x")
        self._font, self.height = font, font.height()

    def step(self, character: str) -> int:
        return self._font.get_ch(character)[2]

    def glyph(self, character: str) -> "Shape":
        rows, height, width = self._font.get_ch(character)
        if self._font.reverse():  # Each byte has its left pixel in the lowest bit.
            rows = [sum([(byte >> bit & 1) << (7 - bit) for bit in range(8)]) for byte in rows]
        return bytearray(rows), width, height, 0, 0


class CircuitPythonFont:
    """terminalio.FONT, or a font from adafruit_bitmap_font. A missing character is a box."""

    def __init__(self, font: "Given") -> None:
        # The firmware's font gives only the first two, and has no baseline.
        width, self.height, _, bottom = (tuple(font.get_bounding_box()) + (0, 0))[:4]
        self._font, self.overhang = font, max(width, self.height)
        self._ascent = getattr(font, "ascent", None) or self.height + bottom
        self._box_width = max(3, self._ascent // 2)

    def step(self, character: str) -> int:
        glyph = self._font.get_glyph(ord(character))
        return glyph.shift_x if glyph else self._box_width + 1

    def glyph(self, character: str) -> "Shape":
        glyph = self._font.get_glyph(ord(character))
        width, height = (glyph.width, glyph.height) if glyph else (self._box_width, self._ascent)
        if not (width and height):
            return bytearray(), 0, 0, 0, 0
        pitch = (width + 7) // 8
        rows = bytearray(pitch * height)
        if not glyph:
            FrameBuffer(rows, width, height, MONO_HLSB).rect(0, 0, width, height, 1)
            return rows, width, height, 0, 0
        bitmap = glyph.bitmap
        row, column = divmod(glyph.tile_index, bitmap.width // width)
        half = 1 << (getattr(bitmap, "bits_per_value", 1) - 1)  # Some fonts have smoothed edges.
        for y in range(height):
            start = (row * height + y) * bitmap.width + column * width
            for x in range(width):
                if bitmap[start + x] >= half:
                    rows[y * pitch + (x >> 3)] |= 0x80 >> (x & 7)
        return rows, width, height, glyph.dx, self._ascent - glyph.dy - height
