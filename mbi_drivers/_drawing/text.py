"""Draws text in any font and at any scale, on any FrameBuffer.

A glyph is prepared when it first comes into view. For the firmware's FrameBuffer, it becomes a
one-bit picture to blit. For the portable one it becomes a list of dots, because each blit() there
takes 3 ms on a Pico.
"""

from array import array

from .._checks import refusal, whole
from .canvas import FrameBuffer
from .fonts import MONO_HLSB, reader_for

if False:
    from .._contracts import Given
    from .framebuffer_surface import Surface

    # The pen's step; the pixels; how far right of and below the pen they go; and their size.
    Glyph = tuple[int, FrameBuffer | array[int] | None, int, int, int, int]

_CACHE_BYTES = 8192
_GLYPH_BYTES = 112  # about what a glyph takes on a board, besides its pixels
_MOST_DOTS = 250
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
    surface, palette = getattr(canvas, "_fb_surface", None), None  # The portable one has a surface.
    for character in text:
        if x - overhang >= width:
            break
        glyph = glyphs.get(character) or face.load(character, surface is not None)
        step, pixels, right, down, wide, high = glyph
        if isinstance(pixels, FrameBuffer):
            palette = palette or _palette(format, ink)
            canvas.blit(pixels, x + right, y + down, palette[0], palette[1])
        elif pixels and surface:
            _plot(surface, pixels, x + right, y + down, wide, high, ink & surface.top)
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
        return glyph[0] if glyph else self._reader.step(character) * self._scale

    def load(self, character: str, as_dots: bool) -> "Glyph":
        rows, width, height, right, down = self._reader.glyph(character)
        pixels: "FrameBuffer | array[int] | None" = None
        scale, size = self._scale, _GLYPH_BYTES
        if any(rows):
            if scale > 1:
                rows, width, height = _enlarged(rows, width, scale), width * scale, height * scale
            dots = _dots(rows, width) if as_dots and width | height < 256 else None
            pixels = dots or FrameBuffer(rows, width, height, MONO_HLSB)
            size += 2 * len(dots) if dots else len(rows)
        if self._bytes + size > _CACHE_BYTES:
            self.glyphs.clear()
            self._bytes = 0
        self._bytes += size
        glyph = self.step(character), pixels, right * scale, down * scale, width, height
        self.glyphs[character] = glyph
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


def _enlarged(rows: bytearray, width: int, scale: int) -> bytearray:
    pitch, new_pitch = (width + 7) // 8, (width * scale + 7) // 8
    block, result = (1 << scale) - 1, bytearray()
    for start in range(0, len(rows), pitch):
        bits = 0
        for x in range(width):
            bits = bits << scale | (block if rows[start + (x >> 3)] << (x & 7) & 0x80 else 0)
        result.extend((bits << (8 * new_pitch - width * scale)).to_bytes(new_pitch, "big") * scale)
    return result


def _dots(rows: bytearray, width: int) -> "array[int] | None":
    """Each lit pixel as `y << 8 | x`; or None if there are so many that blit() is quicker."""
    dots, pitch = array("H"), (width + 7) // 8
    for at, byte in enumerate(rows):
        dot = at // pitch << 8 | at % pitch * 8
        while byte & 0xFF:
            if byte & 0x80 and dot & 0xFF < width:
                dots.append(dot)
            byte, dot = byte << 1, dot + 1
        if len(dots) > _MOST_DOTS:
            return None
    return dots


def _plot(
    surface: "Surface", dots: "array[int]", x: int, y: int, wide: int, high: int, ink: int
) -> None:
    cells, width, height = surface.cells, surface.width, surface.height
    origin, gap = y * surface.stride + x, surface.stride - 256
    if 0 <= x <= width - wide and 0 <= y <= height - high:
        for dot in dots:
            cells[origin + dot + (dot >> 8) * gap] = ink
    else:
        for dot in dots:
            if 0 <= x + (dot & 0xFF) < width and 0 <= y + (dot >> 8) < height:
                cells[origin + dot + (dot >> 8) * gap] = ink


def _palette(format: int, ink: int) -> "tuple[int, FrameBuffer]":
    """A key and a palette with which blit() draws only a glyph's lit pixels."""
    palette = FrameBuffer(bytearray(4), 2, 1, format)
    palette.pixel(1, 0, ink)
    key = 0 if palette.pixel(1, 0) else 1  # blit() compares the key with the palette's colours.
    palette.pixel(0, 0, key)
    return key, palette
