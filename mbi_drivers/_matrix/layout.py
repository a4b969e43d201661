"""Checks a Matrix's wiring, and works out which pixel each channel shows in each row."""

from array import array

from .._checks import LISTS, refusal, whole
from .._scan.scan import Rows
from .._transports.transport import checked_pins

if False:
    from .._contracts import Given, Pin


class Layout:
    """It only computes values, so Matrix unloads this module once it has them."""

    def __init__(
        self,
        channels: int,
        taken: "list[Pin]",
        selectors: "tuple[Given, Given, Given]",
        height: "Given",
        columns: "Given",
        active_high: "Given",
        rotation: "Given",
        mirror: "Given",
        dead_time_us: "Given",
    ) -> None:
        if rotation not in (0, 90, 180, 270):
            raise refusal("rotation", rotation, int, "0, 90, 180 or 270")
        self._channels, self._rotation = channels, rotation
        self._mirror = whole("mirror", mirror, 0, 1)
        rows, address, row_channels = selectors
        if [each is None for each in selectors].count(False) != 1:
            raise ValueError(
                "give either rows=, a pin for each row; or address=, a decoder's pins; "
                "or row_channels=, the chain's channel for each row"
            )
        self._high = whole(
            "active_high", rows is None if active_high is None else active_high, 0, 1
        )

        self._row_channels: "list[int]" = []
        if row_channels is not None:
            self._row_channels = self._channel_list("row_channels", "row", row_channels)
            pins, words = [], [0] * len(self._row_channels)
        elif address is not None:
            pins = _pin_list("address", address, 6, taken)
            words = list(range(1 << len(pins)))
        else:
            pins = _pin_list("rows", rows, 30, taken)
            words = [1 << row for row in range(len(pins))]
        count = len(words)
        if height is not None:
            count = whole("height", height, count if address is None else 1, count)
        if count * channels > 65533:
            raise ValueError("rows times channels must be at most 65533")
        idle = 0 if self._high else (1 << len(pins)) - 1
        self.rows = Rows(pins, idle, [(word ^ idle,) for word in words[:count]], dead_time_us)

        if columns is None:
            columns = [each for each in range(channels) if each not in self._row_channels]
        self._columns = self._channel_list("columns", "column", columns)
        if set(self._columns) & set(self._row_channels):
            raise ValueError("columns and row_channels must not name the same channel")
        across = len(self._columns)
        self.size = (count, across) if rotation % 180 else (across, count)

    def sources(self) -> "array[int]":
        """Two more levels follow the pixels: the first is always off, and the second full."""
        width, height = self.size
        channels, rows, off = self._channels, len(self.rows.steps), width * height
        last_column, last_row = len(self._columns) - 1, rows - 1
        sources = array("H", bytes(2 * channels * rows))
        for at in range(len(sources)):
            sources[at] = off
        for row in range(rows):
            end = (row + 1) * channels - 1
            for other, channel in enumerate(self._row_channels):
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

    def _channel_list(self, name: str, each: str, given: "Given") -> "list[int]":
        if not isinstance(given, LISTS) or not given:
            raise refusal(name, given, LISTS, "a list of each %s's channel" % each)
        label = "a %s's channel" % each
        channels = [whole(label, channel, 0, self._channels - 1) for channel in given]
        if len(set(channels)) < len(channels):
            raise ValueError("%s must not name a channel twice" % name)
        return channels


def _pin_list(name: str, given: "Given", most: int, taken: "list[Pin]") -> "list[Pin]":
    if not isinstance(given, LISTS) or not 1 <= len(given) <= most:
        raise refusal(name, given, LISTS, "a list of 1 to %d pins" % most)
    return checked_pins([(name, pin) for pin in given], taken)
