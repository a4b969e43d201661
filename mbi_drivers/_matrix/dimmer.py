"""A level for each channel of a sink chain."""

from array import array

from .._checks import whole
from .._scan.scan import Rows
from .sink_display import SinkDisplay, checked_sink

if False:
    from .._contracts import Given


class Dimmer(SinkDisplay):
    """Items run from 0 to 2**bits - 1. It refreshes from the moment it is built."""

    show = SinkDisplay.show  # MicroPython finds it sooner here than in the base class

    def __init__(
        self,
        sink: "Given",
        *,
        bits: int = 8,
        gamma: float = 1.0,
        auto_write: bool = True,
        timer: "Given" = None,
        cpu_share: "float | None" = None,
    ) -> None:
        self.sink = checked_sink(sink)
        self.auto_write, self._length = auto_write, self.sink._length
        one_row = Rows((), 0, [(0,)], 0)
        self._start_scan(one_row, whole("bits", bits, 1, 12), gamma, timer, cpu_share)

    def _make_buffers(self) -> None:
        self._frame = array("H", bytes(2 * self._length))
        self._sources = array("H", range(self._length - 1, -1, -1))

    def _fill(self, level: int) -> None:
        levels = self._frame
        for index in range(self._length):
            levels[index] = level

    def _describe(self) -> str:
        return "channels=%d bits=%d at %d Hz" % (self._length, self.bits, self.refresh_rate)
