"""Draws a frame as an image: round LEDs and seven-segment digits on a dark board."""

from functools import cache, lru_cache

from PIL import Image, ImageDraw, ImageFilter, ImageFont

from .picture import Colour, Frame, Picture

_CELL = 14
_MARGIN = 14
_LABEL_HEIGHT = 20
_GAP = 8
_LEDS_ACROSS = 64
_DIGITS_ACROSS = 16
_BOARD = (14, 16, 20)
_UNLIT = (34, 37, 43)
_INK = (150, 158, 170)
_OVERSAMPLE = 4

_DIGIT_SIZE = (56, 70)
# The middle line of each segment, and the centre of each dot, in a digit's tile.
_BARS = {
    "a": (8, 7, 36, 7),
    "b": (36, 7, 36, 35),
    "c": (36, 35, 36, 63),
    "d": (8, 63, 36, 63),
    "e": (8, 35, 8, 63),
    "f": (8, 7, 8, 35),
    "g": (8, 35, 36, 35),
}
_DOTS = {".": [(48, 63)], ":": [(50, 23), (50, 47)]}
_HALF_WIDTH = 3.5


def draw(frame: Frame, size: tuple[int, int] | None = None, labels: bool = False) -> Image.Image:
    """With no labels it uses no font, which might differ from one computer to the next."""
    image = Image.new("RGB", size or measure(frame, labels), _BOARD)
    top = _MARGIN
    for picture in frame:
        if labels:
            ImageDraw.Draw(image).text((_MARGIN + 3, top), picture.label, _INK, _font())
            top += _LABEL_HEIGHT
        for row in _tiles(picture):
            for column, tile in enumerate(row):
                image.paste(tile, (_MARGIN + column * tile.width, top))
            top += row[0].height
        top += _GAP
    return image


def measure(frame: Frame, labels: bool) -> tuple[int, int]:
    width = height = 0
    for picture in frame:
        rows = _tiles(picture)
        width = max(width, len(rows[0]) * rows[0][0].width)
        height += len(rows) * rows[0][0].height + _GAP
        if labels:
            width = max(width, round(_font().getlength(picture.label)) + 6)
            height += _LABEL_HEIGHT
    return width + 2 * _MARGIN, height - _GAP + 2 * _MARGIN


@cache
def _font() -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    return ImageFont.load_default(12)


def _tiles(picture: Picture) -> list[list[Image.Image]]:
    if picture.segments:
        row, across = [_digit(picture.segments, digit) for digit in picture.rows], _DIGITS_ACROSS
    elif len(picture.rows) == 1:
        row, across = list(map(_led, picture.rows[0])), _LEDS_ACROSS
    else:
        return [list(map(_led, row)) for row in picture.rows]
    return [row[left : left + across] for left in range(0, len(row), across)]


def _reduced(mask: Image.Image) -> Image.Image:
    # Few shades at the rim keep a GIF small.
    return mask.reduce(_OVERSAMPLE).point(lambda shade: round(shade / 51) * 51)


@cache
def _disc(radius: float, blur: float, opacity: float) -> Image.Image:
    size = _CELL * _OVERSAMPLE
    near, far = size * (0.5 - radius), size * (0.5 + radius) - 1
    mask = Image.new("L", (size, size))
    ImageDraw.Draw(mask).ellipse((near, near, far, far), fill=round(255 * opacity))
    return _reduced(mask.filter(ImageFilter.GaussianBlur(size * blur)))


@lru_cache(maxsize=4096)
def _led(colour: Colour) -> Image.Image:
    tile = Image.new("RGB", (_CELL, _CELL), _BOARD)
    tile.paste(tuple(map(max, colour, _BOARD)), mask=_disc(0.42, 0.06, 0.35))
    tile.paste(tuple(map(max, colour, _UNLIT)), mask=_disc(0.31, 0, 1))
    return tile


@cache
def _segment(name: str) -> Image.Image:
    mask = Image.new("L", (_DIGIT_SIZE[0] * _OVERSAMPLE, _DIGIT_SIZE[1] * _OVERSAMPLE))
    pen, half = ImageDraw.Draw(mask), _HALF_WIDTH
    for x, y in _DOTS.get(name, ()):
        box = x - half, y - half, x + half, y + half
        pen.ellipse([_OVERSAMPLE * each for each in box], fill=255)
    if name in _BARS:
        left, top, right, bottom = _BARS[name]
        length = right - left + bottom - top
        # A bar with pointed ends, which stop just short of its neighbours.
        outline = [(1, 0), (1 + half, -half), (length - 1 - half, -half)]
        outline += [(length - along, -aside) for along, aside in outline]
        corners = outline if top == bottom else [(x, y) for y, x in outline]
        pen.polygon([(_OVERSAMPLE * (left + x), _OVERSAMPLE * (top + y)) for x, y in corners], 255)
    return _reduced(mask)


@lru_cache(maxsize=1024)
def _digit(segments: str, colours: tuple[Colour, ...]) -> Image.Image:
    tile = Image.new("RGB", _DIGIT_SIZE, _BOARD)
    for name, colour in zip(segments, colours):
        tile.paste(tuple(map(max, colour, _UNLIT)), mask=_segment(name))
    return tile
