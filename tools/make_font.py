"""Turns font.txt into the file that adafruit_framebuf reads."""

from pathlib import Path

SOURCE = Path(__file__).with_name("font.txt")
TARGET = Path(__file__).parents[1] / "mbi_drivers" / "_scan" / "font7x8.bin"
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


def encode(glyphs: dict[str, list[str]]) -> bytes:
    """The size, then 256 characters of one byte a column, with the top row in bit 0."""
    font = bytearray((WIDTH, HEIGHT))
    for code in range(256):
        rows = glyphs.get(chr(code), glyphs["?"])
        font.extend(
            sum(1 << y for y, row in enumerate(rows) if row[x] == "#") for x in range(WIDTH)
        )
    return bytes(font)


if __name__ == "__main__":
    TARGET.write_bytes(encode(read_glyphs(SOURCE.read_text())))
