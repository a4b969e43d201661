"""Saves frames as an animated GIF."""

from functools import lru_cache
from pathlib import Path

from PIL import Image, ImageDraw, ImageFilter, ImageFont

from .camera import FRAME_MS, Colour, Frame, Picture

_CELL = 14
_MARGIN = 14
_LABEL_HEIGHT = 20
_GAP = 8
_LEDS_ACROSS = 64
_BOARD = (14, 16, 20)
_UNLIT = (34, 37, 43)
_INK = (150, 158, 170)
_OVERSAMPLE = 4
_PALETTE_SAMPLES = 12


@lru_cache(maxsize=None)
def _disc(radius: float, blur: float, opacity: float) -> Image.Image:
    size = _CELL * _OVERSAMPLE
    near, far = size * (0.5 - radius), size * (0.5 + radius) - 1
    mask = Image.new("L", (size, size))
    ImageDraw.Draw(mask).ellipse((near, near, far, far), fill=round(255 * opacity))
    smooth = mask.filter(ImageFilter.GaussianBlur(size * blur)).reduce(_OVERSAMPLE)
    # Few shades at the rim keep the file small.
    return smooth.point(lambda shade: round(shade / 51) * 51)


@lru_cache(maxsize=4096)
def _led(colour: Colour) -> Image.Image:
    tile = Image.new("RGB", (_CELL, _CELL), _BOARD)
    tile.paste(tuple(map(max, colour, _BOARD)), mask=_disc(0.42, 0.06, 0.35))
    tile.paste(tuple(map(max, colour, _UNLIT)), mask=_disc(0.31, 0, 1))
    return tile


def _wrapped(picture: Picture) -> list[tuple[Colour, ...]]:
    if len(picture.rows) > 1:
        return list(picture.rows)
    (row,) = picture.rows
    return [row[left : left + _LEDS_ACROSS] for left in range(0, len(row), _LEDS_ACROSS)]


class GifRecorder:
    """Keeps each distinct frame, and draws them all in save()."""

    def __init__(self) -> None:
        self._frames: list[Frame] = []
        self._durations_ms: list[int] = []
        self._font = ImageFont.load_default(12)

    def show(self, frame: Frame, seconds: float) -> None:
        if seconds < 1.5 * FRAME_MS / 1000:
            return  # the program's start-up, which would blink each time the GIF loops
        # A GIF's delay field holds 655 s.
        if self._frames and frame == self._frames[-1] and self._durations_ms[-1] < 600_000:
            self._durations_ms[-1] += FRAME_MS
        elif frame:
            self._frames.append(frame)
            self._durations_ms.append(FRAME_MS)

    def save(self, path: Path) -> bool:
        """False if there was nothing to save."""
        if not self._frames:
            return False
        widths, heights = zip(*map(self._measure, self._frames))
        size = max(widths), max(heights)
        # One palette for all frames: what stands still then costs nothing and does not shimmer.
        samples = self._frames[:: -(-len(self._frames) // _PALETTE_SAMPLES)]
        sheet = Image.new("RGB", (size[0], size[1] * len(samples)))
        for index, frame in enumerate(samples):
            sheet.paste(self._draw(frame, size), (0, index * size[1]))
        palette = sheet.quantize(255, Image.Quantize.MAXCOVERAGE)
        images = (
            self._draw(frame, size).quantize(palette=palette, dither=Image.Dither.NONE)
            for frame in self._frames
        )
        durations = self._durations_ms if len(self._frames) > 1 else self._durations_ms[0]
        next(images).save(
            path, "GIF", save_all=True, append_images=images, duration=durations, loop=0
        )
        return True

    def _measure(self, frame: Frame) -> tuple[int, int]:
        width = height = 0
        for picture in frame:
            rows = _wrapped(picture)
            width = max(width, len(rows[0]) * _CELL, round(self._font.getlength(picture.label)) + 6)
            height += _LABEL_HEIGHT + len(rows) * _CELL + _GAP
        return width + 2 * _MARGIN, height - _GAP + 2 * _MARGIN

    def _draw(self, frame: Frame, size: tuple[int, int]) -> Image.Image:
        image = Image.new("RGB", size, _BOARD)
        top = _MARGIN
        for picture in frame:
            ImageDraw.Draw(image).text((_MARGIN + 3, top), picture.label, _INK, self._font)
            top += _LABEL_HEIGHT
            for row in _wrapped(picture):
                for column, colour in enumerate(row):
                    image.paste(_led(colour), (_MARGIN + column * _CELL, top))
                top += _CELL
            top += _GAP
        return image
