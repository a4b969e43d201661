"""`mbi-drivers picture`: turn an image or an animation into the file that `Picture` plays.

`_views/netpbm.py` describes the format, which every later release must go on reading.
"""

import argparse
import math
import re
import warnings
from collections.abc import Iterator
from pathlib import Path

from PIL import Image, ImageOps, ImageSequence, UnidentifiedImageError

from . import CommandError

LONGEST_SIDE = 1024
MOST_FRAMES = 2000
MOST_BYTES = 16 * 1024 * 1024
MOST_PIXELS = 64_000_000  # in one frame of the source
MOST_PIXELS_IN_ALL = 500_000_000
DEFAULT_MS = 100
SHORTEST_MS = 11  # Browsers play shorter times as DEFAULT_MS, and GIFs are made for browsers.

Size = tuple[int, int]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("source", type=Path, metavar="IN", help="an image or animation: GIF, PNG, JPEG, WebP...")
    add("target", type=Path, metavar="OUT", help="the file to write, such as cat.ppm")
    add("--size", type=size, metavar="WxH", help="the display's size (default: the image's)")
    add("--gray", action="store_true", help="for a Matrix (default if OUT ends in .pgm)")
    parser.epilog = (
        f"Limits: IN may have {MOST_FRAMES} frames of {MOST_PIXELS // 10**6} million pixels, and "
        f"{MOST_PIXELS_IN_ALL // 10**6} million in all. OUT may take {MOST_BYTES >> 20} MB."
    )


def size(text: str) -> Size:
    match = re.fullmatch(r"(\d{1,9}) *[xX×*] *(\d{1,9})", text.strip())
    if not match or not all(1 <= int(side) <= LONGEST_SIDE for side in match.groups()):
        raise argparse.ArgumentTypeError(
            f"give a width and a height from 1 to {LONGEST_SIDE}, such as 64x32, not {text!r}"
        )
    return int(match[1]), int(match[2])


def main(arguments: argparse.Namespace) -> int:
    source, target = arguments.source, arguments.target
    if target.suffix.lower() in Image.registered_extensions().keys() - {".ppm", ".pgm", ".pnm"}:
        raise CommandError(f"OUT is a Netpbm file: call it {target.stem}.ppm, or .pgm for gray")
    if source.resolve() == target.resolve():
        raise CommandError("IN and OUT are the same file: give OUT another name")
    gray = arguments.gray or target.suffix.lower() == ".pgm"
    (width, height), frames = convert(source, arguments.size, gray)
    data = b"".join(frames)
    write(target, data)
    count = "1 frame" if len(frames) == 1 else f"{len(frames)} frames"
    kind = "gray" if gray else "colour"
    print(f"{target}: {count} of {width} x {height} in {kind}, {len(data) / 1024:.1f} KB of flash")
    return 0


def convert(source: Path, wanted: Size | None, gray: bool) -> tuple[Size, list[bytes]]:
    """The frames' size, and each frame with its header."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Our own limit is below the one that Pillow warns of.
            with Image.open(source) as image:
                count = count_frames(image)
                canvas = wanted or own_size(image)
                check_output(canvas, count, gray)
                block = block_size(image, count, canvas) if wanted else 1
                return canvas, [
                    encode(fitted(frame, canvas, block), milliseconds, gray)
                    for frame, milliseconds in frames_of(image, count)
                ]
    except CommandError:
        raise
    except Image.DecompressionBombError:
        raise too_large() from None
    except UnidentifiedImageError:
        raise CommandError(f"{source} is damaged, or is no image that Pillow opens") from None
    except Exception as error:  # Pillow's decoders raise many kinds of error for a damaged file.
        if isinstance(error, OSError) and error.filename:
            raise CommandError(f"cannot read {source}: {error.strerror}") from None
        raise CommandError(f"{source} is damaged: {error}") from None


def count_frames(image: Image.Image) -> int:
    # The further frames of these formats are a camera's previews and an editor's layers.
    count = 1 if image.format in ("MPO", "PSD") else getattr(image, "n_frames", 1)
    pixels = image.width * image.height
    if pixels > MOST_PIXELS or pixels * count > MOST_PIXELS_IN_ALL:
        raise too_large()
    if count > MOST_FRAMES:
        raise CommandError(f"IN has {count} frames, and the limit is {MOST_FRAMES}: shorten it")
    return count


def too_large() -> CommandError:
    return CommandError(
        f"IN is too large: the limit is {MOST_PIXELS // 10**6} million pixels a frame, "
        f"and {MOST_PIXELS_IN_ALL // 10**6} million in all. Shrink or shorten it first."
    )


def own_size(image: Image.Image) -> Size:
    if max(image.size) > LONGEST_SIDE:
        raise CommandError(
            f"IN is {image.width} x {image.height}: give the display's size, such as --size 64x32"
        )
    return ImageOps.exif_transpose(image).size


def check_output(canvas: Size, count: int, gray: bool) -> None:
    total = count * (canvas[0] * canvas[1] * (1 if gray else 3) + 40)
    if total > MOST_BYTES:
        raise CommandError(
            f"OUT would take {total / 2**20:.1f} MB, and the limit is {MOST_BYTES >> 20}: "
            "give a smaller --size, or shorten IN"
        )


def frames_of(image: Image.Image, count: int) -> Iterator[tuple[Image.Image, int]]:
    """Each frame upright and on black, with its milliseconds."""
    for _, frame in zip(range(count), ImageSequence.Iterator(image)):
        if frame.width * frame.height > MOST_PIXELS:
            raise too_large()
        upright = ImageOps.exif_transpose(frame)
        if upright.mode.startswith("I"):  # convert() would clip 16-bit gray, not scale it.
            upright = upright.convert("I").point(lambda value: value / 257 + 0.5).convert("L")
        colors = upright.convert("RGBA")
        flat = Image.new("RGB", colors.size)
        flat.paste(colors, mask=colors)
        milliseconds = round(frame.info.get("duration") or 0)
        yield flat, milliseconds if milliseconds >= SHORTEST_MS else DEFAULT_MS


def block_size(image: Image.Image, count: int, canvas: Size) -> int:
    """The side of one pixel of pixel art that was saved enlarged. It is 1 for any other image."""
    blocks = None
    for frame, _ in frames_of(image, count):
        width, height = frame.size
        if blocks is None:
            # Only a grid that fits on the canvas can be kept sharp.
            smallest = max(2, math.ceil(width / canvas[0]), math.ceil(height / canvas[1]))
            blocks = list(range(smallest, math.gcd(width, height) + 1))
        if not frame.getcolors(256):
            return 1
        blocks = [block for block in blocks if is_made_of(block, frame)]
        if not blocks:
            return 1
    return max(blocks or [1])


def is_made_of(block: int, frame: Image.Image) -> bool:
    if frame.width % block or frame.height % block:
        return False
    return frame.reduce(block).resize(frame.size, Image.Resampling.NEAREST) == frame


def fitted(frame: Image.Image, canvas: Size, block: int) -> Image.Image:
    """The frame in its own proportions, in the middle of a black canvas."""
    frame = frame.reduce(block)
    factor = min(canvas[0] / frame.width, canvas[1] / frame.height)
    if factor >= 1:  # A whole factor keeps every pixel square and sharp.
        factor, method = int(factor), Image.Resampling.NEAREST
    else:
        method = Image.Resampling.BOX
    width, height = (max(1, round(side * factor)) for side in frame.size)
    result = Image.new("RGB", canvas)
    corner = (canvas[0] - width) // 2, (canvas[1] - height) // 2
    result.paste(frame.resize((width, height), method), corner)
    return result


def encode(frame: Image.Image, milliseconds: int, gray: bool) -> bytes:
    kind, pixels = ("P5", frame.convert("L")) if gray else ("P6", frame)
    header = f"{kind}\n# duration_ms {milliseconds}\n{frame.width} {frame.height}\n255\n"
    return header.encode() + pixels.tobytes()


def write(target: Path, data: bytes) -> None:
    """Write all of the file or none of it: a board's drive is easily filled."""
    partial = target.parent / f"{target.name}.part"
    try:
        try:
            partial.write_bytes(data)
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise CommandError(f"cannot write {target}: {error.strerror}") from None
