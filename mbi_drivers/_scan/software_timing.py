"""How long each bit is lit when the CPU scans, and what depth that leaves."""

if False:
    from .._contracts import Refresher
    from .scan import Scan

TIMER_PERIOD_MS = 8
_LOOP_PERIOD_MS = 10
# The share of its period that a refresh should take, and may take, unless the user has chosen.
_TIMER_SHARES = (0.56, 0.75)
_LOOP_SHARES = (0.6, 0.95)
_LEAST_DUTY = 0.15  # of a row's time; any less light is not worth the CPU's work


class SoftwareTiming:
    def __init__(self, scan: "Scan", refresher: "Refresher", by_timer: bool) -> None:
        self._scan, self._refresher = scan, refresher
        self.dead_us = -int(-scan.rows.dead_time_us // 1)
        wanted, longest = _TIMER_SHARES if by_timer else _LOOP_SHARES
        period_ns = 1e6 * (TIMER_PERIOD_MS if by_timer else _LOOP_PERIOD_MS)
        self._wanted_ns = period_ns * (scan.cpu_share or wanted)
        self._longest_ns = period_ns * (scan.cpu_share or longest) + 1
        self._shortest_ns = max(refresher.base_ns + refresher.step_ns, 2 * scan.limits.oe_ns)

    def fits(self, rows: int, bits: int) -> bool:
        unit = self._unit_ns(rows, bits)
        holding = [self._holds_shift(unit * (1 << bit)) for bit in range(bits)].count(True)
        return rows * (unit * ((1 << bits) - 1) + self._dark_ns(bits, holding)) <= self._longest_ns

    def pulses(self, brightness: float) -> "tuple[list[tuple[int, bool]], int]":
        """The pulses for `Refresher.plan()`, and the us by which dimming shortens a row."""
        refresher, bits = self._refresher, self._scan.bits
        unit = self._unit_ns(len(self._scan.rows.steps), bits)
        pulses, unlit_ns = [], 0.0
        for bit in range(bits):
            ns = unit * (1 << bit) * brightness
            ns = ns if ns >= self._shortest_ns else 0
            holds_shift = self._holds_shift(ns)
            steps = (ns - refresher.base_ns) / refresher.step_ns
            if holds_shift:
                # Each such pulse has the same timing error. If they ran long, level 127 could
                # outshine level 128, so they are made a little short.
                margin_ns = min(unit * brightness / 2, 8 * refresher.step_ns)
                steps = int(steps - (refresher.overlap_ns + margin_ns) / refresher.step_ns)
            pulses.append((max(1, round(steps)) if ns else 0, holds_shift))
            unlit_ns += unit * (1 << bit) - ns
        return pulses, int(unlit_ns / 1000)

    def _holds_shift(self, ns: float) -> bool:
        """Whether the next slot can be shifted in while such a pulse is lit."""
        return 0 < self._refresher.overlap_ns <= ns - self._shortest_ns

    def _dark_ns(self, bits: int, holding: int) -> float:
        """A row's dark time, when the next slot is shifted during so many of its pulses."""
        refresher = self._refresher
        dark_ns = refresher.row_ns + 1000 * self.dead_us + bits * refresher.slot_ns
        return dark_ns - holding * refresher.overlap_ns

    def _unit_ns(self, rows: int, bits: int) -> float:
        """The lowest bit's pulse. It is a whole number of steps, so it doubles without error."""
        step_ns, top = self._refresher.step_ns, (1 << bits) - 1
        for holding in range(bits, -1, -1):
            dark_ns = self._dark_ns(bits, holding)
            lit_ns = max(
                self._wanted_ns / rows - dark_ns, _LEAST_DUTY * dark_ns / (1 - _LEAST_DUTY)
            )
            unit = (
                self._shortest_ns + max(0, (lit_ns / top - self._shortest_ns) // step_ns) * step_ns
            )
            if self._holds_shift(unit * (1 << bits - holding)):
                break
        return unit
