"""Glyphs, and the firmware's own font. Its cells have the board's size, but our letters."""

from collections import namedtuple

from mbi_drivers._drawing.small_font import SMALL_FONT
from mbi_drivers._host.run.board import running_board

from .displayio import Bitmap

Glyph = namedtuple("Glyph", "bitmap tile_index width height dx dy shift_x shift_y")
_WIDTH, _HEIGHT, _TOP = 6, 12, 3


class FontProtocol:
    """Libraries name it in their annotations."""


class BuiltinFont:
    def get_bounding_box(self) -> tuple[int, int]:
        return _WIDTH, _HEIGHT

    def get_glyph(self, codepoint: int) -> Glyph | None:
        running_board().tell("terminalio.FONT has the board's cells of 6 x 12, but other letters.")
        if not 32 <= codepoint < 127:
            return None
        rows, height, width = SMALL_FONT.get_ch(chr(codepoint))
        bitmap, pitch = Bitmap(_WIDTH, _HEIGHT, 2), (width + 7) // 8
        for y in range(height):
            for x in range(min(width, _WIDTH)):
                bitmap[x, _TOP + y] = rows[y * pitch] >> 7 - x & 1
        return Glyph(bitmap, 0, _WIDTH, _HEIGHT, 0, 0, _WIDTH, 0)
