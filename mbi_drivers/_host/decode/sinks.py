"""Decodes a chain of on/off sinks."""

import re
from collections.abc import Iterator
from statistics import median, multimode
from typing import Any

from ...sim import Violation
from ...sim._sinks import DATASHEETS
from .replay import Replay, count_of

FRAMES_TO_JUDGE = 9
LONGEST_PULSE_NS = 100_000  # if LE is high for longer, it is resting rather than pulsing


class SinkReplay(Replay):
    NEEDS = ("clk", "sdi", "le")
    MAY_USE = ("oe",)
    SAMPLING_EDGE = ("clk", 1)
    ORDER = (
        ("oe", 1),
        ("le", 0),
        ("clk", 0),
        ("sdi", 0),
        ("sdi", 1),
        ("clk", 1),
        ("le", 1),
        ("oe", 0),
    )

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        options = self.options
        self.chip, self._vdd = options.chip, 3.3 if options.vdd is None else options.vdd
        clocks, self._le_rests_high = survey(self)
        width = DATASHEETS[self.chip][0]
        chips = max(1, round(clocks / width)) if options.chips is None else options.chips
        nets: dict[str, Any] = {role: role for role in self.channels}
        self._chain = self.new_bench().sinks(
            self.chip, chips=chips, vdd=self._vdd, power_up=0, **nets
        )
        self._chain.on_frame = self._on_frame
        self.shortest_period_ns = self._chain._period_ns
        self._clocks_before = self._clocks_at_rise = self._wrong_lengths = 0
        self._rose_at_ns = 0.0
        self._is_first, self._rested = True, False
        self._began_under_le = bool(self.level("le"))
        self._oe_began_high = self.level("oe")
        self.bench._net("le").afterwards.append(self._after_le)

    def describe(self) -> str:
        return f"{self._chain.chips} x {self.chip} on {self._vdd:g} V"

    def finish(self) -> None:
        if self._shows_from_rise() and self.level("le") and self.clocks > self._clocks_before:
            self._on_frame("latch", self._chain._shift)
            self._clocks_before = self.clocks

    def remarks(self) -> Iterator[str]:
        unlatched = self.clocks - self._clocks_before
        if unlatched:
            yield f"The capture ends inside a frame: {count_of(unlatched, 'clock')} with no latch."
        if self._wrong_lengths:
            yield (
                f"{count_of(self._wrong_lengths, 'frame')} did not have one clock for each of the "
                f"{self._chain.channels} channels: check --chip, --chips and the wiring of CLK."
            )
        if self._rested:
            yield "Where LE rests high, a frame has the time of its rise."
            if self.chip == "MBI5124":
                yield "MBI5124 may wait for LE to fall before it shows a frame: pulse LE instead."
        if self._oe_began_high and not self.has_moved("oe"):
            yield "/OE stays high throughout, so nothing is lit."

    def on_violation(self, violation: Violation) -> None:
        # Some of the command's clocks may have come before the capture.
        if not (self._began_under_le and violation.name == "bad-command"):
            super().on_violation(violation)

    def _shows_from_rise(self) -> bool:
        """Whether LE's present or latest time high is a rest, rather than a pulse or a command."""
        is_long = self.now_ns - self._rose_at_ns > LONGEST_PULSE_NS
        return (self._le_rests_high or is_long) and self.clocks == self._clocks_at_rise

    def _after_le(self) -> None:
        if self.level("le"):
            self._rose_at_ns, self._clocks_at_rise = self.now_ns, self.clocks
        else:
            self._clocks_before = self.clocks
            self._is_first = self._began_under_le = False

    def _on_frame(self, kind: str, value: Any) -> None:
        clocks, channels = self.clocks - self._clocks_before, self._chain.channels
        rests = self._shows_from_rise()
        at_ns = self._rose_at_ns if rests else self.now_ns
        if kind == "read-config":
            self.frame(kind, at_ns)  # the answer is on SDO, which only the real chips know
            return
        if self._is_first and (clocks < channels or self._began_under_le):
            if clocks or not rests:
                self.skip()
            return
        if kind == "latch":
            text = f"latch 0x{value:0{channels // 4}X}  on: {_runs(value) or 'none'}"
        else:
            text = " ".join([kind, *(f"0x{word:04X}" for word in value)])
        if clocks != channels:
            self._wrong_lengths += 1
            text += f"  ({count_of(clocks, 'clock')} for {channels} channels)"
        self._rested |= rests
        self.frame(text, at_ns)


def survey(replay: Replay) -> tuple[int, bool]:
    """The usual number of clocks in the first frames, and whether LE rests high between them."""
    counts = [0]
    highs_ns, waits_ns = [], []  # how long LE is high; and then low, before the next clock
    moved_at_ns, is_high, is_waiting = 0.0, replay.level("le"), False
    for at_ns, edge in replay.look_ahead():
        if edge == replay.SAMPLING_EDGE:
            counts[-1] += 1
            if is_waiting:
                waits_ns.append(at_ns - moved_at_ns)
                is_waiting = False
        elif edge == ("le", 1):
            moved_at_ns, is_high, is_waiting = at_ns, 1, False
        elif edge == ("le", 0):
            highs_ns.append(at_ns - moved_at_ns)
            moved_at_ns, is_high, is_waiting = at_ns, 0, True
            if counts[-1]:
                counts.append(0)
                if len(counts) > FRAMES_TO_JUDGE:
                    break
    if waits_ns:
        high_at_both_ends = bool(replay.level("le") and is_high)
        rests_high = high_at_both_ends or median(highs_ns) > 4 * median(waits_ns)
    else:
        rests_high = bool(is_high)  # LE rose after the only frame, and stayed high
    # In a tie, take the longer count, because the capture may have cut the first frame short.
    return max(multimode(counts[:-1] or counts)), rests_high


def _runs(value: int) -> str:
    """The set bits, as in "0, 4-7"."""
    spans = (run.span() for run in re.finditer("1+", f"{value:b}"[::-1]))
    return ", ".join(
        f"{start}-{end - 1}" if end - start > 1 else f"{start}" for start, end in spans
    )
