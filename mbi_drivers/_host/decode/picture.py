"""Saves the picture of a panel."""

from pathlib import Path

from .. import CommandError
from ..view.picture import Rows

SCALE = 8


def check_image_name(path: Path) -> None:
    """Refuse a bad name now, rather than after a long capture has been decoded."""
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
