"""The package's own proportional font, for displays of eight rows."""

from .small_font_glyphs import CHARACTERS, GLYPHS

_SIZE = 9  # A glyph is its width, and then a byte for each row.


class SmallFont:
    """It has the calls of a font-to-py module, so whatever draws those fonts draws this one."""

    def get_ch(self, character: str) -> "tuple[bytes, int, int]":
        """The rows, the height and the width of a glyph."""
        # find() gives -1 for a missing character, and the last glyph is the box.
        start = CHARACTERS.find(character) % (len(GLYPHS) // _SIZE) * _SIZE
        return GLYPHS[start + 1 : start + _SIZE], 8, GLYPHS[start]

    def height(self) -> int:
        return 8

    def max_width(self) -> int:
        return 6

    def hmap(self) -> bool:
        return True

    def reverse(self) -> bool:
        return False


SMALL_FONT = SmallFont()
