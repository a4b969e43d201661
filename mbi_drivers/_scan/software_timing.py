"""How long scanning by the CPU takes on this board, and what depth that leaves."""

from .._ports.clock import clock_for, virtual_firmware
from .._ports.limits import is_real
from .._ports.pulse import pulser_for
from .._ports.stopwatch import best_time_us

if False:
    from .._sinks import Sink

TIMER_PERIOD_MS = 8
# How long a refresh should take, and how long it may. A timer must leave the program some time.
_TIMER_BUDGET_US = (4500, 6000)
_LOOP_BUDGET_US = (6000, 9500)
_LEAST_DUTY = 0.15  # below this, the CPU works for next to no light


class SoftwareTiming:
    """Measured with LE held low, so the LEDs do not change."""

    def __init__(self, sink: "Sink", dead_us: int, row_pins: int, by_timer: bool) -> None:
        pin, link = sink._oe.pin, sink._link
        self._wanted_us, self._longest_us = _TIMER_BUDGET_US if by_timer else _LOOP_BUDGET_US
        self.pulser = pulser = pulser_for(pin, link.le)
        self._shortest_ns = max(pulser.base_ns + pulser.step_ns, 2 * sink._chip.oe_ns)
        self._slot_us, self._row_us = 0.0, float(dead_us)
        # A user's own mocks run at the desktop's pace, which says nothing about a board.
        if is_real(pin) or virtual_firmware(pin):
            clock, zeros = clock_for(pin), bytes(len(sink) >> 3)
            rehearse, set_le = link.rehearsal(), link.le.set
            pin_us = best_time_us(clock, lambda: set_le(0))
            # A pulse costs about two calls besides its length; a row, one and a half a pin.
            self._slot_us = best_time_us(clock, lambda: rehearse(zeros)) + 2 * pin_us
            self._row_us += (2 + 1.5 * row_pins) * pin_us
        else:
            self._shortest_ns = pulser.step_ns
            pulser.base_ns = 0

    def fits(self, rows: int, bits: int) -> bool:
        lit_us = self._unit_ns(rows, bits) * rows * ((1 << bits) - 1) / 1000
        return lit_us + self._dark_us(rows, bits) <= self._longest_us

    def pulses(self, rows: int, bits: int, brightness: float) -> "tuple[list[int], int]":
        """Each bit's count for the pulser, or 0 for none; and the us a row loses by dimming."""
        pulser, unit = self.pulser, self._unit_ns(rows, bits)
        counts, unlit_ns = [], 0.0
        for bit in range(bits):
            ns = unit * (1 << bit) * brightness
            ns = ns if ns >= self._shortest_ns else 0
            counts.append(max(1, round((ns - pulser.base_ns) / pulser.step_ns)) if ns else 0)
            unlit_ns += unit * (1 << bit) - ns
        return counts, int(unlit_ns / 1000)

    def _dark_us(self, rows: int, bits: int) -> float:
        return rows * (self._row_us + bits * self._slot_us)

    def _unit_ns(self, rows: int, bits: int) -> float:
        """The lowest bit's time: the shortest pulse plus whole steps, so doubling rounds evenly."""
        dark_us = self._dark_us(rows, bits)
        lit_us = max(self._wanted_us - dark_us, _LEAST_DUTY * dark_us / (1 - _LEAST_DUTY))
        spare_ns = lit_us * 1000 / (rows * ((1 << bits) - 1)) - self._shortest_ns
        return self._shortest_ns + max(0, spare_ns // self.pulser.step_ns) * self.pulser.step_ns
