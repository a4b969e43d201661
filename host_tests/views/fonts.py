"""Fonts of each kind, made from {character: rows of "." and "#"}. MicroPython runs this too."""

import random
from collections import namedtuple

Glyph = namedtuple("Glyph", "bitmap tile_index width height dx dy shift_x shift_y")


def random_art(height, widths):
    """A glyph of each width, for the letters from "a" on."""
    return {
        chr(97 + at): ["".join([random.choice(".#") for _ in range(width)]) for _ in range(height)]
        for at, width in enumerate(widths)
    }


def dots(rows):
    return [(x, y) for y, row in enumerate(rows) for x, mark in enumerate(row) if mark == "#"]


def packed(rows, low_bit_first=False):
    pitch = (len(rows[0]) + 7) // 8
    data = bytearray(pitch * len(rows))
    for x, y in dots(rows):
        data[y * pitch + x // 8] |= 1 << x % 8 if low_bit_first else 0x80 >> x % 8
    return bytes(data)


class FontToPy:
    """`asked` counts the glyphs that were looked up."""

    def __init__(self, art, reverse=False, hmap=True):
        self._art, self.asked = art, 0
        self.height = lambda: len(art["a"])
        self.reverse, self.hmap = lambda: reverse, lambda: hmap

    def get_ch(self, character):
        self.asked += 1
        rows = self._art[character]
        return memoryview(packed(rows, self.reverse())), len(rows), len(rows[0])


class Bitmap:
    def __init__(self, rows):
        self.width, self.height, self._marks = len(rows[0]), len(rows), "".join(rows)

    def __getitem__(self, at):
        return int(self._marks[at] == "#")


class BitmapFont:
    """As adafruit_bitmap_font gives one. `places` has each glyph's dx, dy and step."""

    def __init__(self, art, places, ascent):
        self._art, self._places, self.ascent = art, places, ascent

    def get_bounding_box(self):
        return max([len(rows[0]) for rows in self._art.values()]), self.ascent + 2, -2, -2

    def get_glyph(self, code):
        rows = self._art.get(chr(code))
        if rows:
            return Glyph(
                Bitmap(rows), 0, len(rows[0]), len(rows), *(self._places[chr(code)] + (0,))
            )
        return None
