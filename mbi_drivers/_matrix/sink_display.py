"""What Dimmer and Matrix share: stored levels, and a borrowed sink chain that an engine scans."""

from array import array

from .. import _load, _load_viper
from .._checks import levels_for, number, refusal, whole
from .._driver import INTS, Driver
from .._scan.display import ScannedDisplay, engine_for
from .._scan.scan import Scan
from .._sinks.sink import Sink

if False:
    from collections.abc import Callable

    from .._contracts import Given, Numbers
    from .._scan.scan import Rows

_native = _load_viper("_matrix.viper_planes")


def checked_sink(sink: "Given") -> Sink:
    if not isinstance(sink, Sink):
        raise refusal("sink", sink, (), "an MBI5025, MBI5035, MBI5124 or MBI5167")
    sink._check_lendable()
    return sink


class SinkDisplay(Driver, ScannedDisplay):
    """`_frame` has the levels. `_sources` says which of them each channel shows in each row."""

    sink: Sink
    _sources: "Numbers"  # row by row, in the order of the wire
    _make_buffers: "Callable[[], None]"  # sets those two

    def __setitem__(self, index: "Given", level: "Given") -> None:
        try:
            stored = 0 <= level <= self._top
            if stored:
                self._frame[self._indices[index]] = level
        except Exception:
            stored = False
        if not stored:
            self._set(index, level)
        if self.auto_write:
            self.show()

    if _native:
        __setitem__ = _native.set_item

    def _set(self, index: "Given", values: "Given") -> None:
        where = self._range_of(index)
        levels = levels_for(where, values, self._top)
        if not levels:
            return super()._set(index, values)
        frame, at, step = self._frame, where.start, where.step
        for level in levels:
            frame[at] = level
            at += step

    def _get(self, index: int) -> int:
        return self._frame[index]

    def _check(self, level: "Given") -> int:
        if type(level) in INTS and 0 <= level <= self._top:
            return int(level)
        return whole("a level", level, 0, self._top)

    def _put(self, index: int, level: int) -> None:
        self._frame[index] = level

    def _start_scan(
        self, rows: "Rows", bits: int, gamma: "Given", timer: "Given", cpu_share: "Given"
    ) -> None:
        """The last step of a constructor."""
        sink = self.sink
        self.bits, self._top = bits, (1 << bits) - 1
        self._gamma = number("gamma", gamma, 0.1, 10)
        self._scan = Scan(
            sink._limits, sink._length, bits, rows, sink._le, sink._oe_pin, timer, cpu_share
        )
        self._build(sink._wires, self._claim)

    def _claim(self) -> None:
        sink, scan, top = self.sink, self._scan, self._top
        self._engine = engine = engine_for(sink._bus, self._wires, scan, sink._link)
        engine.plan()  # which refuses a scan that would flicker, before any LED has changed
        sink._end_loan()
        engine.allocate()
        self._make_buffers()
        # Each stored level's level on the wire. With no gamma it is empty.
        self._curve = curve = array("H", range(0 if self._gamma == 1 else top + 1))
        for level in range(len(curve)):
            curve[level] = int((level / top) ** self._gamma * top + 0.5)
        slots = len(scan.rows.steps), scan.clocks >> 3, scan.bits, engine.stride
        self._shape = array("H", slots + (isinstance(self._frame, array), top, len(curve) > 0))
        self._pack = (_native or _load("_matrix.planes")).pack
        sink._lend(self)
        engine.start()
        self._indices, self._send = range(self._length), self._pack_and_swap
        self._pack_and_swap(self._frame)  # rows that hang in the chain need this, to be off

    def _pack_and_swap(self, levels: "Numbers") -> None:
        engine = self._engine
        self._pack(levels, self._sources, engine.back(), self._curve, self._shape)
        engine.swap()

    def _darken(self) -> None:
        """Closing the engine does it."""

    def _release(self) -> None:
        has_failed = bool(self._engine and self._engine.has_failed)
        self._close_engine()
        self._frame = self._sources = self._curve = array("H")
        self.sink._take_back(self, has_failed)
