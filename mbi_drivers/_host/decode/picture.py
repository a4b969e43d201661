"""Prints and saves the picture of a panel."""

import os
import shutil
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from .. import CommandError

Colour = tuple[int, ...]
Rows = Sequence[Sequence[Colour]]

SCALE = 8  # of the saved image
_LETTERS = ".RGYBMCW"  # by which of red, green and blue are strong


def print_picture(rows: Rows) -> None:
    plain = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
    has_blocks = (sys.stdout.encoding or "").lower().startswith("utf")
    if plain or not has_blocks or not sys.stdout.isatty():
        print("\n".join("".join(map(_letter, row)) for row in rows))
    else:
        print("\n".join(_coloured(rows, shutil.get_terminal_size().columns)))


def check_image_name(path: Path) -> None:
    """Before the long work, not after it."""
    from PIL import Image

    if Image.registered_extensions().get(path.suffix.lower()) not in Image.SAVE:
        raise CommandError(f"--image takes a name that ends in .png, .bmp or the like, not {path}")
    if not path.parent.is_dir():
        raise CommandError(f"cannot write {path}: there is no folder {path.parent}")


def save_picture(rows: Rows, path: Path) -> None:
    from PIL import Image

    size = len(rows[0]), len(rows)
    image = Image.frombytes("RGB", size, bytes(part for row in rows for led in row for part in led))
    try:
        image.resize((size[0] * SCALE, size[1] * SCALE), Image.Resampling.NEAREST).save(path)
    except (OSError, ValueError) as error:
        raise CommandError(f"cannot write {path}: {getattr(error, 'strerror', None) or error}")


def _letter(colour: Colour) -> str:
    top = max(colour)
    letter = _LETTERS[sum(1 << at for at, part in enumerate(colour) if 2 * part > top)]
    return letter if top > 127 else letter.lower()


def _coloured(rows: Rows, columns: int) -> Iterator[str]:
    """Two rows to a line, which makes the pixels square."""
    rows = [*rows, [(0, 0, 0)] * len(rows[0])]
    for left in range(0, len(rows[0]), columns):
        for upper, lower in zip(rows[::2], rows[1::2]):
            pairs = list(zip(upper, lower))[left : left + columns]
            cells = (f"\x1b[38;{_ink(top)};48;{_ink(bottom)}m▀" for top, bottom in pairs)
            yield "".join(cells) + "\x1b[0m"


def _ink(colour: Colour) -> str:
    if os.environ.get("COLORTERM") in ("truecolor", "24bit"):
        return ";".join(map(str, (2, *colour)))
    red, green, blue = (max(0, round((part - 55) / 40)) for part in colour)
    return f"5;{16 + 36 * red + 6 * green + blue}"
