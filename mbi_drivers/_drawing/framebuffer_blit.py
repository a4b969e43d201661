"""Copies one picture onto another. `ulab_blit` does the same faster, where there is ulab."""

from array import array

from .framebuffer_surface import Surface

try:
    from . import ulab_blit
except ImportError:
    ulab_blit = None  # type: ignore[assignment]

if False:
    from typing import Callable, Sequence

    from .._contracts import Given

_FEW = 32  # up to so many pixels, a loop is quicker than setting ulab to work
_RGB565, _GS8 = 1, 6


def blit(
    target: Surface, given: "Given", x: int, y: int, key: int, palette: "Given", gray_bits: int
) -> None:
    source = _surface_of(given)
    left, top = max(-x, 0), max(-y, 0)  # the first column and row of the source that are used
    if source is None:
        source = _read(given, left, top, target.width - x, target.height - y)
        x, y, left, top = x + left, y + top, 0, 0
    colors, convert = None, None
    depth = 16 if target.depth == 16 else min(target.depth, gray_bits)
    if hasattr(palette, "is_transparent"):
        colors, key = _colors_of_palette(palette, depth, key)
    elif hasattr(palette, "convert"):
        convert = _converter(palette, depth)
    elif palette is not None:
        table = _surface_of(palette) or _read(palette, 0, 0, 1 + (source.top if source else 0), 1)
        colors = table.cells[0 : table.width] if table else ()
    if source is None:
        return
    width, height = min(source.width, target.width - x), min(source.height, target.height - y)
    if left >= width or top >= height:
        return
    starts = range(top * source.stride + left, height * source.stride, source.stride)
    count, to = width - left, (y + top) * target.stride + x + left
    # Onto itself, a picture is copied pixel by pixel, as MicroPython does it.
    apart = source.buffer is not target.buffer
    if apart and palette is None and source.depth == target.depth and not 0 <= key <= source.top:
        for start in starts:
            target.put(to, source.cells[start : start + count])
            to += target.stride
        return
    fast = ulab_blit and apart and not target.packed and count * len(starts) > _FEW
    if colors is not None and len(colors) <= source.top:
        if fast:
            used = ulab_blit.highest(source, left, top, width, height)
        else:
            used = max([max(source.cells[start : start + count]) for start in starts])
        if used >= len(colors):
            raise ValueError("the palette has no colour %d: make it wider" % used)
    if fast:
        ulab_blit.blit(target, source, x, y, (left, top, width, height), key, colors, convert)
        return
    cells, most = target.cells, target.top
    for start in starts:
        row = source.cells[start : start + count]
        for at in range(count):
            color = row[at] if apart else source.cells[start + at]
            if colors is not None:
                color = colors[color]
            elif convert:
                color = convert(color)
            if color != key:
                cells[to + at] = color & most if most > 1 else color != 0
        to += target.stride


def _surface_of(image: "Given") -> "Surface | None":
    """None for a picture that has to be read through its own methods."""
    if hasattr(image, "_fb_surface"):
        return image._fb_surface
    if isinstance(image, (tuple, list)):
        if 4 <= len(image) <= 5:
            return Surface(*image)
        raise ValueError("a tuple to blit is (buffer, width, height, format[, stride])")
    if hasattr(image, "pixel") or hasattr(image, "dirty"):
        return None
    raise TypeError(
        "blit() takes a Matrix, a FrameBuffer, a Bitmap or (buffer, width, height, format)"
    )


def _read(image: "Given", left: int, top: int, right: int, bottom: int) -> "Surface | None":
    """A copy of that part of a `displayio.Bitmap`, or of anything with `pixel()`; None if empty."""
    if hasattr(image, "pixel"):  # which gives None outside the picture
        right = _first_none(left, right, lambda x: image.pixel(x, top))
        bottom = _first_none(top, bottom, lambda y: image.pixel(left, y))
        read = image.pixel
    else:
        right, bottom = min(right, image.width), min(bottom, image.height)
        read = lambda x, y: image[x, y]  # noqa: E731
    width, height = right - left, bottom - top
    if width < 1 or height < 1:
        return None
    if not hasattr(image, "pixel") and _is_built_in(image):
        return _copy_in_c(image, left, top, width, height)
    copy = Surface(bytearray(2 * width * height), width, height, _RGB565)
    for y in range(height):
        copy.put(y * width, array("H", [read(x, top + y) & 0xFFFF for x in range(left, right)]))
    return copy


def _first_none(start: int, stop: int, read: "Callable[[int], int | None]") -> int:
    while start < stop and read(start) is not None:
        start += 1
    return start


def _is_built_in(bitmap: "Given") -> bool:
    """Whether it is CircuitPython's own, with bitmaptools at hand. Blinka's is no buffer."""
    try:
        memoryview(bitmap)
        import bitmaptools  # noqa: F401
    except (TypeError, ImportError):
        return False
    return True


def _copy_in_c(bitmap: "Given", left: int, top: int, width: int, height: int) -> Surface:
    import bitmaptools

    wide = bitmap.bits_per_value > 8
    format, per_word = (_RGB565, 2) if wide else (_GS8, 4)
    if bitmap.bits_per_value >= 8:  # its bytes are already pixels, in rows of whole 32-bit words
        stride = -(-bitmap.width // per_word) * per_word
        pixels = memoryview(bitmap)[top * stride + left :]
        return Surface(pixels, width, height, format, stride)
    copy = type(bitmap)(width, height, 256)
    bitmaptools.blit(copy, bitmap, 0, 0, x1=left, y1=top, x2=left + width, y2=top + height)
    return Surface(memoryview(copy), width, height, format, width + 3 & ~3)


def _colors_of_palette(palette: "Given", depth: int, key: int) -> "tuple[Sequence[int], int]":
    """The colours of a `displayio.Palette`, and a key that stands for its transparent ones."""
    colors: "list[int]" = []
    for index in range(len(palette)):
        rgb = palette[index]
        color = _for_depth(rgb >> 8 & 0xF800 | rgb >> 5 & 0x07E0 | rgb >> 3 & 31, depth)
        colors.append(-1 if palette.is_transparent(index) or color == key else color)
    if -1 not in colors:
        return colors, -1
    key = 0xFFFE
    while key in colors:
        key -= 1
    return [key if color < 0 else color for color in colors], key


def _converter(converter: "Given", depth: int) -> "Callable[[int], int]":
    """What a `displayio.ColorConverter` makes of a pixel."""
    if depth == 16:
        return converter.convert
    return lambda pixel: _for_depth(converter.convert(pixel), depth)


def _for_depth(rgb565: int, depth: int) -> int:
    """On a gray picture, a colour is as bright as its brightest part."""
    if depth == 16:
        return rgb565
    red, green, blue = rgb565 >> 11, rgb565 >> 5 & 63, rgb565 & 31
    return max(33 * max(red, blue) >> 2, 65 * green >> 4) >> 8 - depth
