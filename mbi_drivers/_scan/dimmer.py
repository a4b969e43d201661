"""A level for each channel of a sink chain."""

from array import array

from . import Rows
from .scanner import Scanner

if False:
    from .._contracts import Given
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
        timer: "Given" = None,
        cpu_share: "float | None" = None,
    ) -> None:
        from .._checks import whole
        from .set_up import borrow, start

        loan, bits = borrow(sink), whole("bits", bits, 1, 12)
        self.auto_write = auto_write
        self._length = len(sink)
        one_row = Rows((), 0, [(0,)], 0)
        start(self, loan, one_row, bits, gamma, timer, cpu_share, self._lay_out)

    def _lay_out(self) -> "array[int]":
        self._levels = array("H", bytes(2 * self._length))
        return array("H", range(self._length - 1, -1, -1))

    def _fill(self, level: int) -> None:
        levels = self._levels
        for index in range(self._length):
            levels[index] = level

    def _describe(self) -> str:
        return "channels=%d bits=%d at %d Hz" % (self._length, self._bits, self.refresh_rate)
