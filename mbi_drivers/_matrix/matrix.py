"""Rows multiplexed over a sink chain, as a FrameBuffer."""

from .. import _load, _load_viper, _unload
from .._checks import refusal, whole
from .._drawing.canvas import GS8, FrameBuffer
from .sink_display import SinkDisplay, checked_sink

if False:
    from .._contracts import Given, Native
    from .layout import Layout

_native = _load_viper("_matrix.viper_drawing")
_TEXTS = (str, bytes)  # a tuple that is made in the call would allocate


class Matrix(SinkDisplay, FrameBuffer):  # type: ignore[misc]
    """The sink's channels are the columns. Give one of `rows`, `address` and `row_channels`.

    Levels run from 0 to 2**bits - 1, and in drawing a higher one is full. As a sequence, item
    `y * width + x` is a pixel.
    """

    _canvas: FrameBuffer  # the same pixels, with the firmware's own methods
    _plot: "Native"  # the canvas's pixel()
    _ink_top: "Given"  # the top level; None after deinit(), so that comparing with it raises

    def __init__(
        self,
        sink: "Given",
        rows: "Given" = None,
        *,
        address: "Given" = None,
        row_channels: "Given" = None,
        height: "int | None" = None,
        columns: object = None,
        active_high: "bool | None" = None,
        bits: int = 1,
        gamma: float = 1.0,
        rotation: int = 0,
        mirror: bool = False,
        dead_time_us: float = 2,
        auto_write: bool = False,
        timer: "Given" = None,
        cpu_share: "float | None" = None,
    ) -> None:
        self.sink, self.auto_write = checked_sink(sink), auto_write
        try:
            selectors = rows, address, row_channels
            options = height, columns, active_high, rotation, mirror, dead_time_us
            layout: "Layout" = _load("_matrix.layout").Layout(
                self.sink._length, self.sink._pins, selectors, *options
            )
        finally:
            _unload("_matrix.layout")
        self.width, self.height = layout.size
        self._rotation, self._mirror = rotation, mirror
        self._length, self._layout = self.width * self.height, layout
        # A method that is stored on the object is found in a third of the time.
        self.pixel = self.pixel  # type: ignore[method-assign]
        self._start_scan(layout.rows, whole("bits", bits, 1, 8), gamma, timer, cpu_share)

    @property
    def rotation(self) -> int:
        """In degrees, clockwise. Setting it leaves what is drawn on the same LEDs."""
        return self._rotation

    @rotation.setter
    def rotation(self, rotation: int) -> None:
        if not hasattr(self, "_canvas"):  # a subclass sets its own attribute before __init__()
            return
        from .._drawing.rotation import degrees_of, move_pixels, new_places, new_sources

        self._check_usable()
        rotation, pixels = degrees_of(rotation), memoryview(self._frame)[: self._length]
        turn = self._rotation - rotation if self._mirror else rotation - self._rotation
        places = new_places(self.width, self.height, turn)
        sources = new_sources(self._sources, places)
        move_pixels(pixels, places)
        if turn % 180:
            self.width, self.height = self.height, self.width
        self._draw_on(pixels, self.width, self.height)
        self._sources, self._rotation = sources, rotation

    # Drawing. Each call is written out, so that it allocates nothing and works in an interrupt.

    def _pixel(self, x: int, y: int, level: "int | None" = None) -> "int | None":
        """Set a pixel; or with no level, return it. As all drawing does, it clips at the edges."""
        if level is None:
            self._ink(0, x, y, 0, 0)
            level = self._plot(x, y)
            return level and min(level, self._top)
        level = self._ink(level, x, y, 0, 0)
        self._plot(x, y, level)
        if self.auto_write:
            self.show()
        return None

    pixel = _pixel

    def fill(self, value: int) -> None:
        self._draw_fill(self._ink(value, 0, 0, 0, 0))
        if self.auto_write:
            self.show()

    def hline(self, x: int, y: int, width: int, level: int) -> None:
        self._draw_hline(x, y, width, self._ink(level, x, y, width, 0))
        if self.auto_write:
            self.show()

    def vline(self, x: int, y: int, height: int, level: int) -> None:
        self._draw_vline(x, y, height, self._ink(level, x, y, height, 0))
        if self.auto_write:
            self.show()

    def line(self, x1: int, y1: int, x2: int, y2: int, level: int) -> None:
        self._canvas.line(x1, y1, x2, y2, self._ink(level, x1, y1, x2, y2))
        if self.auto_write:
            self.show()

    def rect(self, x: int, y: int, width: int, height: int, level: int, fill: bool = False) -> None:
        self._canvas.rect(x, y, width, height, self._ink(level, x, y, width, height), bool(fill))
        if self.auto_write:
            self.show()

    def fill_rect(self, x: int, y: int, width: int, height: int, level: int) -> None:
        self._draw_fill_rect(x, y, width, height, self._ink(level, x, y, width, height))
        if self.auto_write:
            self.show()

    def ellipse(
        self, x: int, y: int, xr: int, yr: int, level: int, fill: bool = False, quadrants: int = 15
    ) -> None:
        level = self._ink(level, x, y, xr, yr)
        self._canvas.ellipse(x, y, xr, yr, level, 1 if fill else 0, quadrants)
        if self.auto_write:
            self.show()

    def poly(self, x: int, y: int, coords: object, level: int, fill: bool = False) -> None:
        self._canvas.poly(x, y, coords, self._ink(level, x, y, 0, 0), 1 if fill else 0)
        if self.auto_write:
            self.show()

    def text(
        self,
        text: str,
        x: int,
        y: int,
        level: "int | None" = None,
        *,
        font: "Given" = None,
        scale: int = 1,
    ) -> None:
        """At the top level unless one is given. With no font, it is ASCII in cells of 8 x 8."""
        level = self._ink(self._top if level is None else level, x, y, 0, 0)
        if not isinstance(text, _TEXTS):
            raise refusal("text", text, (), "a str")
        if font is None and scale == 1:
            self._canvas.text(text, x, y, level)
        else:
            draw = _load("_drawing.text").draw
            draw(self._canvas, self.width, self.height, GS8, text, x, y, level, font, scale)
        if self.auto_write:
            self.show()

    def text_width(self, text: str, *, font: "Given" = None, scale: int = 1) -> int:
        """How many pixels `text()` takes for it."""
        return _load("_drawing.text").width(text, font, scale)

    def scroll(self, dx: int, dy: int) -> None:
        """Shift the picture. What it uncovers keeps its old pixels."""
        self._ink(0, dx, dy, 0, 0)
        self._canvas.scroll(dx, dy)
        if self.auto_write:
            self.show()

    def blit(self, source: object, x: int, y: int, key: int = -1, palette: object = None) -> None:
        """Copy a FrameBuffer or a Bitmap, leaving out its pixels of `key`."""
        self._ink(0, x, y, 0, 0)
        if palette is not None and hasattr(palette, "dither"):  # it is one of displayio's
            self._canvas._fb_blit(source, x, y, key, palette, self.bits)
        else:
            self._canvas.blit(source, x, y, key, palette)
        if self.auto_write:
            self.show()

    def _ink(self, level: "Given", a: int, b: int, c: int, d: int) -> int:
        """What is stored for `level`. Raises unless it, the coordinates and the matrix are good."""
        try:
            # `|` raises for anything but ints, and one shift tests the range of all four.
            if not (a + 32768 | b + 32768 | c + 32768 | d + 32768) >> 16 and level | 0 >= 0:
                return level if level < self._ink_top else self._ink_top
        except (TypeError, OverflowError):
            pass
        return self._checked_ink(level, a, b, c, d)

    if _native:
        _ink, pixel, fill = _native.ink, _native.pixel, _native.fill
        hline, vline, line = _native.hline, _native.vline, _native.line
        rect, fill_rect, ellipse = _native.rect, _native.fill_rect, _native.ellipse

    def _checked_ink(self, level: "Given", *coordinates: int) -> int:
        self._check_usable()
        for each in coordinates:
            whole("a coordinate", each, -32768, 32767)
        return self._check(level)

    def _get(self, index: int) -> int:
        return min(self._frame[index], self._top)  # blit() can leave a higher one

    def _make_buffers(self) -> None:
        # Two levels follow the pixels, off and full, for the channels that are not columns.
        self._frame = bytearray(self._length) + b"\0\xff"
        self._draw_on(memoryview(self._frame)[: self._length], self.width, self.height)
        self._sources = self._layout.sources()
        del self._layout

    def _draw_on(self, pixels: "Native", width: int, height: int) -> None:
        super().__init__(pixels, width, height, GS8)
        self._canvas = canvas = FrameBuffer(pixels, width, height, GS8)
        # MicroPython remembers where it last found each name. With names of their own, the
        # quickest calls do not have to search for the canvas's method and the matrix's by turns.
        self._plot, self._draw_fill, self._draw_fill_rect = (
            canvas.pixel,
            canvas.fill,
            canvas.fill_rect,
        )
        self._draw_hline, self._draw_vline, self._ink_top = canvas.hline, canvas.vline, self._top

    def _refuse_use(self, reason: str) -> None:
        self._plot = self._ink_top = None
        super()._refuse_use(reason)

    def _release(self) -> None:
        super()._release()
        self._draw_on(bytearray(1), 1, 1)  # which lets go of the pixels
        self._plot = self._ink_top = None

    def _describe(self) -> str:
        return "%dx%d bits=%d at %d Hz" % (self.width, self.height, self.bits, self.refresh_rate)
