"""MicroPython's framebuf for the firmwares that lack it: the same pixels, in another font.

This class checks the arguments, and its `Surface` draws. Give it a `displayio.Bitmap` as its
buffer, and CircuitPython's `bitmaptools` does what it can of that in C.
"""

from .framebuffer_surface import Surface, check_ints

if False:
    from typing import Sequence

    from .._contracts import Module
    from .framebuffer_types import Buffer, Colors, Image

MONO_VLSB = MVLSB = 0
RGB565, GS4_HMSB, MONO_HLSB, MONO_HMSB, GS2_HMSB, GS8 = 1, 2, 3, 4, 5, 6


class FrameBuffer:
    """No public method calls another, so that a subclass may override any of them."""

    def __init__(
        self, buffer: "Buffer", width: int, height: int, format: int, stride: "int | None" = None
    ) -> None:
        self._fb_buffer = buffer
        self._fb_surface = Surface(buffer, width, height, format, stride)

    def fill(self, color: int) -> None:
        surface = self._fb_surface
        surface.fill(surface.ink(color))

    def pixel(self, x: int, y: int, color: "int | None" = None) -> "int | None":
        surface = self._fb_surface
        try:
            if x | y >= 0 and x < surface.width and y < surface.height:
                if color is None:
                    return surface.cells[y * surface.stride + x]
                top = surface.top
                surface.cells[y * surface.stride + x] = color & top if top > 1 else color | 0 != 0
        except TypeError:
            check_ints(x, y, color or 0)
            raise
        return None

    def hline(self, x: int, y: int, width: int, color: int) -> None:
        surface = self._fb_surface
        surface.box(x, y, width, 1, surface.ink(color, x, y, width))

    def vline(self, x: int, y: int, height: int, color: int) -> None:
        surface = self._fb_surface
        surface.box(x, y, 1, height, surface.ink(color, x, y, height))

    def fill_rect(self, x: int, y: int, width: int, height: int, color: int) -> None:
        surface = self._fb_surface
        surface.box(x, y, width, height, surface.ink(color, x, y, width, height))

    def rect(self, x: int, y: int, width: int, height: int, color: int, fill: bool = False) -> None:
        surface = self._fb_surface
        ink = surface.ink(color, x, y, width, height)
        if fill:
            surface.box(x, y, width, height, ink)
        else:
            surface.box(x, y, width, 1, ink)
            surface.box(x, y + height - 1, width, 1, ink)
            surface.box(x, y, 1, height, ink)
            surface.box(x + width - 1, y, 1, height, ink)

    def line(self, x1: int, y1: int, x2: int, y2: int, color: int) -> None:
        surface = self._fb_surface
        (_shapes or _load_shapes()).line(
            surface, x1, y1, x2, y2, surface.ink(color, x1, y1, x2, y2)
        )

    def ellipse(
        self, x: int, y: int, xr: int, yr: int, color: int, fill: bool = False, quadrants: int = 15
    ) -> None:
        """Bits 0 to 3 of `quadrants` run anticlockwise from the top right."""
        surface = self._fb_surface
        ink = surface.ink(color, x, y, xr, yr, quadrants)
        (_shapes or _load_shapes()).ellipse(surface, x, y, xr, yr, ink, fill, quadrants & 15)

    def poly(self, x: int, y: int, coords: "Buffer", color: int, fill: bool = False) -> None:
        """`coords` is an array of x0, y0, x1, y1, ..., which count from (x, y)."""
        if isinstance(coords, (list, tuple)):
            raise TypeError("coords must be an array, such as array('h', [x0, y0, x1, y1, ...])")
        numbers: "Sequence[int]" = list(memoryview(coords))
        surface = self._fb_surface
        ink = surface.ink(color, x, y)
        check_ints(*numbers)
        (_shapes or _load_shapes()).polygon(surface, x, y, numbers, ink, fill)

    def text(self, text: "str | bytes", x: int, y: int, color: int = 1) -> None:
        """Draw a cell of 8 x 8 for each byte of the text's UTF-8."""
        surface = self._fb_surface
        ink = surface.ink(color, x, y)
        if isinstance(text, str):
            text = text.encode()
        elif not isinstance(text, bytes):
            raise TypeError("text must be a str, not %s" % type(text).__name__)
        surface.text(text.split(b"\0")[0], x, y, ink)

    def scroll(self, dx: int, dy: int) -> None:
        """Shift the picture. What it uncovers keeps its old pixels."""
        check_ints(dx, dy)
        self._fb_surface.scroll(dx, dy)

    def blit(
        self, source: "Image", x: int, y: int, key: int = -1, palette: "Colors | None" = None
    ) -> None:
        """Copy `source` through `palette`, leaving out the pixels that then equal `key`.

        It also takes a `displayio.Bitmap`, with a `Palette` or a `ColorConverter` as its palette.
        """
        self._fb_blit(source, x, y, key, palette, 8)

    def _fb_blit(
        self, source: "Image", x: int, y: int, key: int, palette: "Colors | None", gray_bits: int
    ) -> None:
        """On a gray picture, the colours of displayio's palettes become levels of `gray_bits`."""
        check_ints(x, y, key)
        (_blit or _load_blit()).blit(self._fb_surface, source, x, y, key, palette, gray_bits)


# These load at their first use, to save RAM. They are then kept here, because an import
# statement in each call would take longer than drawing a line does.
_shapes: "Module" = None
_blit: "Module" = None


def _load_shapes() -> "Module":
    global _shapes
    from . import framebuffer_shapes as _shapes

    return _shapes


def _load_blit() -> "Module":
    global _blit
    from . import framebuffer_blit as _blit

    return _blit
