"""Draws text in any font and at any scale, on any FrameBuffer.

Each glyph is turned into a one-bit FrameBuffer when it first comes into view, and is then blitted.
"""

from .._checks import refusal, whole
from .canvas import FrameBuffer
from .fonts import MONO_HLSB, reader_for

if False:
    from .._contracts import Given

    # The pixels, or None; how far right of and below the pen they go; and the pen's step.
    Glyph = tuple[FrameBuffer | None, int, int, int]

_CACHE_BYTES = 8192
_GLYPH_BYTES = 112  # about what a glyph takes on a board, besides its pixels
_MOST_FACES = 4
_MOST_BOOKMARKS = 4

_faces: "dict[tuple[int, int], Face]" = {}


def draw(
    canvas: FrameBuffer,
    width: int,
    height: int,
    format: int,
    text: "Given",
    x: int,
    y: int,
    ink: int,
    font: "Given",
    scale: int,
) -> None:
    """Draw `text` with its top left corner at (x, y), and leave its background as it is."""
    text, face = _checked(text), _face(font, scale)
    if type(x) is not int or type(y) is not int:
        x, y = whole("x", x, -(1 << 29), 1 << 29), whole("y", y, -(1 << 29), 1 << 29)
    overhang, glyphs = face.overhang, face.glyphs
    if y - overhang >= height or y + face.height + overhang <= 0:
        return
    if x < -overhang:
        first, skipped = face.skip(text, -overhang - x)
        text, x = text[first:], x + skipped
    # blit() compares its key with the palette's colours, so the background takes any other.
    palette = FrameBuffer(bytearray(4), 2, 1, format)
    palette.pixel(1, 0, ink)
    background = 0 if palette.pixel(1, 0) else 1
    palette.pixel(0, 0, background)
    for character in text:
        if x - overhang >= width:
            break
        pixels, right, down, step = glyphs.get(character) or face.load(character)
        if pixels:
            canvas.blit(pixels, x + right, y + down, background, palette)
        x += step


def width(text: "Given", font: "Given", scale: int) -> int:
    """How far right of `text` the next text would start."""
    return sum(map(_face(font, scale).step, _checked(text)))


class Face:
    """One font at one scale, with the glyphs that were drawn lately."""

    def __init__(self, font: "Given", scale: int) -> None:
        self._reader, self._scale = reader_for(font), scale
        self.height = self._reader.height * scale
        self.overhang = self._reader.overhang * scale
        self.glyphs: "dict[str, Glyph]" = {}
        self._bytes = 0
        self._bookmarks: "dict[str, tuple[int, int]]" = {}

    def step(self, character: str) -> int:
        glyph = self.glyphs.get(character)
        return glyph[3] if glyph else self._reader.step(character) * self._scale

    def load(self, character: str) -> "Glyph":
        pixels, width, height, right, down = self._reader.glyph(character)
        scale = self._scale
        if pixels and scale > 1:
            pixels = _enlarged(pixels, width, height, scale)
        size = _GLYPH_BYTES + width * height * scale * scale // 8
        if self._bytes + size > _CACHE_BYTES:
            self.glyphs.clear()
            self._bytes = 0
        self._bytes += size
        glyph = self.glyphs[character] = pixels, right * scale, down * scale, self.step(character)
        return glyph

    def skip(self, text: str, hidden: int) -> "tuple[int, int]":
        """How many of the first characters fit in `hidden` pixels, and how wide they are.

        It goes on from its last answer for this text, so a scroller pays for one letter at most.
        """
        if text not in self._bookmarks and len(self._bookmarks) >= _MOST_BOOKMARKS:
            self._bookmarks.clear()
        count, width = self._bookmarks.get(text, (0, 0))
        if width > 2 * hidden:  # The start is nearer.
            count = width = 0
        while width > hidden:
            count -= 1
            width -= self.step(text[count])
        for character in text[count:]:
            step = self.step(character)
            if width + step > hidden:
                break
            count, width = count + 1, width + step
        self._bookmarks[text] = count, width
        return count, width


def _face(font: "Given", scale: int) -> Face:
    if type(scale) is not int or not 1 <= scale <= 16:
        scale = whole("scale", scale, 1, 16)
    key = id(font), scale  # The face keeps its font alive, so no other object can get this id.
    face = _faces.get(key)
    if face is None:
        face = Face(font, scale)
        if len(_faces) >= _MOST_FACES:
            _faces.clear()
        _faces[key] = face
    return face


def _checked(text: "Given") -> str:
    if isinstance(text, str):
        return text
    if isinstance(text, bytes):
        return str(text, "utf-8")
    raise refusal("text", text, (), "a str")


def _enlarged(pixels: FrameBuffer, width: int, height: int, scale: int) -> FrameBuffer:
    pitch, block = (width * scale + 7) // 8, (1 << scale) - 1
    rows = bytearray()
    for y in range(height):
        bits = 0
        for x in range(width):
            bits = bits << scale | (block if pixels.pixel(x, y) else 0)
        rows.extend((bits << (8 * pitch - width * scale)).to_bytes(pitch, "big") * scale)
    return FrameBuffer(rows, width * scale, height * scale, MONO_HLSB)
