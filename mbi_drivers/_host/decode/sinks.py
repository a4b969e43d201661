"""Decodes a chain of MBI5025, MBI5035, MBI5124 or MBI5167."""

import argparse
import re
from collections.abc import Iterator
from statistics import multimode
from typing import Any

from ...sim import Bench, Violation
from .capture import Capture, Channel
from .replay import Replay, count_of

FRAMES_TO_JUDGE_LENGTH = 9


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

    def __init__(
        self, capture: Capture, channels: dict[str, Channel], options: argparse.Namespace
    ) -> None:
        super().__init__(capture, channels, options)
        chips = self._guess_chips() if options.chips is None else options.chips
        nets: dict[str, Any] = {role: role for role in channels}
        self._chain = self.new_bench().sinks(
            options.chip, chips=chips, vdd=options.vdd, power_up=0, **nets
        )
        self._chain.on_frame = self._on_frame
        self.shortest_period_ns = self._chain._period_ns
        self._clocks_before = 0
        self._is_first = True
        self._began_under_le = self.levels["le"]
        self._ever_enabled = not self.levels.get("oe")
        self.bench.watch(self._on_edge)

    def describe(self) -> str:
        return f"{self._chain.chips} x {self._chain.name} on {self.options.vdd:g} V"

    def remarks(self) -> Iterator[str]:
        unlatched = self.clocks - self._clocks_before
        if unlatched:
            yield f"The capture ends inside a frame: {count_of(unlatched, 'clock')} with no latch."
        if not self._ever_enabled:
            yield "/OE stays high throughout, so nothing is lit."

    def on_violation(self, violation: Violation) -> None:
        # Some of the command's clocks may have come before the capture.
        if not (self._began_under_le and violation.name == "bad-command"):
            super().on_violation(violation)

    def _guess_chips(self) -> int:
        """From the usual number of clocks before a latch."""
        counts = [0]
        for _, edge in self.look_ahead():
            if edge == self.SAMPLING_EDGE:
                counts[-1] += 1
            elif edge == ("le", 0) and counts[-1]:
                counts.append(0)
                if len(counts) > FRAMES_TO_JUDGE_LENGTH:
                    break
        # A longer tie wins, since the first frame may be a part of one.
        clocks = max(multimode(counts[:-1] or counts))
        width = Bench().sinks(self.options.chip, clk=0, sdi=1, le=2).channels
        return max(1, round(clocks / width))

    def _on_edge(self, role: str, level: int | None, _time_ns: float) -> None:
        if (role, level) == ("le", 0):
            self._clocks_before = self.clocks
            self._is_first = self._began_under_le = False
        elif (role, level) == ("oe", 0):
            self._ever_enabled = True

    def _on_frame(self, kind: str, value: Any) -> None:
        clocks, channels = self.clocks - self._clocks_before, self._chain.channels
        if kind == "read-config":
            self.frame(kind)  # the answer is on SDO, which only the real chips know
            return
        if self._is_first and (clocks < channels or self._began_under_le):
            self.skip()
            return
        if kind == "latch":
            text = f"latch 0x{value:0{channels // 4}X}  on: {_runs(value) or 'none'}"
        else:
            text = " ".join([kind, *(f"0x{word:04X}" for word in value)])
        if clocks != channels:
            text += f"  ({count_of(clocks, 'clock')} for {channels} channels)"
        self.frame(text)


def _runs(value: int) -> str:
    """The set bits, as in "0, 4-7"."""
    spans = (run.span() for run in re.finditer("1+", f"{value:b}"[::-1]))
    return ", ".join(
        f"{start}-{end - 1}" if end - start > 1 else f"{start}" for start, end in spans
    )
