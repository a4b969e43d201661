"""Turns font.txt into the module that the portable FrameBuffer draws text from."""

from itertools import accumulate
from pathlib import Path
from textwrap import wrap

SOURCE = Path(__file__).with_name("font.txt")
TARGET = Path(__file__).parents[1] / "mbi_drivers" / "_drawing" / "framebuffer_font.py"
WIDTH, HEIGHT = 7, 8
PITCH = WIDTH + 2


def read_glyphs(art: str) -> dict[str, list[str]]:
    """Each character's rows. A band of the art is a line of [c] labels over HEIGHT rows."""
    glyphs = {}
    for band in art.strip().split("\n\n")[1:]:
        labels, *lines = band.splitlines()
        for left in range(0, len(labels), PITCH):
            character = labels[left + 1]
            rows = [line[left : left + WIDTH] for line in lines]
            if len(rows) != HEIGHT or any(len(row) != WIDTH or row.strip(".#") for row in rows):
                raise ValueError(f"{character!r} must be {WIDTH} x {HEIGHT} of '.' and '#'")
            glyphs[character] = rows
    return glyphs


def encode(glyphs: dict[str, list[str]]) -> str:
    """A list of each glyph's lit dots, which a board draws faster than it can test bits."""
    dots = [
        bytes(64 + 8 * y + x for y in range(HEIGHT) for x in range(WIDTH) if rows[y][x] == "#")
        for rows in glyphs.values()
    ]
    starts = ", ".join(map(str, accumulate(map(len, dots), initial=0)))
    joined = b"".join(dots)
    lines = [
        '"""Made by tools/make_font.py from tools/font.txt."""',
        "",
        "# fmt: off",
        "DOTS = (",
        *(f"    {joined[at : at + 80]!r}" for at in range(0, len(joined), 80)),
        ")",
        "STARTS = (",
        *(f"    {line}" for line in wrap(starts, 92)),
        ")",
    ]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    TARGET.write_text(encode(read_glyphs(SOURCE.read_text("utf-8"))), newline="\n")
