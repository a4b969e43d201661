"""The base class of the decoders. It feeds the samples to a bench, and prints the results."""

import argparse
from abc import ABC, abstractmethod
from collections import Counter, deque
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import chain, islice

from ...sim import Bench, Violation
from .. import CommandError
from .capture import Capture, Channel, Sample
from .noise import NoiseFilter
from .progress import Progress

Edge = tuple[str, int]  # a role, and its new level
# What one sample does: each net's drive() with its level; whether the chips take a bit; and
# whether their other inputs move with that clock edge.
Step = tuple[list[tuple[Callable[[int], None], int]], bool, bool]

# The bench starts this long before the capture, so that the first levels count as long settled.
LEAD_NS = 1e9
MOST_LOOK_AHEAD = 50_000  # samples
TIMED_PERIODS = 7  # the clock periods inside one byte, since a bus may pause between bytes
_BATCH = 1024  # samples between looks at the progress bar
# These violations depend only on the order of the edges, not on their times.
_UNTIMED = ("clock-under-le", "bad-command", "row-change-while-lit", "two-rows-lit")


class Replay(ABC):
    NEEDS: tuple[str, ...]
    MAY_USE: tuple[str, ...] = ()
    SAMPLING_EDGE: Edge
    SAMPLED: tuple[str, ...] = ("sdi", "le")
    # Edges in one sample have no known order, so assume the order of a correct controller.
    ORDER: tuple[Edge, ...]
    UNIT = "frame"
    chip: str
    shortest_period_ns: float
    # Called when `now_ns` has moved to the next sample, before the bench sees that sample.
    before_sample: Callable[[], None] | None = None

    def __init__(
        self,
        capture: Capture,
        channels: dict[str, Channel],
        options: argparse.Namespace,
        progress: Progress,
    ) -> None:
        self.capture, self.channels, self.options = capture, channels, options
        self.progress = progress
        self.frames = 0
        self.violations: Counter[str] = Counter()
        self.clocks = 0
        self.clocked_at_ns = self.now_ns = 0.0
        self._bits = {role: 1 << place for place, role in enumerate(channels)}
        self._moved = 0
        self._races = 0
        self._fastest = (float("inf"), 0.0)  # (span of TIMED_PERIODS, when)
        self._step = lru_cache(1 << 14)(self._plan_step)
        # /OE has a pull-up; the other lines rest low.
        self._samples = capture.samples(list(channels.values()), self._bits.get("oe", 0))
        self._noise_notes: list[str] = []
        if not capture.exact:
            needed = sum(self._bits[role] for role in self.NEEDS)
            period = capture.slack_ns / capture.tick_ns
            noise = NoiseFilter(period, self._bits["clk"], needed, self._note_noise)
            self._samples = noise.apply(self._samples)
        first = next(self._samples, None)
        if first is None:
            raise CommandError(capture.damage or f"{capture.name} is cut off: it has no samples")
        self._start_ticks, self._levels = first

    @abstractmethod
    def describe(self) -> str:
        """The chips, for the first line."""

    @abstractmethod
    def remarks(self) -> Iterator[str]:
        """What else the user should know, once the capture has ended."""

    def finish(self) -> None:  # noqa: B027
        """Called after the last sample."""

    def level(self, role: str) -> int:
        return int(bool(self._levels & self._bits.get(role, 0)))

    def has_moved(self, role: str) -> bool:
        return bool(self._moved & self._bits.get(role, 0))

    def new_bench(self, at_ns: float = -LEAD_NS, *, all_low: bool = False) -> Bench:
        """A bench whose nets have had their present levels since `at_ns`."""
        self.bench = Bench(slack_ns=self.capture.slack_ns)
        self.bench.on_violation = self.on_violation
        for role in self.channels:
            self.bench.drive(role, 0 if all_low else self.level(role), LEAD_NS + at_ns)
        self._step.cache_clear()
        return self.bench

    def look_ahead(self) -> Iterator[tuple[float, Edge]]:
        """The first edges with their times. They will still be played afterwards."""
        seen: deque[Sample] = deque()
        rest, before = self._samples, self._levels
        self._samples = chain(_drain(seen), rest)
        for ticks, levels in islice(rest, MOST_LOOK_AHEAD):
            seen.append((ticks, levels))
            at_ns = (ticks - self._start_ticks) * self.capture.tick_ns
            yield from ((at_ns, edge) for edge in self._edges(levels ^ before, levels))
            before = levels

    def run(self) -> None:
        wiring = ", ".join(f"{role.upper()}={each.name}" for role, each in self.channels.items())
        self.progress.print(f"{self.describe()}; {wiring}")
        clock_times = deque([-float("inf")] * TIMED_PERIODS, TIMED_PERIODS)
        try:
            while batch := list(islice(self._samples, _BATCH)):
                self._play(batch, clock_times)
                self.progress.update(self.capture, self.now_ns / 1e9)
        finally:
            self.progress.clear()
        self._check_mean_clock()
        self.finish()
        for line in self._summary():
            self.progress.print(line)

    def on_violation(self, violation: Violation) -> None:
        if violation.name in _UNTIMED or not self.capture.rounded:
            self.violations[violation.name] += 1
            self.print_violation(violation)

    def print_violation(self, violation: Violation) -> None:
        self._print(f"VIOLATION {violation.name}: {violation.detail}", violation.time_ns - LEAD_NS)

    def frame(self, text: str, at_ns: float) -> None:
        self.frames += 1
        if not self.options.quiet:
            self._print(text, at_ns)

    def skip(self) -> None:
        self._print("skipped: the capture starts in the middle of a frame", self.clocked_at_ns)

    def _note_noise(self, end: str, ticks: int) -> None:
        self._noise_notes.append(
            f"The {end} {ticks * self.capture.tick_ns / 1000:.3g} us are left out: "
            "the lines change at random there, which is probably the analyser's noise."
        )

    def _print(self, text: str, at_ns: float) -> None:
        at_us = (self._start_ticks * self.capture.tick_ns + at_ns) / 1000
        self.progress.print(f"{at_us:14.3f} us  {text}")

    def _play(self, samples: list[Sample], clock_times: deque[float]) -> None:
        start, tick_ns, step = self._start_ticks, self.capture.tick_ns, self._step
        for ticks, levels in samples:
            self.now_ns = now_ns = (ticks - start) * tick_ns
            if self.before_sample:
                self.before_sample()
            moved = levels ^ self._levels
            drives, is_clock, is_race = step(moved, moved & levels)
            if is_clock:
                self.clocks += 1
                self.clocked_at_ns = now_ns
                self._races += is_race
                if now_ns - clock_times[0] < self._fastest[0]:
                    self._fastest = now_ns - clock_times[0], now_ns
                clock_times.append(now_ns)
            self.bench._advance(LEAD_NS + now_ns)
            self._levels = levels
            for drive, level in drives:
                drive(level)

    def _plan_step(self, moved: int, risen: int) -> Step:
        self._moved |= moved
        edges = self._edges(moved, risen)
        is_clock = self.SAMPLING_EDGE in edges
        is_race = any(role in self.SAMPLED for role, _ in edges)
        return [(self.bench._net(role).drive, level) for role, level in edges], is_clock, is_race

    def _edges(self, moved: int, levels: int) -> list[Edge]:
        edges = [(role, int(levels & bit > 0)) for role, bit in self._bits.items() if moved & bit]
        return sorted(edges, key=self.ORDER.index)

    def _check_mean_clock(self) -> None:
        """A coarse capture cannot time one clock period, but it can time several together."""
        span_ns, at_ns = self._fastest
        too_fast = span_ns + self.capture.slack_ns < TIMED_PERIODS * self.shortest_period_ns
        if too_fast and "clock-too-fast" not in self.violations:
            detail = (
                f"{self.chip}: {TIMED_PERIODS} clock periods averaged "
                f"{span_ns / TIMED_PERIODS:.1f} ns; each needs {self.shortest_period_ns:g} ns"
            )
            self.on_violation(Violation("clock-too-fast", LEAD_NS + at_ns, detail))

    def _summary(self) -> Iterator[str]:
        kinds = ", ".join(f"{count} {name}" for name, count in self.violations.most_common())
        total = count_of(self.violations.total(), "violation")
        yield f"{count_of(self.frames, self.UNIT)}, {total}" + (f": {kinds}" if kinds else "")
        for role in self.NEEDS:
            if not self.has_moved(role):
                yield f"{role.upper()} stays {'high' if self.level(role) else 'low'} throughout."
        yield from self.remarks()
        yield from self._noise_notes
        capture = self.capture
        if capture.has_unknown_levels:
            yield "Some levels in the file are unknown (x, z or empty); each kept the one before."
        if capture.stated_rate and capture.sample_rate != capture.stated_rate:
            yield f"--samplerate overrides the file's own rate, {capture.stated_rate / 1e6:g} MHz."
        if capture.rounded:
            yield f"Timing is not checked: {capture.rounded}."
        elif not capture.exact:
            yield f"Edges are known to {capture.slack_ns:.4g} ns; smaller timing faults go unseen."
        if self._races and not capture.exact:
            yield (
                f"Data or LE moved in the same sample as the clock "
                f"{count_of(self._races, 'time')}, so bits may be misread: sample faster, "
                "and check the clock's phase or SPI mode."
            )


def count_of(count: int, noun: str) -> str:
    plural = "es" if noun.endswith(("ch", "s")) else "s"
    return f"{count} {noun}{'' if count == 1 else plural}"


def _drain(queue: deque[Sample]) -> Iterator[Sample]:
    while queue:
        yield queue.popleft()
