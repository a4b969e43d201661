"""Rows multiplexed over a sink chain, as a FrameBuffer."""

from .. import _load, _load_viper, _unload
from .._checks import refusal, whole
from .._drawing.canvas import GS8, FrameBuffer
from .sink_display import SinkDisplay, checked_sink

if False:
    from .._contracts import Given, Native
    from .layout import Layout

_native = _load_viper("_matrix.viper_pixel")


class Matrix(SinkDisplay, FrameBuffer):  # type: ignore[misc]
    """The sink's channels are the columns. Give one of `rows`, `address` and `row_channels`.

    Levels run from 0 to 2**bits - 1, and in drawing a higher one is full. As a sequence, item
    `y * width + x` is a pixel.
    """

    _canvas: FrameBuffer  # the same pixels, with the firmware's own methods
    _plot: "Native"  # the canvas's pixel()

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
        self._length, self._layout = self.width * self.height, layout
        # A method that is stored on the object is found in a third of the time.
        self.pixel = self.pixel  # type: ignore[method-assign]
        self._start_scan(layout.rows, whole("bits", bits, 1, 8), gamma, timer, cpu_share)

    def _pixel(self, x: int, y: int, level: "int | None" = None) -> "int | None":
        """Set a pixel; or with no level, return it. As all drawing does, it clips at the edges."""
        if level is not None:
            self._draw("pixel", level, (x, y))
            return None
        self._check_drawing((x, y))
        level = self._plot(x, y)
        return level and min(level, self._top)

    pixel = _native.pixel if _native else _pixel

    def fill(self, value: int) -> None:
        self._check_usable()
        self._canvas.fill(self._ink(value))
        self._drawn()

    def hline(self, x: int, y: int, width: int, level: int) -> None:
        self._draw("hline", level, (x, y, width))

    def vline(self, x: int, y: int, height: int, level: int) -> None:
        self._draw("vline", level, (x, y, height))

    def line(self, x1: int, y1: int, x2: int, y2: int, level: int) -> None:
        self._draw("line", level, (x1, y1, x2, y2))

    def rect(self, x: int, y: int, width: int, height: int, level: int, fill: bool = False) -> None:
        self._draw("rect", level, (x, y, width, height), bool(fill))

    def fill_rect(self, x: int, y: int, width: int, height: int, level: int) -> None:
        self._draw("fill_rect", level, (x, y, width, height))

    def ellipse(
        self, x: int, y: int, xr: int, yr: int, level: int, fill: bool = False, quadrants: int = 15
    ) -> None:
        self._draw("ellipse", level, (x, y, xr, yr), bool(fill), quadrants)

    def poly(self, x: int, y: int, coords: object, level: int, fill: bool = False) -> None:
        self._check_drawing((x, y))
        self._canvas.poly(x, y, coords, self._ink(level), bool(fill))
        self._drawn()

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
        self._check_drawing((x, y))
        if not isinstance(text, (str, bytes)):
            raise refusal("text", text, (), "a str")
        ink = self._top if level is None else self._ink(level)
        if font is None and scale == 1:
            self._canvas.text(text, x, y, ink)
        else:
            draw = _load("_drawing.text").draw
            draw(self._canvas, self.width, self.height, GS8, text, x, y, ink, font, scale)
        self._drawn()

    def text_width(self, text: str, *, font: "Given" = None, scale: int = 1) -> int:
        """How many pixels `text()` takes for it."""
        return _load("_drawing.text").width(text, font, scale)

    def scroll(self, dx: int, dy: int) -> None:
        """Shift the picture. What it uncovers keeps its old pixels."""
        self._check_drawing((dx, dy))
        self._canvas.scroll(dx, dy)
        self._drawn()

    def blit(self, source: object, x: int, y: int, key: int = -1, palette: object = None) -> None:
        """Copy a FrameBuffer, but for its pixels of `key`."""
        self._check_drawing((x, y))
        self._canvas.blit(source, x, y, key, palette)
        self._drawn()

    def _draw(self, shape: str, level: int, coordinates: "tuple[int, ...]", *more: int) -> None:
        self._check_drawing(coordinates)
        getattr(self._canvas, shape)(*(coordinates + (self._ink(level),) + more))
        self._drawn()

    def _check_drawing(self, coordinates: "tuple[int, ...]") -> None:
        self._check_usable()
        for each in coordinates:
            if type(each) is not int or not -32768 <= each <= 32767:
                whole("a coordinate", each, -32768, 32767)

    def _ink(self, level: int) -> int:
        return self._top if type(level) is int and level > self._top else self._check(level)

    def _drawn(self) -> None:
        if self.auto_write:
            self.show()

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
        self._canvas = FrameBuffer(pixels, width, height, GS8)
        self._plot = self._canvas.pixel

    def _refuse_use(self, reason: str) -> None:
        self._plot = None
        super()._refuse_use(reason)

    def _release(self) -> None:
        super()._release()
        self._draw_on(bytearray(1), 1, 1)  # which lets go of the pixels
        self._plot = None

    def _describe(self) -> str:
        return "%dx%d bits=%d at %d Hz" % (self.width, self.height, self.bits, self.refresh_rate)
