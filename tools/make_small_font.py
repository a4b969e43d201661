"""Turns small_font.txt into the module that SMALL_FONT takes its glyphs from."""

from pathlib import Path

SOURCE = Path(__file__).with_name("small_font.txt")
TARGET = Path(__file__).parents[1] / "mbi_drivers" / "_drawing" / "small_font_glyphs.py"
WIDEST, HEIGHT = 5, 8
PITCH = WIDEST + 2


def read_glyphs(art: str) -> dict[str, list[str]]:
    """Each character's rows. A band of the art is a line of [c] labels over HEIGHT rows."""
    glyphs = {}
    for band in art.strip().split("\n\n")[1:]:
        labels, *lines = band.splitlines()
        for left in range(0, len(labels), PITCH):
            character = labels[left + 1]
            rows = [line[left : left + PITCH].rstrip() for line in lines]
            width = min(len(rows[0]), WIDEST)
            if len(rows) != HEIGHT or any(len(row) != width or row.strip(".#") for row in rows):
                raise ValueError(
                    f"{character!r} must be {HEIGHT} equal rows of up to {WIDEST} '.' and '#'"
                )
            glyphs[character] = rows
    return glyphs


def packed(rows: list[str]) -> bytes:
    """The width with its dark column, then a byte for each row, with the left pixel on top."""
    bits = [row.replace(".", "0").replace("#", "1").ljust(8, "0") for row in rows]
    return bytes([len(rows[0]) + 1, *(int(row, 2) for row in bits)])


def encode(glyphs: dict[str, list[str]]) -> str:
    characters = "".join(glyphs)
    lines = [
        '"""Made by tools/make_small_font.py from tools/small_font.txt."""',
        "",
        "# fmt: off",
        "CHARACTERS = (",
        *(f"    {characters[at : at + 64]!r}" for at in range(0, len(characters), 64)),
        ")",
        "GLYPHS = (",
        *(f"    {packed(rows)!r}" for rows in glyphs.values()),
        ")",
    ]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    TARGET.write_text(encode(read_glyphs(SOURCE.read_text("utf-8"))), "utf-8", newline="\n")
