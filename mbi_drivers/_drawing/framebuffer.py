"""MicroPython's framebuf for the platforms that lack it: the same pixels, in another font.

Everything draws on `cells`, a sequence whose item `y * stride + x` is a pixel. For GS8 and RGB565
that is a view of the buffer, so a row is filled or copied by one slice.
"""

from array import array

if False:
    from typing import Sequence

    from .framebuffer_types import Buffer, Cells, Image, Readable, Spans

MONO_VLSB = MVLSB = 0
RGB565, GS4_HMSB, MONO_HLSB, MONO_HMSB, GS2_HMSB, GS8 = 1, 2, 3, 4, 5, 6
_DEPTHS = (1, 16, 4, 1, 1, 2, 8)


class FrameBuffer:
    """No public method calls another, so that a subclass may override any of them."""

    def __init__(
        self, buffer: "Buffer", width: int, height: int, format: int, stride: "int | None" = None
    ) -> None:
        stride = width if stride is None else stride
        _check(width, height, format, stride)
        if not (0 < width <= stride <= 65535 and 0 < height <= 65535):
            raise ValueError("width and height must be 1 to 65535, and stride at least the width")
        if not 0 <= format < len(_DEPTHS):
            raise ValueError("invalid format")
        depth = _DEPTHS[format]
        if format == MONO_VLSB:
            size = (height - 1) // 8 * stride + width
        else:
            row_bytes = (stride * depth + 7) // 8
            size = (height - 1) * row_bytes + (width * depth + 7) // 8
            stride = row_bytes * 8 // depth
        view = memoryview(buffer)
        can_cast = hasattr(view, "cast")
        if can_cast:
            view = view.cast("B")
        if len(view) < size:
            raise ValueError("the buffer must have at least %d bytes" % size)
        cells: object = view
        if depth == 16 and can_cast:
            cells = view[:size].cast("H")
        elif depth != 8:
            from .framebuffer_packed import Packed

            high_first = format in (MONO_HLSB, GS4_HMSB)
            cells = Packed(view, depth, high_first, stride if format == MONO_VLSB else 0)
        self._fb_cells: "Cells" = cells  # type: ignore[assignment]
        self._fb_buffer = buffer
        self._fb_width, self._fb_height, self._fb_stride = width, height, stride
        self._fb_top = (1 << depth) - 1

    def fill(self, color: int) -> None:
        self._fb_box(0, 0, self._fb_width, self._fb_height, self._fb_ink(color))

    def pixel(self, x: int, y: int, color: "int | None" = None) -> "int | None":
        try:
            if x | y >= 0 and x < self._fb_width and y < self._fb_height:
                if color is None:
                    return self._fb_cells[y * self._fb_stride + x]
                top = self._fb_top
                self._fb_cells[y * self._fb_stride + x] = color & top if top > 1 else color | 0 != 0
        except TypeError:
            _check(x, y, color or 0)
            raise
        return None

    def hline(self, x: int, y: int, width: int, color: int) -> None:
        self._fb_box(x, y, width, 1, self._fb_ink(color, x, y, width))

    def vline(self, x: int, y: int, height: int, color: int) -> None:
        self._fb_box(x, y, 1, height, self._fb_ink(color, x, y, height))

    def fill_rect(self, x: int, y: int, width: int, height: int, color: int) -> None:
        self._fb_box(x, y, width, height, self._fb_ink(color, x, y, width, height))

    def rect(self, x: int, y: int, width: int, height: int, color: int, fill: bool = False) -> None:
        ink, box = self._fb_ink(color, x, y, width, height), self._fb_box
        if fill:
            box(x, y, width, height, ink)
        else:
            box(x, y, width, 1, ink)
            box(x, y + height - 1, width, 1, ink)
            box(x, y, 1, height, ink)
            box(x + width - 1, y, 1, height, ink)

    def line(self, x1: int, y1: int, x2: int, y2: int, color: int) -> None:
        from .framebuffer_shapes import line

        ink = self._fb_ink(color, x1, y1, x2, y2)
        self._fb_spans(line(x1, y1, x2, y2, self._fb_width, self._fb_height), ink)

    def ellipse(
        self, x: int, y: int, xr: int, yr: int, color: int, fill: bool = False, quadrants: int = 15
    ) -> None:
        """Bits 0 to 3 of `quadrants` run anticlockwise from the top right."""
        from .framebuffer_shapes import ellipse

        ink = self._fb_ink(color, x, y, xr, yr, quadrants)
        self._fb_spans(ellipse(x, y, xr, yr, fill, quadrants), ink)

    def poly(self, x: int, y: int, coords: "Buffer", color: int, fill: bool = False) -> None:
        """`coords` is an array of x0, y0, x1, y1, ..., which count from (x, y)."""
        from .framebuffer_shapes import polygon

        if isinstance(coords, (list, tuple)):
            raise TypeError("coords must be an array, such as array('h', [x0, y0, x1, y1, ...])")
        numbers: "Sequence[int]" = list(memoryview(coords))
        ink = self._fb_ink(color, x, y, *numbers)
        self._fb_spans(polygon(x, y, numbers, fill, self._fb_width, self._fb_height), ink)

    def text(self, text: "str | bytes", x: int, y: int, color: int = 1) -> None:
        """A cell of 8 x 8 for each byte of the text's UTF-8."""
        from .framebuffer_text import write

        ink = self._fb_ink(color, x, y)
        write(self._fb_cells, self._fb_width, self._fb_height, self._fb_stride, text, x, y, ink)

    def scroll(self, dx: int, dy: int) -> None:
        """Shift the picture. What it uncovers keeps its old pixels."""
        _check(dx, dy)
        cells, stride, count = self._fb_cells, self._fb_stride, self._fb_width - abs(dx)
        if count > 0:
            last = self._fb_height - 1
            for row in range(last, dy - 1, -1) if dy > 0 else range(last + dy + 1):
                to = row * stride + max(dx, 0)
                start = to - dy * stride - dx
                cells[to : to + count] = cells[start : start + count]

    def blit(
        self, source: "Image", x: int, y: int, key: int = -1, palette: "Image | None" = None
    ) -> None:
        """Copy `source` through `palette`, but for the pixels that then equal `key`."""
        from .framebuffer_blit import blit

        _check(x, y, key)
        blit(self, _image(source), x, y, key, None if palette is None else _image(palette))

    def _fb_ink(self, color: int, *coordinates: int) -> int:
        """What is stored for `color`, once all the arguments have proved to be whole."""
        _check(color, *coordinates)
        return color & self._fb_top if self._fb_top > 1 else int(color != 0)

    def _fb_box(self, x: int, y: int, width: int, height: int, ink: int) -> None:
        left, top = max(x, 0), max(y, 0)
        count = min(x + width, self._fb_width) - left
        cells, stride = self._fb_cells, self._fb_stride
        starts = range(top * stride + left, min(y + height, self._fb_height) * stride, stride)
        if count == 1:
            for start in starts:
                cells[start] = ink
        elif count > 1:
            run = array("H", (ink,) * count) if self._fb_top > 255 else bytes((ink,)) * count
            for start in starts:
                cells[start : start + count] = run

    def _fb_spans(self, spans: "Spans", ink: int) -> None:
        cells, stride = self._fb_cells, self._fb_stride
        width, height = self._fb_width, self._fb_height
        for x, y, count in spans:
            if 0 <= y < height:
                if count != 1:
                    self._fb_box(x, y, count, 1, ink)
                elif 0 <= x < width:
                    cells[y * stride + x] = ink


def _check(*numbers: object) -> None:
    for each in numbers:
        if not isinstance(each, int) and not hasattr(each, "__index__"):
            raise TypeError("can't convert %s to int" % type(each).__name__)


def _image(given: "Image") -> "Readable":
    if isinstance(given, (tuple, list)):
        if 4 <= len(given) <= 5:
            return FrameBuffer(*given)
        raise ValueError("a tuple to blit is (buffer, width, height, format[, stride])")
    if hasattr(given, "pixel"):
        return given
    raise TypeError("blit() takes a Matrix, a FrameBuffer or (buffer, width, height, format)")
