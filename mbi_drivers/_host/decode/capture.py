"""The base class of every file format: named channels, and a stream of their levels."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from .sampling import sample_ticks
from .text import Damage

LOOK_AHEAD = 2000  # samples from which the sample rate is judged
LATEST_TICK = 10**30
EXPORT = "export the digital channels as CSV or VCD, or save them as sigrok's .sr"

Sample = tuple[int, int]  # ticks, and the levels with a bit for each channel that was asked for


@dataclass(frozen=True)
class Channel:
    name: str
    path: str  # tells channels of the same name apart, as in top.panel.clk
    code: str  # how the file refers to it


class Capture(ABC):
    """The channels and `tick_ns` are known at once; samples() streams the rest."""

    def __init__(self, name: str, sample_rate: float | None) -> None:
        self.name = name
        self.sample_rate = sample_rate
        self.channels: list[Channel] = []
        self.tick_ns = 0.0
        self.exact = False  # every edge is in its true order, and at its true time to one tick
        self.slack_ns = 0.0  # how wrong a measured interval can be
        self.damage = ""  # why the samples ended early, once they have
        self.rounded = ""  # why the times cannot be trusted, once that is known
        self.has_unknown_levels = False  # true once a wanted channel was neither high nor low
        self.stated_rate: float | None = None  # the file's own, which the user may override

    @abstractmethod
    def _read(self, codes: Sequence[str], levels: int) -> Iterator[Sample]:
        """Yield the first sample, every one in which a level changes, and the last."""

    def share_read(self) -> float | None:
        """The progress, for a format where the position in the file does not show it."""
        return None

    def samples(self, channels: Sequence[Channel], levels: int) -> Iterator[Sample]:
        """Start reading, and set `slack_ns`. `levels` hold until the file gives others."""
        samples = self._until_damage(self._read([each.code for each in channels], levels))
        first = list(islice(samples, LOOK_AHEAD))
        self.slack_ns = self.tick_ns * (1 if self.exact else self._slack_ticks(first))
        return chain(first, samples)

    def _need_rate(self, why: str) -> float:
        if not self.sample_rate:
            raise Damage(f"{why}: give the analyser's rate with --samplerate, such as 24M")
        return self.sample_rate

    def _until_damage(self, samples: Iterator[Sample]) -> Iterator[Sample]:
        try:
            yield from samples
        except Damage as damage:
            self.damage = f"{self.name} {damage}"

    def _slack_ticks(self, first: list[Sample]) -> float:
        """One sample period, plus a tick if the times had to be rounded."""
        if self.sample_rate:
            period = 1e9 / self.sample_rate / self.tick_ns
        else:  # the capture's own start and end need not lie on the grid
            period = sample_ticks([ticks for ticks, _ in first[1:-1]])
        return period if abs(period - round(period)) < 1e-6 < round(period) else period + 1
