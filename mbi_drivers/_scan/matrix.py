"""Rows multiplexed over a sink chain, drawn on as a FrameBuffer is."""

from array import array

from .._checks import number, refusal, whole
from .._ports.pins import check_pins
from .rows import Rows
from .scanner import Scanner, check_sink

if False:
    from typing import Any

    from .._sinks import Sink


class Matrix(Scanner):
    """The sink's channels are the columns. Give `rows`, a pin each, or `address`, lowest bit first.

    Levels run from 0 to 2**bits - 1. As a sequence, item `y * width + x` is a pixel.
    """

    def __init__(
        self,
        sink: "Sink",
        rows: "Any" = None,
        *,
        address: "Any" = None,
        height: "int | None" = None,
        columns: "Any" = None,
        active_high: "bool | None" = None,
        bits: int = 1,
        gamma: float = 1.0,
        rotation: int = 0,
        mirror: bool = False,
        dead_time_us: float = 2,
        auto_write: bool = False,
        timer: "Any" = None,
    ) -> None:
        check_sink(sink)
        selector = _selector(sink, rows, address, height, active_high, dead_time_us)
        self._columns = _column_map(columns, len(sink))
        if rotation not in (0, 90, 180, 270):
            raise refusal("rotation", rotation, int, "0, 90, 180 or 270")
        self._rotation, self._mirror = rotation, whole("mirror", mirror, 0, 1)
        self._rows = selector.count
        self.width, self.height = len(self._columns), self._rows
        if rotation % 180:
            self.width, self.height = self.height, self.width
        self._length = self.width * self.height
        if self._rows * len(sink) > 65535:
            raise ValueError("rows times channels must be at most 65535")
        super().__init__(sink, selector, whole("bits", bits, 1, 8), gamma, auto_write, timer)

    def pixel(self, x: int, y: int, level: "int | None" = None) -> "int | None":
        """Set a pixel; or with no level, return it. As all drawing does, it clips at the edges."""
        if level is None:
            self._check_usable()
            return self._canvas.pixel(x, y)
        self._draw("pixel", level, x, y)
        return None

    def hline(self, x: int, y: int, width: int, level: int) -> None:
        self.fill_rect(x, y, width, 1, level)

    def vline(self, x: int, y: int, height: int, level: int) -> None:
        self.fill_rect(x, y, 1, height, level)

    def line(self, x1: int, y1: int, x2: int, y2: int, level: int) -> None:
        self._draw("line", level, x1, y1, x2, y2)

    def rect(self, x: int, y: int, width: int, height: int, level: int, fill: bool = False) -> None:
        self._draw("fill_rect" if fill else "rect", level, x, y, width, height)

    def fill_rect(self, x: int, y: int, width: int, height: int, level: int) -> None:
        self._draw("fill_rect", level, x, y, width, height)

    def text(self, text: str, x: int, y: int, level: "int | None" = None) -> None:
        """ASCII in cells of 8 x 8, at the top level unless one is given."""
        self._check_usable()
        if not isinstance(text, str):
            raise refusal("text", text, (), "a str")
        _check_coordinates(x, y)
        self._canvas.text(text, x, y, self._top if level is None else self._check(level))
        self._drawn()

    def scroll(self, dx: int, dy: int) -> None:
        """Shift the picture. What it uncovers keeps its old pixels."""
        self._check_usable()
        _check_coordinates(dx, dy)
        if abs(dx) < self.width and abs(dy) < self.height:
            self._canvas.scroll(dx, dy)
        self._drawn()

    def blit(self, source: "Any", x: int, y: int, key: int = -1, palette: "Any" = None) -> None:
        """Copy a FrameBuffer or a Matrix, but for its pixels of `key`. Too high a level is full."""
        self._check_usable()
        _check_coordinates(x, y, key)
        self._canvas.blit(getattr(source, "_canvas", source), x, y, key, palette)
        self._drawn()

    def _draw(self, shape: str, level: int, *coordinates: int) -> None:
        self._check_usable()
        _check_coordinates(*coordinates)
        getattr(self._canvas, shape)(*(coordinates + (self._check(level),)))
        self._drawn()

    def _drawn(self) -> None:
        if self.auto_write:
            self.show()

    def _fill(self, level: int) -> None:
        self._canvas.fill(level)

    def _lay_out(self) -> "array[int]":
        # One level more than the pixels: it stays 0, for the channels that are no column.
        self._levels = bytearray(self._length + 1)
        self._canvas = _canvas(self._levels, self.width, self.height)
        channels, last_column, last_row = len(self.sink), len(self._columns) - 1, self._rows - 1
        sources = array("H", bytes(2 * channels * self._rows))
        for at in range(len(sources)):
            sources[at] = self._length
        for row in range(self._rows):
            for column, channel in enumerate(self._columns):
                x, y = column, row
                if self._rotation >= 180:
                    x, y = last_column - x, last_row - y
                if self._rotation % 180:
                    x, y = y, last_column - x
                if self._mirror:
                    x = self.width - 1 - x
                sources[(row + 1) * channels - 1 - channel] = y * self.width + x
        return sources

    def _describe(self) -> str:
        return "%dx%d bits=%d at %d Hz" % (self.width, self.height, self._bits, self.refresh_rate)


def _selector(
    sink: "Sink", rows: "Any", address: "Any", height: "Any", active_high: "Any", dead_us: float
) -> Rows:
    if (rows is None) == (address is None):
        raise ValueError("give either rows=, a pin for each row, or address=, a decoder's pins")
    binary = rows is None
    name, given, most = ("address", address, 6) if binary else ("rows", rows, 30)
    if not isinstance(given, (list, tuple, range)) or not 1 <= len(given) <= most:
        raise refusal(name, given, (list, tuple, range), "a list of 1 to %d pins" % most)
    check_pins([(name, pin) for pin in given], sink._pins)
    count = 1 << len(given) if binary else len(given)
    if height is not None:
        count = whole("height", height, 1 if binary else count, count)
    return Rows(
        list(given),
        count,
        binary=binary,
        active_high=binary
        if active_high is None
        else bool(whole("active_high", active_high, 0, 1)),
        dead_time_us=number("dead_time_us", dead_us, 0, 1000),
    )


def _column_map(columns: "Any", channels: int) -> "Any":
    if columns is None:
        return range(channels)
    if not isinstance(columns, (list, tuple, range, bytes)) or not columns:
        raise refusal("columns", columns, (list, tuple, range), "a list of each column's channel")
    if len({whole("a column's channel", each, 0, channels - 1) for each in columns}) < len(columns):
        raise ValueError("columns must not name a channel twice")
    return columns


def _check_coordinates(*coordinates: int) -> None:
    for each in coordinates:
        whole("a coordinate", each, -32768, 32767)


def _canvas(levels: bytearray, width: int, height: int) -> "Any":
    try:
        from framebuf import GS8, FrameBuffer
    except ImportError:
        from .canvas_adafruit import Canvas

        return Canvas(levels, width, height)
    return FrameBuffer(levels, width, height, GS8)
