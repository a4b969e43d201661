"""Scanning by the CPU, from a timer or the user's loop.

A refresh runs to its end and leaves every row dark, so a late or missing one only dims.
"""

from .._ports.clock import clock_for
from .._ports.pins import line
from .._ports.timers import ticker_for
from . import flicker_error
from .software_timing import TIMER_PERIOD_MS, SoftwareTiming

if False:
    from typing import Any

    from .._sinks import Sink
    from .rows import Rows


class SoftwareEngine:
    def __init__(self, sink: "Sink", rows: "Rows", bits: int, timer: "Any") -> None:
        self._sink, self._rows, self._bits = sink, rows, bits
        self._clock = clock_for(sink._oe.pin)
        self._ticker: "Any" = ticker_for(sink._oe.pin, timer)
        self._dead_us = -int(-rows.dead_time_us // 1)
        self._timing = SoftwareTiming(sink, self._dead_us, len(rows.pins), bool(self._ticker))
        if not self._timing.fits(rows.count, bits):
            raise flicker_error(self._timing.fits, rows.count, bits)
        self.dim(1)
        self._fire = self._timing.pulser.fire  # bound once, or each refresh would allocate
        self._lines: "list[Any]" = []
        self._interrupted = 0
        self._overran = False
        self.stride = len(sink) >> 3
        self._frames = [bytearray(rows.count * bits * self.stride) for _ in range(2)]
        self._slots = list(map(self._split, self._frames))
        self._front = 0

    def start(self) -> None:
        for index, pin in enumerate(self._rows.pins):
            self._lines.append(line(pin, self._rows.idle >> index & 1))
        self._selected = self._rows.idle
        self._interval_us = 1000 * TIMER_PERIOD_MS
        self._weight = 0  # how many intervals the mean of them stands for
        self._last_us = self._clock.ticks_us()
        if self._ticker:
            self._ticker.start(TIMER_PERIOD_MS, self._tick)

    def stop(self) -> None:
        if self._ticker:
            self._ticker.stop()
        while self._lines:
            self._lines.pop().release()

    def back(self) -> bytearray:
        if self._interrupted:
            self._interrupted = 0
            raise KeyboardInterrupt
        return self._frames[1 - self._front]

    def swap(self) -> None:
        self._front = 1 - self._front
        if self._ticker and not self._ticker.running:  # a bus error stopped it
            self._ticker.start(TIMER_PERIOD_MS, self._tick)

    def dim(self, brightness: float) -> None:
        self._counts, unlit_us = self._timing.pulses(self._rows.count, self._bits, brightness)
        # Spend the difference dark, or a tight loop would only refresh faster.
        self._dark_us = self._dead_us + (0 if self._ticker else unlit_us)

    def refresh(self) -> None:
        if not self._ticker:
            self._scan()

    def rate(self) -> float:
        since = self._since_us()
        # One late refresh is no new rate; a long silence is.
        return 1e6 / max(since if since > 4 * self._interval_us else self._interval_us, 1)

    def _tick(self, _: object) -> None:
        if self._overran:  # the board has slowed down: the program must still get its turn
            self._overran = False
            return
        try:
            self._scan()
            self._overran = self._since_us() > 900 * TIMER_PERIOD_MS
            self._interrupted = max(0, self._interrupted - 1)
        except KeyboardInterrupt:
            # The firmware drops what a callback raises: hand it to a show() in the next second.
            self._interrupted = 1000 // TIMER_PERIOD_MS
        except Exception:
            self._ticker.stop()
            raise

    def _since_us(self) -> int:
        return self._clock.ticks_diff(self._clock.ticks_us(), self._last_us)

    def _scan(self) -> None:
        now = self._clock.ticks_us()
        interval = min(max(self._clock.ticks_diff(now, self._last_us), 0), 1_000_000)
        if self._weight:
            self._interval_us += (interval - self._interval_us) // self._weight
        self._weight = min(self._weight + 1, 4)
        self._last_us = now
        send, fire, oe = self._sink._link.send, self._fire, self._sink._oe
        slots, counts = self._slots[self._front], self._counts
        slot = 0
        try:
            for word in self._rows.words:
                self._select(word)
                if self._dark_us:
                    self._clock.sleep_us(self._dark_us)
                for count in counts:
                    send(slots[slot])
                    if count:
                        fire(oe, count)
                    slot += 1
            self._select(self._rows.idle)
        except BaseException:
            oe.set(1)
            self._selected = ~self._rows.idle  # any pin may have changed
            self._select(self._rows.idle)
            raise

    def _select(self, word: int) -> None:
        changed = word ^ self._selected
        self._selected = word
        for row_line in self._lines:
            if changed & 1:
                row_line.set(word & 1)
            changed >>= 1
            word >>= 1

    def _split(self, frame: bytearray) -> "list[memoryview]":
        view, stride = memoryview(frame), self.stride
        return [view[at : at + stride] for at in range(0, len(frame), stride)]
