"""What Dimmer and Matrix share: stored levels, and a sink chain that an engine refreshes."""

from array import array

from .._checks import number, whole
from .._driver import Driver
from .._loading import let_go, load, viper_module
from . import Scan, Scanned

if False:
    from collections.abc import Callable

    from .._contracts import Given, Numbers, Rows
    from .._sinks.loan import Loan


class Scanner(Driver, Scanned):
    """It has no `__init__`, so that Matrix's `super()` reaches its FrameBuffer's on MicroPython."""

    _levels: "Numbers"

    def __setitem__(self, index: "Given", level: "Given") -> None:
        try:
            stored = 0 <= level <= self._top
            if stored:
                self._levels[self._indices[index]] = level
        except Exception:
            stored = False
        if not stored:
            self._set(index, level)
        if self.auto_write:
            self.show()

    def show(self) -> None:
        """Show the stored levels from the next refresh on."""
        if self._indices is None:
            self._check_usable()
        engine = self._engine
        self._pack(self._levels, self._sources, engine.back(), self._curve, self._shape)
        engine.swap()

    def _start(
        self,
        loan: "Loan",
        channels: int,
        rows: "Rows",
        bits: int,
        gamma: float,
        timer: "Given",
        cpu_share: "float | None",
        lay_out: "Callable[[], array[int]]",
    ) -> None:
        """`lay_out()` makes `_levels`, and returns the table of sources.

        That table names, row by row and in wire order, the level that each channel shows.
        """
        gamma = number("gamma", gamma, 0.1, 10)
        self._loan, self._bits = loan, bits
        self._top: int = (1 << bits) - 1
        scan = Scan(loan.chip, channels, bits, rows, loan.le, loan.oe)
        scan.timer = timer
        scan.cpu_share = None if cpu_share is None else number("cpu_share", cpu_share, 0.05, 0.9)
        # An engine refuses what would flicker before it changes a pin, or much is allocated.
        self._engine = engine = loan.engine_for(scan)
        self._sources = lay_out()
        self._indices = range(self._length)
        wide = isinstance(self._levels, array)
        self._curve = _curve(self._top, gamma, self._top + 1 if wide else 256)
        shape = (len(rows.steps), channels >> 3, bits, engine.stride, wide, len(self._curve))
        self._shape = array("H", shape)
        self._pack: "Given" = (viper_module("_scan.viper_planes") or load("_scan.planes")).pack
        loan.begin(self)
        self._run(loan.oe, loan.sink)
        let_go()

    def _get(self, index: int) -> int:
        return self._levels[index]

    def _check(self, level: int) -> int:
        return whole("a level", level, 0, self._top)

    def _put(self, index: int, level: int) -> None:
        self._levels[index] = level

    def _give_back(self) -> None:
        self._loan.end()


def _curve(top: int, gamma: float, size: int) -> "array[int]":
    """Each stored level's level on the wire; empty where they are the same."""
    if gamma == 1 and size == top + 1:
        return array("H")
    curve = array("H", bytes(2 * size))
    for level in range(size):
        curve[level] = int((level / top) ** gamma * top + 0.5) if level < top else top
    return curve
