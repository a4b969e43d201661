"""Sets a Matrix up: checks its wiring, and works out which level each channel shows in each row."""

from array import array

from .._checks import refusal, whole
from .._ports.drawing import GS8, FrameBuffer
from .._transports.set_up import check_pins
from . import Rows
from .set_up import borrow, start

if False:
    from collections.abc import Callable, Sequence

    from .._contracts import Given
    from .._sinks import Sink
    from .matrix import Matrix

SET_UP_ONLY = True

_LISTS = (list, tuple, range, bytes)


class Layout:
    """Call `select()`, then `start()`."""

    _switches: "Sequence[int]" = ()  # the channels that select rows

    def __init__(self, sink: "Sink", rotation: int, mirror: bool) -> None:
        self._loan = borrow(sink)
        if rotation not in (0, 90, 180, 270):
            raise refusal("rotation", rotation, int, "0, 90, 180 or 270")
        self._channels, self._rotation = len(sink), rotation
        self._mirror = whole("mirror", mirror, 0, 1)

    def select(
        self,
        rows: object,
        address: object,
        row_channels: object,
        height: "int | None",
        active_high: "bool | None",
        dead_time_us: float,
    ) -> None:
        taken = self._loan.pins
        if [rows is None, address is None, row_channels is None].count(False) != 1:
            raise ValueError(
                "give either rows=, a pin for each row; or address=, a decoder's pins; "
                "or row_channels=, the chain's channel for each row"
            )
        self._high = (
            rows is None if active_high is None else whole("active_high", active_high, 0, 1)
        )
        if row_channels is not None:
            self._switches = self._channel_list("row_channels", "row", row_channels)
            pins, words = [], [0] * len(self._switches)
        elif address is not None:
            pins = _pin_list("address", address, 6, taken)
            words = list(range(1 << len(pins)))
        else:
            pins = _pin_list("rows", rows, 30, taken)
            words = [1 << row for row in range(len(pins))]
        self._rows = len(words)
        if height is not None:
            self._rows = whole("height", height, len(words) if address is None else 1, len(words))
        if self._rows * self._channels > 65533:
            raise ValueError("rows times channels must be at most 65533")
        idle = 0 if self._high else (1 << len(pins)) - 1
        steps = [(word ^ idle,) for word in words[: self._rows]]
        self._selector = Rows(pins, idle, steps, dead_time_us)

    def start(
        self,
        matrix: "Matrix",
        init_frame_buffer: "Callable[..., None]",
        columns: object,
        bits: int,
        gamma: float,
        timer: "Given",
        cpu_share: "float | None",
    ) -> None:
        matrix.width, matrix.height = width, height = self._place(columns)
        matrix._length = length = width * height

        def lay_out() -> "array[int]":
            # Two levels more than the pixels, off and full, for the channels that are no column.
            matrix._levels = bytearray(length) + b"\0\xff"
            pixels = memoryview(matrix._levels)[:length]
            init_frame_buffer(pixels, width, height, GS8)
            matrix._canvas = FrameBuffer(pixels, width, height, GS8)
            matrix._plot = matrix._canvas.pixel
            return self._sources()

        bits = whole("bits", bits, 1, 8)
        start(matrix, self._loan, self._selector, bits, gamma, timer, cpu_share, lay_out)
        matrix._show_unasked()  # which rows on the chain need, to be off

    def _place(self, columns: object) -> "tuple[int, int]":
        """The picture's width and height."""
        if columns is None:
            columns = [each for each in range(self._channels) if each not in self._switches]
        self._columns = self._channel_list("columns", "column", columns)
        if set(self._columns) & set(self._switches):
            raise ValueError("columns and row_channels must not name the same channel")
        size = len(self._columns), self._rows
        self._size = (size[1], size[0]) if self._rotation % 180 else size
        return self._size

    def _sources(self) -> "array[int]":
        """Behind the pixels, one level is always off and the next always full."""
        width, height = self._size
        channels, off = self._channels, width * height
        last_column, last_row = len(self._columns) - 1, self._rows - 1
        sources = array("H", bytes(2 * channels * self._rows))
        for at in range(len(sources)):
            sources[at] = off
        for row in range(self._rows):
            end = (row + 1) * channels - 1
            for other, channel in enumerate(self._switches):
                sources[end - channel] = off + ((other == row) == bool(self._high))
            for column, channel in enumerate(self._columns):
                x, y = column, row
                if self._rotation >= 180:
                    x, y = last_column - x, last_row - y
                if self._rotation % 180:
                    x, y = y, last_column - x
                if self._mirror:
                    x = width - 1 - x
                sources[end - channel] = y * width + x
        return sources

    def _channel_list(self, name: str, each: str, given: object) -> "list[int]":
        if not isinstance(given, _LISTS) or not given:
            raise refusal(name, given, _LISTS, "a list of each %s's channel" % each)
        label = "a %s's channel" % each
        channels = [whole(label, channel, 0, self._channels - 1) for channel in given]
        if len(set(channels)) < len(channels):
            raise ValueError("%s must not name a channel twice" % name)
        return channels


def _pin_list(name: str, given: object, most: int, taken: "list[Given]") -> "list[Given]":
    if not isinstance(given, _LISTS) or not 1 <= len(given) <= most:
        raise refusal(name, given, _LISTS, "a list of 1 to %d pins" % most)
    check_pins([(name, pin) for pin in given], taken)
    return list(given)
