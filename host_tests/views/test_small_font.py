"""SMALL_FONT against its source in tools/."""

import runpy
from pathlib import Path

import pytest
from views.fonts import dots
from views.test_text import drawn

from mbi_drivers import SMALL_FONT

TOOL = runpy.run_path(str(Path(__file__).parents[2] / "tools" / "make_small_font.py"))
GLYPHS = TOOL["read_glyphs"](TOOL["SOURCE"].read_text("utf-8"))


def test_the_module_is_made_from_the_source():
    assert TOOL["TARGET"].read_text("utf-8") == TOOL["encode"](GLYPHS)


def test_it_has_ascii_latin_1s_letters_and_the_signs():
    letters = [character for character in map(chr, range(256)) if character.isalpha()]
    assert {*map(chr, range(32, 127)), *letters, "°", "€"} <= set(GLYPHS)


def test_each_glyph_is_drawn_as_in_the_source_and_is_like_no_other():
    for character, rows in GLYPHS.items():
        assert drawn(character, 0, 0, SMALL_FONT) == set(dots(rows))
        assert SMALL_FONT.get_ch(character)[2] == len(rows[0]) + 1
    assert len(set(map(tuple, GLYPHS.values()))) == len(GLYPHS)


def test_digits_are_equally_wide_so_that_a_clock_stands_still():
    assert {SMALL_FONT.get_ch(digit)[2] for digit in "0123456789"} == {5}


def test_a_ragged_glyph_is_refused():
    with pytest.raises(ValueError, match="'a' must be 8 equal rows"):
        TOOL["read_glyphs"]("Title\n\n[a]\n" + "##\n" * 7 + "#\n")
