"""The shipped font is the one drawn in tools/font.txt."""

import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest

from mbi_drivers._drawing.framebuffer import GS8, FrameBuffer

tool = SimpleNamespace(**runpy.run_path(str(Path(__file__).parents[2] / "tools" / "make_font.py")))
GLYPHS = tool.read_glyphs(tool.SOURCE.read_text("utf-8"))


def test_the_module_is_up_to_date():
    assert tool.TARGET.read_text() == tool.encode(GLYPHS), "run python tools/make_font.py"


def test_every_printable_character_has_a_glyph_of_its_own():
    assert list(GLYPHS) == [*map(chr, range(32, 127)), "▒"]
    assert len({tuple(rows) for rows in GLYPHS.values()}) == len(GLYPHS)


def test_text_draws_the_art_in_cells_of_eight():
    width = 8 * len(GLYPHS)
    canvas = FrameBuffer(bytearray(width * 8), width, 8, GS8)
    canvas.text(bytes(range(32, 128)), 0, 0)
    for y in range(8):
        drawn = "".join(".#"[canvas.pixel(x, y)] for x in range(width))
        assert drawn == "".join(rows[y] + "." for rows in GLYPHS.values())


def test_a_glyph_of_the_wrong_size_is_named():
    with pytest.raises(ValueError, match="'A' must be 7 x 8"):
        tool.read_glyphs("title\n\n[A]\n" + "..#..\n" * 8)
