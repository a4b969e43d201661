"""What Dimmer and Matrix share: stored levels, and a sink chain that an engine refreshes."""

from array import array

from .._checks import number, refusal, whole
from .._driver import Driver
from .._ports import viper_module
from .._sinks import _SCANNED, Sink

if False:
    from typing import Any

    from .rows import Rows


def check_sink(sink: "Any") -> None:
    if not isinstance(sink, Sink):
        raise refusal("sink", sink, (), "an MBI5025, MBI5035, MBI5124 or MBI5167")
    sink._check_usable()
    if sink._oe is None:
        raise RuntimeError("scanning needs /OE: wire it and pass oe= to the sink")


class Scanner(Driver):
    """A subclass has `_lay_out()`, which makes `_levels` and returns the table of sources.

    That table names, row by row and in wire order, the level that each channel shows.
    """

    _levels: "Any"
    _lay_out: "Any"
    _engine: "Any" = None

    def __init__(
        self, sink: Sink, rows: "Rows", bits: int, gamma: float, auto_write: bool, timer: "Any"
    ) -> None:
        number("gamma", gamma, 0.1, 10)
        self.sink = sink
        self.auto_write = auto_write
        self._bits = bits
        self._top = (1 << bits) - 1
        # An engine refuses what would flicker before it changes a pin, or much is allocated.
        if hasattr(sink._link, "take_pins"):
            from .pio_engine import PIOEngine

            engine: "Any" = PIOEngine(sink, rows, bits)
        else:
            from .software_engine import SoftwareEngine

            engine = SoftwareEngine(sink, rows, bits, timer)
        self._sources = self._lay_out()
        self._indices = range(self._length)
        wide = isinstance(self._levels, array)
        self._curve = _curve(self._top, gamma, self._top + 1 if wide else 256)
        shape = (rows.count, len(sink) >> 3, bits, engine.stride, wide, len(self._curve))
        self._shape = array("H", shape)
        self._pack = (viper_module("_scan.viper_planes") or _portable_planes()).pack
        self._take_over(engine)

    @property
    def refresh_rate(self) -> float:
        """Whole pictures a second: counted in cycles on PIOBus, and measured elsewhere."""
        self._check_usable()
        return self._engine.rate()

    def show(self) -> None:
        """Show the stored levels from the next refresh on."""
        self._check_usable()
        self._pack(self._levels, self._sources, self._engine.back(), self._curve, self._shape)
        self._engine.swap()

    def refresh(self) -> None:
        """Scan the picture once, and end dark. It does nothing where PIO or a timer scans."""
        self._check_usable()
        self._engine.refresh()

    def _get(self, index: int) -> int:
        return self._levels[index]

    def _check(self, level: int) -> int:
        return whole("a level", level, 0, self._top)

    def _put(self, index: int, level: int) -> None:
        self._levels[index] = level

    def _dim(self, brightness: float) -> None:
        self._engine.dim(brightness)
        self._brightness = brightness

    def _take_over(self, engine: "Any") -> None:
        sink = self.sink
        sink._blank()
        if hasattr(sink._oe, "plain"):  # PWM for the sink's own brightness
            sink._oe = sink._oe.plain()
        sink._oe.set(1)
        self._engine = engine
        sink._scanner, sink._indices = self, None
        sink._unusable = "a %s drives this sink: use that, or deinit() it" % type(self).__name__
        _SCANNED.append(sink)
        try:
            engine.start()
        except BaseException:
            self._close()
            raise

    def _close(self) -> None:
        sink = self.sink
        if sink._scanner is self:
            self._engine.stop()
            _SCANNED.remove(sink)
            sink._scanner, sink._indices = None, range(len(sink))
            del sink._unusable
            sink._blank()
            sink._drive_oe(sink._enabled, sink._brightness)


def _curve(top: int, gamma: float, size: int) -> "array[int]":
    """Each stored level's level on the wire; empty where they are the same."""
    if gamma == 1 and size == top + 1:
        return array("H")
    curve = array("H", bytes(2 * size))
    for level in range(size):
        curve[level] = int((level / top) ** gamma * top + 0.5) if level < top else top
    return curve


def _portable_planes() -> "Any":
    return __import__("mbi_drivers._scan.planes", None, None, ("pack",))
