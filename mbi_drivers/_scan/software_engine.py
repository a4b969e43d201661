"""Scanning by the CPU, from a timer or the user's loop.

A refresh runs to its end and leaves every row dark, so a late or missing one only dims.
"""

from .._ports import line, mock_firmware, port_of
from .route import PinRefresher, Route
from .scan import flicker_error, has_pio
from .software_timing import TIMER_PERIOD_MS, SoftwareTiming

if False:
    from .._contracts import Native, Refresher, Timer, Transport
    from .._wires import Wires
    from .scan import Scan


class SoftwareEngine:
    has_failed = False
    _timer: "Timer | None" = None
    _is_running = _is_ticking = _timer_is_ours = _overran = False
    _front = 0

    def __init__(
        self, bus: "Transport", wires: "Wires", scan: "Scan", hz: int, link: "Native"
    ) -> None:
        self._wires, self._scan = wires, scan
        self._route = Route(scan, getattr(bus, "_clk", None), bus._sdi, hz, link)
        self._oe, self._rows = line(scan.oe), list(map(line, scan.rows.pins))
        self._refresh_job = self._play  # made once, as a refresh may not allocate
        self.sample_bytes, self.places = min(len(scan.lanes), 1), range(len(scan.lanes))
        self.stride = scan.clocks if scan.lanes else scan.clocks >> 3

    def plan(self) -> None:
        scan, scanning = self._scan, port_of(self._scan.oe).scanning
        timers = mock_firmware(scan.oe) or scanning
        self._timer = timers.Timer(-1) if timers and scan.timer is None else scan.timer or None
        self._callback = scanning.timer_callback(self._tick) if scanning else lambda _: self._tick()
        self._route.open()
        self._clock = self._route.clock
        fast = scanning.refreshers(scan, self._route) if scanning else []
        self._choose(fast or [PinRefresher(scan, self._route)])

    def allocate(self) -> None:
        stride = self.stride
        size = len(self._scan.rows.steps) * self._scan.bits * stride
        self._frames = bytearray(size), bytearray(size)
        # A loop that does its own shifting needs no view of each slot.
        starts = () if self._refresher.overlap_ns else range(0, size, stride)
        self._slots = [
            [memoryview(each)[at : at + stride] for at in starts] for each in self._frames
        ]
        self.dim(1)

    def start(self) -> None:
        self._oe.claim(self._scan.dark)
        for index, row in enumerate(self._rows):
            row.claim(self._scan.rows.idle >> index & 1)
        self._interval_us = 1000 * TIMER_PERIOD_MS
        self._weight = 0  # how many intervals that mean stands for
        self._last_us = self._clock.ticks_us()
        self._is_running = True
        self._start_timer()

    def close(self) -> None:
        self._is_running = False
        self._stop_timer()
        for each in self._rows + [self._oe]:
            each.release()
        self._route.close()
        self._frames, self._slots = (bytearray(), bytearray()), []

    def back(self) -> bytearray:
        return self._frames[1 - self._front]

    def swap(self) -> None:
        self._front = 1 - self._front
        if not self._is_ticking:  # a bus error may have stopped it
            self._start_timer()

    def dim(self, brightness: float) -> None:
        pulses, unlit_us = self._timing.pulses(brightness)
        # The time that dimming saves is spent dark, or a tight loop would only refresh faster.
        self._refresher.plan(pulses, self._timing.dead_us + (0 if self._timer else unlit_us))

    def refresh(self) -> None:
        if not self._timer:
            self._wires.run_soon(self._refresh_job)

    def rate(self) -> float:
        since = self._since_us()
        # One late refresh does not change the rate, but a long silence does.
        return 1e6 / max(since if since > 4 * self._interval_us else self._interval_us, 1)

    def _choose(self, refreshers: "list[Refresher]") -> None:
        """Take the first loop that is fast enough."""
        scan = self._scan
        timings = [SoftwareTiming(scan, each, bool(self._timer)) for each in refreshers]
        for refresher, timing in zip(refreshers, timings):
            if timing.fits(len(scan.rows.steps), scan.bits):
                self._refresher, self._timing = refresher, timing
                return
        others = ["a higher cpu_share"] if scan.cpu_share and scan.cpu_share < 0.9 else []
        if not scan.lanes and has_pio(scan.le):
            others.append("PIOBus")
        raise flicker_error(
            scan, lambda rows, bits: any([each.fits(rows, bits) for each in timings]), *others
        )

    def _start_timer(self) -> None:
        if self._timer:
            self._timer_is_ours, mode = True, self._timer.PERIODIC
            self._timer.init(period=TIMER_PERIOD_MS, mode=mode, callback=self._callback)
            self._is_ticking = True

    def _stop_timer(self) -> None:
        self._is_ticking = False
        if self._timer and self._timer_is_ours:
            self._timer.deinit()
            self._timer_is_ours = False

    def _tick(self) -> None:
        # If the board has slowed down, a tick is left out so that the program gets its turn.
        if self._overran:
            self._overran = False
        elif self._is_ticking:  # a tick that was already queued can come after close()
            self._wires.run_soon(self._refresh_job)

    def _since_us(self) -> int:
        return self._clock.ticks_diff(self._clock.ticks_us(), self._last_us)

    def _play(self) -> None:
        if not self._is_running:
            return
        self._note_time()
        front = self._front
        try:
            self._refresher.play(self._frames[front], self._slots[front], self._oe, self._rows)
        except Exception:
            self._stop_timer()
            raise
        self._overran = self._since_us() > 950 * TIMER_PERIOD_MS

    def _note_time(self) -> None:
        now = self._clock.ticks_us()
        interval = min(max(self._clock.ticks_diff(now, self._last_us), 0), 1_000_000)
        if self._weight:
            self._interval_us += (interval - self._interval_us) // self._weight
        self._weight = min(self._weight + 1, 4)
        self._last_us = now
