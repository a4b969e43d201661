"""Text in cells of 8 x 8."""

from .framebuffer_font import DOTS, STARTS

if False:
    from .framebuffer_types import Cells


def write(
    cells: "Cells",
    width: int,
    height: int,
    stride: int,
    text: "str | bytes",
    x: int,
    y: int,
    ink: int,
) -> None:
    if isinstance(text, str):
        text = text.encode()
    elif not isinstance(text, bytes):
        raise TypeError("text must be a str, not %s" % type(text).__name__)
    text = text.split(b"\0")[0]
    # A dot is 64 + 8 * row + column, which keeps the font's source printable.
    top, gap, whole_rows = y - 8, stride - 8, 0 <= y <= height - 8
    for cell in range(max(0, -x // 8), min(len(text), (width - x + 7) // 8)):
        code, left = text[cell], x + 8 * cell
        glyph = code - 32 if 32 <= code < 127 else 95
        dots, origin = DOTS[STARTS[glyph] : STARTS[glyph + 1]], top * stride + left
        if whole_rows and 0 <= left <= width - 8:
            for dot in dots:
                cells[origin + dot + (dot >> 3) * gap] = ink
        else:
            for dot in dots:
                if 0 <= left + (dot & 7) < width and 0 <= top + (dot >> 3) < height:
                    cells[origin + dot + (dot >> 3) * gap] = ink
