"""What decoding is for every chip: feeding the samples to a bench, and printing what it says."""

import argparse
from abc import ABC, abstractmethod
from collections import Counter, deque
from collections.abc import Iterator
from itertools import chain

from ...sim import Bench, Violation
from .. import CommandError
from .capture import Capture, Channel

Edges = tuple[float, list[tuple[str, int]]]  # ns from the capture's start; each (role, level)

# The bench starts this long before the capture, so that the first levels count as long settled.
LEAD_NS = 1e9
MOST_LOOK_AHEAD = 50_000  # samples
TIMED_PERIODS = 7  # those inside one byte, since a bus may pause between bytes


class Replay(ABC):
    NEEDS: tuple[str, ...]
    MAY_USE: tuple[str, ...] = ()
    SAMPLING_EDGE: tuple[str, int]
    # Edges in one sample have no known order. This is the one that a sound controller would use.
    ORDER: tuple[tuple[str, int], ...]
    shortest_period_ns: float

    def __init__(
        self, capture: Capture, channels: dict[str, Channel], options: argparse.Namespace
    ) -> None:
        self.capture, self.channels, self.options = capture, channels, options
        self.frames = 0
        self.violations: Counter[str] = Counter()
        self.clocks = 0
        self.clocked_at_ns = self.now_ns = 0.0
        self._moved: set[str] = set()
        self._races = 0
        self._fastest = (float("inf"), 0.0)  # (span of TIMED_PERIODS, when)
        first = next(capture.samples, None)
        if first is None:
            raise CommandError(capture.damage or f"{capture.name} is cut off: it has no samples")
        self._start_ns = first[0] * capture.tick_ns
        # /OE has a pull-up; the other lines rest low.
        start = dict(first[1])
        self.levels = {role: start.get(each.code, role == "oe") for role, each in channels.items()}
        self._edges = self._read_edges(first[0], dict(self.levels))

    @abstractmethod
    def describe(self) -> str:
        """The chips, for the first line."""

    @abstractmethod
    def remarks(self) -> Iterator[str]:
        """What else the user should know, once the capture has ended."""

    def before_sample(self) -> None:  # noqa: B027
        """Called with `now_ns` at the next sample, and the bench still at the one before."""

    def new_bench(self, at_ns: float = -LEAD_NS) -> Bench:
        """A bench whose nets have had their present levels since `at_ns`."""
        self.bench = Bench(slack_ns=self.capture.slack_ns)
        self.bench.on_violation = self.on_violation
        for role, level in self.levels.items():
            self.bench.drive(role, level, LEAD_NS + at_ns)
        return self.bench

    def look_ahead(self) -> Iterator[tuple[float, tuple[str, int]]]:
        """The first edges with their times, for as long as the caller likes; none is used up."""
        seen: deque[Edges] = deque()
        rest = self._edges
        self._edges = chain(_drain(seen), rest)
        for sample in rest:
            seen.append(sample)
            yield from ((sample[0], edge) for edge in sample[1])
            if len(seen) >= MOST_LOOK_AHEAD:
                return

    def run(self) -> None:
        wiring = ", ".join(f"{role.upper()}={each.name}" for role, each in self.channels.items())
        print(f"{self.describe()}; {wiring}")
        clock_times: deque[float] = deque(maxlen=TIMED_PERIODS + 1)
        for now_ns, edges in self._edges:
            self.now_ns = now_ns
            self.before_sample()
            if self.SAMPLING_EDGE in edges:
                self.clocks += 1
                self.clocked_at_ns = self.now_ns
                self._races += len(edges) > 1 and any(role in ("sdi", "le") for role, _ in edges)
                clock_times.append(self.now_ns)
                if len(clock_times) > TIMED_PERIODS:
                    self._fastest = min(self._fastest, (self.now_ns - clock_times[0], self.now_ns))
            self.bench.advance_to(LEAD_NS + self.now_ns)
            for role, level in edges:
                self.levels[role] = level
                self._moved.add(role)
                self.bench.drive(role, level)
        self._check_mean_clock()
        self._sum_up()

    def on_violation(self, violation: Violation) -> None:
        self.violations[violation.name] += 1
        self._print(f"VIOLATION {violation.name}: {violation.detail}", violation.time_ns - LEAD_NS)

    def frame(self, text: str) -> None:
        self.frames += 1
        if not self.options.quiet:
            self._print(text, self.now_ns)

    def skip(self) -> None:
        self._print("skipped: the capture starts in the middle of a frame", self.clocked_at_ns)

    def _print(self, text: str, at_ns: float) -> None:
        print(f"{(self._start_ns + at_ns) / 1000:14.3f} us  {text}")

    def _read_edges(self, start_ticks: int, levels: dict[str, int]) -> Iterator[Edges]:
        roles = {channel.code: role for role, channel in self.channels.items()}
        for ticks, changes in self.capture.samples:
            edges = []
            for code, level in changes if self.capture.exact else dict(changes).items():
                role = roles.get(code)
                if role and levels[role] != level:
                    levels[role] = level
                    edges.append((role, level))
            if len(edges) > 1 and not self.capture.exact:
                edges.sort(key=self.ORDER.index)
            yield (ticks - start_ticks) * self.capture.tick_ns, edges

    def _check_mean_clock(self) -> None:
        """Over several periods, a coarse capture can prove what it cannot for one."""
        span_ns, at_ns = self._fastest
        too_fast = span_ns + self.capture.slack_ns < TIMED_PERIODS * self.shortest_period_ns
        if too_fast and "clock-too-fast" not in self.violations:
            detail = (
                f"{self.options.chip}: {TIMED_PERIODS} clock periods averaged "
                f"{span_ns / TIMED_PERIODS:.1f} ns; each needs {self.shortest_period_ns:g} ns"
            )
            self.on_violation(Violation("clock-too-fast", LEAD_NS + at_ns, detail))

    def _sum_up(self) -> None:
        kinds = ", ".join(f"{count} {name}" for name, count in self.violations.most_common())
        total = count_of(self.violations.total(), "violation")
        print(f"{count_of(self.frames, 'frame')}, {total}" + (f": {kinds}" if kinds else ""))
        for role in self.NEEDS:
            if role not in self._moved:
                level = "high" if self.levels[role] else "low"
                print(f"{role.upper()} stays {level} throughout.")
        for remark in self.remarks():
            print(remark)
        if self.capture.exact:
            return
        print(
            f"Edges are known to {self.capture.slack_ns:.4g} ns; smaller timing faults go unseen."
        )
        if self._races:
            print(
                f"SDI or LE moved in the same sample as the clock {count_of(self._races, 'time')}, "
                "so bits may be misread: sample faster, and check the SPI mode."
            )


def count_of(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def _drain(queue: deque[Edges]) -> Iterator[Edges]:
    while queue:
        yield queue.popleft()
