"""Scanning by I2S and DMA, with no Python running. `i2s_plan` lays a refresh out as samples."""

import gc
from array import array

from .. import _load, _load_viper
from .._ports import line

if False:
    from collections.abc import Sequence

    from .._contracts import Given, I2s, Line, Pin, Scan, Stream


class I2SEngine:
    """DMA plays one of two copies of a refresh. `swap()` paints the frame into the other.

    It borrows DMA's memory at once, which stirs a data pin and shows on no LED. Later, a buffer of
    the driver's may have made Python's heap grow, and that takes all the RAM there is.
    """

    scanning = False
    _stream: "Stream | None" = None
    _lines: "Sequence[Line]" = ()
    _brightness = 1.0

    def __init__(self, port: "I2s", scan: "Scan", clk: "Pin", sdi: "Pin", hz: int) -> None:
        from .i2s_plan import wiring

        self._port, self._scan, self._hz = port, scan, hz
        self._wiring = wiring(port, scan, clk, sdi)
        self.sample_bytes, self.places = min(len(scan.lanes), 1), range(len(scan.lanes))
        self.stride = scan.clocks if scan.lanes else scan.clocks >> 3
        self._light = array("H", bytes(2 * scan.bits + 2))  # one more stays dark
        self._paint: "Given" = (_load_viper("_scan.viper_i2s") or _load("_scan.i2s_paint")).paint
        try:
            self._borrow()
            self._frame = bytearray(len(scan.rows.steps) * scan.bits * self.stride)
        except BaseException:
            self._give_back()
            raise

    def start(self) -> None:
        try:
            self._lines = [line(pin, level) for pin, _, level in self._wiring]
            stream = self._stream or self._borrow()
            stream.connect([(each,) + wire[1:] for each, wire in zip(self._lines, self._wiring)])
            self.scanning = True
            self._show(stream)
            stream.wait()
        except BaseException as error:
            self._scan.faulted = isinstance(error, RuntimeError)
            self._give_back()
            raise

    def stop(self) -> None:
        """It keeps the memory, so that `start()` is quick and cannot find it taken."""
        self.scanning = False
        if self._stream:
            self._stream.disconnect()

    def close(self) -> None:
        self._give_back()
        self._frame, self._bodies = bytearray(), array("H")  # the bus goes on holding this engine
        self._lines = ()

    def close_if_unused(self) -> None:
        """For an engine whose driver failed before it came to `start()`."""
        if not self._lines:
            self.close()

    def back(self) -> bytearray:
        try:
            if self._stream and self.scanning:
                self._stream.wait()
        except RuntimeError:
            self._give_back()
            raise
        return self._frame

    def swap(self) -> None:
        if self._stream and self.scanning:
            self.back()
            self._show(self._stream)
        else:  # an error has stopped it
            self.start()

    def dim(self, brightness: float) -> None:
        self._brightness = brightness
        self._share_out_light()
        if self.scanning:
            self.swap()

    def refresh(self) -> None:
        """DMA does it."""

    def rate(self) -> float:
        return self._rate if self.scanning else 0

    def _borrow(self) -> "Stream":
        from .i2s_plan import Plan

        self._port.check_free()
        plan = Plan(self._port, self._scan, self._hz)
        plan.check()
        gc.collect()  # what is kept would lie scattered among garbage, and leave no large gap
        self._rate, self._shortest = plan.rate(), 2 * plan.shortest
        self._pulses = array("H", [2 * plan.pulse(bit) for bit in range(self._scan.bits)])
        self._share_out_light()
        self._bodies, spans = plan.lay_out()
        data = line(self._wiring[-1][0], 0)
        try:
            stream = self._stream = self._port.Stream(data, plan.size(), spans, plan.divider)
        except RuntimeError:
            self._scan.faulted = True
            raise
        for at, samples in plan.tails(self._bodies):
            stream.put(at, samples)
        gc.collect()
        return stream

    def _share_out_light(self) -> None:
        """Rounded down, so that each bit outshines those below it, and a current limit holds."""
        for bit, pulse in enumerate(self._pulses):
            samples = int(pulse * self._brightness)
            self._light[bit] = samples if samples >= self._shortest else 0

    def _show(self, stream: "Stream") -> None:
        start, bodies, lanes = stream.back(), self._bodies, self.sample_bytes
        self._paint(stream.memory, stream.pages, start, bodies, self._light, self._frame, lanes)
        stream.swap()

    def _give_back(self) -> None:
        stream, self._stream, self.scanning = self._stream, None, False
        if stream:
            stream.close()
