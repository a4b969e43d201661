"""The base of every display that an engine refreshes, and the choice of that engine."""

from .. import _load
from .._driver import Device

if False:
    from .._contracts import Engine, Link, Transport
    from .._wires import Wires
    from .scan import Scan


def engine_for(bus: "Transport", wires: "Wires", scan: "Scan", link: "Link | None") -> "Engine":
    """The best engine for this bus. It has claimed nothing yet. A panel has no link."""
    chips = 1 if scan.lanes else scan.clocks // scan.limits.channels
    hz = bus._rates(scan.limits, chips)[0]
    if hasattr(bus, "_pio"):
        return _load("_scan.pio_engine").PIOEngine(bus, wires, scan, hz)
    if hasattr(bus, "_i2s"):
        return _load("_scan.i2s_engine").I2SEngine(bus, wires, scan, hz)
    return _load("_scan.software_engine").SoftwareEngine(bus, wires, scan, hz, link)


class ScannedDisplay(Device):
    """It has no `__init__`, so that on MicroPython a subclass's `super()` reaches FrameBuffer's."""

    _engine: "Engine" = None  # type: ignore[assignment]

    @property
    def refresh_rate(self) -> float:
        """Whole pictures a second: counted in cycles on PIOBus, and measured elsewhere."""
        return 0 if self._unusable else self._engine.rate()

    def refresh(self) -> None:
        """Scan the picture once, and end dark. It does nothing where PIO or a timer scans."""
        self._check_usable()
        self._engine.refresh()

    def _dim(self, brightness: float) -> None:
        self._brightness = brightness
        self._wires.run_soon(self._apply_brightness)

    def _apply_brightness(self) -> None:
        if not self._unusable:
            self._engine.dim(self._brightness)

    def _close_engine(self) -> None:
        if self._engine:
            self._engine.close()
        self._engine = None  # type: ignore[assignment]
