"""Scanning by the CPU, from a timer or the user's loop.

A refresh runs to its end and leaves every row dark, so a late or missing one only dims.
"""

from .._checks import refusal
from .._ports import firmware_of, line, port_of
from .route import Route
from .software_timing import TIMER_PERIOD_MS, SoftwareTiming

if False:
    from .._contracts import Line, Pin, Refresher, Scan, Shifter, Timer


def software_engine(
    scan: "Scan", pins: "tuple[Pin, Pin]", hz: int, link: object, shifter: "Shifter | None"
) -> "SoftwareEngine":
    """`pins` is the bus's CLK and SDI, if it has its own. A scan with lanes has no link."""
    timer = scan.timer
    if timer is None:
        timer = firmware_of(scan.oe).Timer(-1)
    elif timer is not False and not hasattr(timer, "PERIODIC"):
        raise refusal("timer", timer, (), "a machine.Timer, None to pick one, or False")
    route = Route(scan, pins, hz, link, shifter)
    try:
        return SoftwareEngine(scan, route, timer or None)
    except BaseException:
        route.close()
        raise


class SoftwareEngine:
    _oe: "Line | None" = None
    _ticking = _overran = False
    _front = 0

    def __init__(self, scan: "Scan", route: Route, timer: "Timer | None") -> None:
        self._scan, self._route, self._timer = scan, route, timer
        self._firmware = route.firmware
        self._refresher, self._timing = _fastest(scan, route, bool(timer))
        self.dim(1)
        self._lines: "list[Line]" = []
        self.sample_bytes, self.places = min(len(scan.lanes), 1), range(len(scan.lanes))
        self.stride = stride = scan.clocks if scan.lanes else scan.clocks >> 3
        size = len(scan.rows.steps) * scan.bits * stride
        self._frames = bytearray(size), bytearray(size)
        starts = () if self._refresher.overlap_ns else range(0, size, stride)  # it needs no views
        self._slots = [
            [memoryview(each)[at : at + stride] for at in starts] for each in self._frames
        ]

    def start(self) -> None:
        scan = self._scan
        self._oe = self._oe or line(scan.oe, scan.dark)
        for index, pin in enumerate(scan.rows.pins):
            self._lines.append(line(pin, scan.rows.idle >> index & 1))
        self._interval_us = 1000 * TIMER_PERIOD_MS
        self._weight = 0  # how many intervals the mean of them stands for
        self._last_us = self._firmware.ticks_us()
        self._start_timer()

    def stop(self) -> None:
        self._stop_timer()
        while self._lines:
            self._lines.pop().release()

    def close(self) -> None:
        self.stop()
        if self._oe:
            self._oe.release()
        self._route.close()

    def back(self) -> bytearray:
        return self._frames[1 - self._front]

    def swap(self) -> None:
        self._front = 1 - self._front
        if not self._ticking:  # a bus error may have stopped it
            self._start_timer()

    def dim(self, brightness: float) -> None:
        pulses, unlit_us = self._timing.pulses(brightness)
        # Spend the difference dark, or a tight loop would only refresh faster.
        self._refresher.plan(pulses, self._timing.dead_us + (0 if self._timer else unlit_us))

    def refresh(self) -> None:
        if not self._timer:
            self._play()

    def rate(self) -> float:
        since = self._since_us()
        # One late refresh is no new rate; a long silence is.
        return 1e6 / max(since if since > 4 * self._interval_us else self._interval_us, 1)

    def _start_timer(self) -> None:
        timer = self._timer
        if timer:
            callback = port_of(self._scan.oe).interrupts.interruptible(self._tick)
            timer.init(period=TIMER_PERIOD_MS, mode=timer.PERIODIC, callback=callback)
            self._ticking = True

    def _stop_timer(self) -> None:
        if self._timer and self._ticking:
            self._ticking = False
            self._timer.deinit()

    def _tick(self) -> None:
        # If the board has slowed down, the program must still get its turn. And a tick that was
        # already queued can come after stop().
        if self._overran or not self._ticking:
            self._overran = False
            return
        try:
            self._play()
        except Exception:
            self._stop_timer()
            raise
        self._overran = self._since_us() > 950 * TIMER_PERIOD_MS

    def _since_us(self) -> int:
        return self._firmware.ticks_diff(self._firmware.ticks_us(), self._last_us)

    def _play(self) -> None:
        now = self._firmware.ticks_us()
        interval = min(max(self._firmware.ticks_diff(now, self._last_us), 0), 1_000_000)
        if self._weight:
            self._interval_us += (interval - self._interval_us) // self._weight
        self._weight = min(self._weight + 1, 4)
        self._last_us = now
        front = self._front
        if self._oe:
            self._refresher.play(self._frames[front], self._slots[front], self._oe, self._lines)


def _fastest(scan: "Scan", route: Route, by_timer: bool) -> "tuple[Refresher, SoftwareTiming]":
    refreshers = port_of(scan.oe).scanning.refreshers(scan, route)
    if not refreshers:
        from .pin_refresher import PinRefresher

        refreshers = [PinRefresher(scan, route)]
    timings = [SoftwareTiming(scan, refresher, by_timer) for refresher in refreshers]
    rows = len(scan.rows.steps)
    for refresher, timing in zip(refreshers, timings):
        if timing.fits(rows, scan.bits):
            return refresher, timing
    from .flicker import flicker_error

    def fits(rows: int, bits: int) -> bool:
        return any([timing.fits(rows, bits) for timing in timings])

    faster = "a higher cpu_share" if scan.cpu_share else "a faster bus (PIOBus is the fastest)"
    raise flicker_error(fits, rows, scan.bits, faster)
