"""The twin of `framebuffer_blit`'s loop, in steps that each work on a whole array."""

from ulab import numpy as np

if False:
    from typing import Any, Callable, Sequence

    from .framebuffer_surface import Surface

    Array = Any

# A build can leave these out. The ImportError then picks the loop.
if not all(hasattr(np, name) for name in ("bitwise_and", "right_shift", "vectorize")):
    raise ImportError("this ulab lacks functions")

_BAND = 1024  # pixels at a time, so that each new array finds room in a crowded heap


def blit(
    target: "Surface",
    source: "Surface",
    x: int,
    y: int,
    part: "tuple[int, int, int, int]",
    key: int,
    colors: "Sequence[int] | None",
    convert: "Callable[[int], int] | None",
) -> None:
    """Draw the `part` (left, top, right, bottom) of a source whose corner is at (x, y)."""
    left, top, right, bottom = part
    rows = max(_BAND // (right - left), 1)
    for first in range(top, bottom, rows):
        last = min(first + rows, bottom)
        pixels = _pixels(source, left, first, right, last)
        if colors is not None:
            pixels = _through(colors, pixels, source.depth)
        elif convert:
            pixels = _converted(convert, pixels, source.depth)
        _draw(target, x + left, y + first, pixels, key)


def highest(source: "Surface", left: int, top: int, right: int, bottom: int) -> int:
    rows = max(_BAND // (right - left), 1)
    bands = [(first, min(first + rows, bottom)) for first in range(top, bottom, rows)]
    return max([int(np.max(_pixels(source, left, first, right, last))) for first, last in bands])


def _draw(target: "Surface", x: int, y: int, pixels: "Array", key: int) -> None:
    """It clears and then adds, because ulab assigns to a slice by way of floats."""
    height, width = pixels.shape
    if len(target.bytes) * 8 < (y + height) * target.stride * target.depth:
        # The buffer ends before its last row does, so it is not a rectangle.
        for row in range(height):
            start = (y + row) * target.stride + x
            _add(_array(target.cells[start : start + width], target.depth), pixels[row], key)
    else:
        _add(_rows(target, y, y + height, target.stride)[:, x : x + width], pixels, key)


def _add(under: "Array", pixels: "Array", key: int) -> None:
    if 0 <= key <= 0xFFFF:
        under *= pixels == _word(key)
        under += pixels * (pixels != _word(key)) if key else pixels
    else:
        under *= 0
        under += pixels


def _through(colors: "Sequence[int]", pixels: "Array", depth: int) -> "Array":
    if depth > 1 and len(colors) > 2:
        return np.vectorize(dict(enumerate(colors)).get, otypes=np.uint16)(pixels)
    # With two colours, arithmetic takes a tenth of the time of a look-up.
    pixels = pixels * _word(colors[len(colors) > 1] - colors[0])
    if colors[0]:
        pixels += _word(colors[0])
    return pixels


def _converted(convert: "Callable[[int], int]", pixels: "Array", depth: int) -> "Array":
    # Two colours tell RGB565 and its byte-swapped form, as in a GIF, from the other colour spaces.
    tried = convert(0x00F8), convert(0x1234)
    if depth == 16 and tried == (0x00F8, 0x1234):
        return pixels
    if depth == 16 and tried == (0xF800, 0x3412):
        return pixels.copy().byteswap()
    return np.vectorize(convert, otypes=np.uint16)(pixels)


def _pixels(source: "Surface", left: int, top: int, right: int, bottom: int) -> "Array":
    """That part of the source, as rows of pixels."""
    depth = source.depth
    if depth >= 8:
        return _rows(source, top, bottom, source.stride)[:, left:right]
    if source.in_columns:
        pages = _rows(source, top >> 3, bottom + 7 >> 3, source.stride)[:, left:right]
        columns = _unpacked(pages.transpose(), 1, False)
        return columns.transpose()[top & 7 : (top & 7) + bottom - top, :]
    per_byte = 8 // depth
    data = _rows(source, top, bottom, source.stride // per_byte)
    data = data[:, left // per_byte : (right - 1) // per_byte + 1]
    skip = left % per_byte
    return _unpacked(data, depth, source.high_first)[:, skip : skip + right - left]


def _unpacked(data: "Array", depth: int, high_first: bool) -> "Array":
    """Rows of bytes, as longer rows of the pixels in those bytes."""
    shifts = range(8 - depth, -1, -depth) if high_first else range(0, 8, depth)
    height, width = data.shape
    each = data.flatten().reshape((height * width, 1))
    pixels = np.bitwise_and(np.right_shift(each, _array(bytes(shifts), 8)), (1 << depth) - 1)
    return pixels.reshape((height, width * len(shifts)))


def _rows(surface: "Surface", first: int, last: int, items: int) -> "Array":
    """A view of those rows of the buffer; or a padded copy, if the buffer ends sooner."""
    size = items * (2 if surface.depth == 16 else 1)
    data = surface.bytes[first * size : last * size]
    missing = (last - first) * size - len(data)
    padded = bytes(data) + bytes(missing) if missing else data
    return _array(padded, surface.depth).reshape((last - first, items))


def _word(value: int) -> "Array":
    """ulab would take a plain int above 32767 as a float."""
    return _array(bytes((value & 255, value >> 8 & 255)), 16)


def _array(buffer: object, depth: int) -> "Array":
    return np.frombuffer(buffer, dtype=np.uint16 if depth == 16 else np.uint8)
