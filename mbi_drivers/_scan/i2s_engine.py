"""Scanning by I2S and DMA, with no Python running. `i2s_plan` lays a refresh out as samples."""

from array import array

from .. import _collect, _load, _load_viper, _unload
from .._ports import line

if False:
    from .._contracts import I2sBus, Stream
    from .._wires import Wires
    from .i2s_plan import Plan
    from .scan import Scan


class I2SEngine:
    """DMA plays one of two copies of a refresh. `swap()` paints the frame into the other."""

    has_failed = False
    _stream: "Stream | None" = None
    _is_ready = _is_running = False  # the stream is open; it is on the pins
    _brightness = 1.0

    def __init__(self, bus: "I2sBus", wires: "Wires", scan: "Scan", hz: int) -> None:
        self._bus, self._port, self._wires, self._scan, self._hz = bus, bus._i2s, wires, scan, hz
        self.sample_bytes, self.places = min(len(scan.lanes), 1), range(len(scan.lanes))
        self.stride = scan.clocks if scan.lanes else scan.clocks >> 3
        self._light = array("H", bytes(2 * scan.bits + 2))  # the extra one stays dark
        self._paint = (_load_viper("_scan.viper_i2s") or _load("_scan.i2s_plan")).paint

    def plan(self) -> None:
        wiring = _load("_scan.i2s_plan").wiring
        wires = wiring(self._port, self._scan, self._bus._clk, self._bus._sdi)
        self._lines = [(line(pin), bit, level) for pin, bit, level in wires]
        self._new_plan().check_rate()

    def allocate(self) -> None:
        # DMA's memory comes first. Once Python's heap has to grow, it takes all the RAM there is.
        self._open_stream()
        self._frame = bytearray(len(self._scan.rows.steps) * self._scan.bits * self.stride)

    def start(self) -> None:
        try:
            self._wires.set_background(self)
            for each, _, level in self._lines:
                each.claim(level)
            stream = self._stream if self._is_ready and self._stream else self._open_stream()
            stream.connect(self._lines)
            self._is_running = True
            self._show(stream)
            stream.wait()
        except RuntimeError:
            self.has_failed = True
            self._close_stream()
            raise

    def stop(self) -> None:
        """It keeps the memory, so that `start()` is quick and cannot find it taken."""
        self._is_running = False
        if self._stream:
            self._stream.disconnect()

    def close(self) -> None:
        self._close_stream()
        self._wires.forget(self)
        self._frame, self._bodies = bytearray(), array("H")

    def back(self) -> bytearray:
        try:
            if self._stream and self._is_running:
                self._stream.wait()
        except RuntimeError:
            self._close_stream()
            raise
        return self._frame

    def swap(self) -> None:
        if self._stream and self._is_running:
            self.back()
            self._show(self._stream)
        else:  # an error has stopped it
            self.start()

    def dim(self, brightness: float) -> None:
        self._brightness = brightness
        self._share_out_light()
        if self._is_running:
            self.swap()

    def refresh(self) -> None:
        """DMA does it."""

    def rate(self) -> float:
        return self._rate if self._is_running else 0

    def _new_plan(self) -> "Plan":
        return _load("_scan.i2s_plan").Plan(self._port, self._scan, self._hz)

    def _open_stream(self) -> "Stream":
        """This toggles a data pin, which shows on no LED."""
        self._close_stream()
        self._port.check_free()
        plan = self._new_plan()
        _unload("_scan.i2s_plan")  # it is needed again only to restart after an error
        plan.check_memory()
        _collect()  # or what is kept would lie scattered among garbage, and leave no large gap
        self._rate, self._shortest = plan.rate(), 2 * plan.shortest
        self._pulses = array("H", [2 * plan.pulse(bit) for bit in range(self._scan.bits)])
        self._share_out_light()
        self._bodies, spans = plan.lay_out()
        self._stream = stream = self._port.Stream(plan.size(), spans)
        try:
            self._lines[-1][0].claim(0)
            stream.open(self._lines[-1][0], plan.divider)
        except RuntimeError:
            self.has_failed = True
            raise
        for at, samples in plan.tails(self._bodies):
            stream.put(at, samples)
        _collect()
        self._is_ready = True
        return stream

    def _close_stream(self) -> None:
        self._is_ready = self._is_running = False
        if self._stream:
            self._stream.close()
            self._stream = None

    def _share_out_light(self) -> None:
        """Rounded down, so that each bit outshines those below it, and a current limit holds."""
        for bit, pulse in enumerate(self._pulses):
            samples = int(pulse * self._brightness)
            self._light[bit] = samples if samples >= self._shortest else 0

    def _show(self, stream: "Stream") -> None:
        start, bodies, lanes = stream.back(), self._bodies, self.sample_bytes
        self._paint(stream.memory, stream.pages, start, bodies, self._light, self._frame, lanes)
        stream.swap()
