"""Decodes a strip of MBI6020."""

from collections.abc import Iterator
from itertools import groupby, islice, pairwise
from statistics import median
from typing import Any

from ...sim import Violation, _receiver
from .. import CommandError
from .replay import LEAD_NS, Replay

LONGEST_PACKET_BITS = 48 * 1025
# These faults are real even if the capture starts in the middle of a packet.
EDGE_FAULTS = ("clock-pulse", "clock-too-fast", "sdi-setup", "sdi-hold")


class StripReplay(Replay):
    """A capture with no whole prefix before its first clock may have begun inside a packet.

    Its first burst of clocks counts if it makes a faultless packet, and is skipped if it does not.
    """

    NEEDS = ("clk", "sdi")
    SAMPLING_EDGE = ("clk", 0)
    ORDER = (("clk", 1), ("sdi", 0), ("sdi", 1), ("clk", 0))
    chip = "MBI6020"
    shortest_period_ns = _receiver._FASTEST_PERIOD_NS

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        clocks = (at_ns for at_ns, edge in self.look_ahead() if edge == self.SAMPLING_EDGE)
        times = list(islice(clocks, 48))
        period_ns = median([later - earlier for earlier, later in pairwise(times)] or [0])
        self._pause_ns = _receiver._TIME_OUT_PERIODS * period_ns
        self._start_in_doubt = (
            bool(times) and times[0] <= (_receiver._PREFIX_PERIODS + 2) * period_ns
        )
        self._start_had_fault = self._saw_data = False
        self._clocks_at_packet = 0
        # The prefix may have ended just before the capture, as when the first edge triggers it.
        self._connect(-LEAD_NS, all_low=True)
        for role in self.channels:
            self.bench.drive(role, self.level(role), LEAD_NS - 1000)
        self.before_sample = self._skip_broken_start

    def describe(self) -> str:
        return f"{self.options.chips} x MBI6020" if self.options.chips else "MBI6020"

    def remarks(self) -> Iterator[str]:
        # A bus that leaves SDI high sends one zero byte after a packet, to bring it low.
        unused_clocks = self.clocks - self._clocks_at_packet > 8
        if self._start_in_doubt:
            yield "The capture holds neither a prefix nor a whole packet: start it earlier."
        elif unused_clocks and self.now_ns - self.clocked_at_ns < self._pause_ns:
            yield "The capture ends inside a packet."

    def _skip_broken_start(self) -> None:
        if not self._start_in_doubt:
            self.before_sample = None
            return
        self._saw_data |= bool(self.level("sdi"))
        if not self.clocks:
            return
        if self.now_ns - self.clocked_at_ns > self._pause_ns or self.clocks > LONGEST_PACKET_BITS:
            if self._saw_data:  # zeros alone are how a driver brings SDI down
                self.skip()
            self._start_in_doubt = False
            # Start again with new virtual chips, which have not seen the partial packet.
            self._clocks_at_packet = self.clocks
            self._connect(self.clocked_at_ns)

    def on_violation(self, violation: Violation) -> None:
        if self.capture.rounded:
            raise CommandError(
                f"MBI6020's packets are told apart by their timing, but {self.capture.rounded}: "
                "decode the analyser's own file"
            )
        if self._start_in_doubt and violation.name not in EDGE_FAULTS:
            self._start_had_fault = True
        else:
            super().on_violation(violation)

    def _connect(self, at_ns: float, all_low: bool = False) -> None:
        bench = self.new_bench(at_ns, all_low=all_low)
        strip = bench.strip(self.options.chips, clk="clk", sdi="sdi")
        strip.on_packet = self._on_packet

    def _on_packet(self, kind: str, bits: int, words: list[int]) -> None:
        if self._start_in_doubt and self._start_had_fault:
            return
        self._start_in_doubt = False
        self._clocks_at_packet = self.clocks
        digits = 4 if bits == 16 else 3
        if kind == "dot":
            words, digits = [word & 0xFF for word in words], 2
        nearest_first = [f"{word:0{digits}X}" for word in reversed(words)]
        if kind == "config":
            chips = [f"CF1={cf1}" for cf1 in nearest_first[2::3]]
        else:
            chips = [",".join(nearest_first[i : i + 3]) for i in range(0, len(words), 3)]
        runs = ((text, len(list(same))) for text, same in groupby(chips))
        listing = "  ".join(f"{text} x{count}" if count > 1 else text for text, count in runs)
        self.frame(f"{kind} {bits}-bit, {len(chips)} x MBI6020:  {listing}", self.now_ns)
