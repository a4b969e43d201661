"""A level for each channel of a sink chain."""

from array import array

from .._checks import whole
from .rows import Rows
from .scanner import Scanner, check_sink

if False:
    from typing import Any

    from .._sinks import Sink


class Dimmer(Scanner):
    """Items run from 0 to 2**bits - 1. It refreshes from the moment it is built."""

    def __init__(
        self,
        sink: "Sink",
        *,
        bits: int = 8,
        gamma: float = 1.0,
        auto_write: bool = True,
        timer: "Any" = None,
    ) -> None:
        check_sink(sink)
        self._length = len(sink)
        one_row = Rows([], 1, binary=True, active_high=True, dead_time_us=0)
        super().__init__(sink, one_row, whole("bits", bits, 1, 12), gamma, auto_write, timer)

    def _lay_out(self) -> "array[int]":
        self._levels = array("H", bytes(2 * self._length))
        return array("H", range(self._length - 1, -1, -1))

    def _fill(self, level: int) -> None:
        for index in range(self._length):
            self._levels[index] = level

    def _describe(self) -> str:
        return "channels=%d bits=%d at %d Hz" % (self._length, self._bits, self.refresh_rate)
