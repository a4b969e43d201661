"""Leaves out the burst of random samples that some analysers put at either end of a capture."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from .capture import Sample

_WINDOW = 2048  # changes that are examined at each end
_LONGEST_CALM = 100  # sample periods with no glitch, after which a burst is over
_FEWEST_GLITCHES = 4


class NoiseFilter:
    """Finds noise by its glitches, which are pulses that last for only one sample.

    A coarse capture of a good signal has glitches too, but they are spread through all of it and
    spare its data line. So a burst is noise only if it is at the very start or end, touches every
    line in `needed`, and has more glitches than the rest of the window.
    """

    def __init__(
        self, period_ticks: float, clock: int, needed: int, report: Callable[[str, int], None]
    ) -> None:
        """`clock` and `needed` are masks. `report` gets "first" or "last", and the ticks cut."""
        self._period = period_ticks
        self._clock = clock
        self._needed = needed
        self._report = report

    def apply(self, samples: Iterator[Sample]) -> Iterator[Sample]:
        held = self._trim("first", list(islice(samples, _WINDOW)))
        while more := list(islice(samples, _WINDOW // 2)):
            held += more
            yield from held[:-_WINDOW]
            del held[:-_WINDOW]
        yield from reversed(self._trim("last", held[::-1]))

    def _trim(self, end: str, inward: list[Sample]) -> list[Sample]:
        """`inward` runs from one end of the capture toward its middle."""
        if not inward:
            return inward
        edge_ticks = inward[0][0]
        depth = _LONGEST_CALM * self._period
        inside = outside = touched = 0
        for ticks, lines in self._glitches(inward, end):
            # The clock is not counted: at two samples a period, every pulse of it is a glitch.
            count = (lines & ~self._clock).bit_count()
            if abs(ticks - edge_ticks) > depth:
                outside += count
            else:
                inside += count
                touched |= lines
                if count:
                    depth = abs(ticks - edge_ticks) + _LONGEST_CALM * self._period
        if inside < max(_FEWEST_GLITCHES, outside + 1) or self._needed & ~touched:
            return inward
        kept = [sample for sample in inward if abs(sample[0] - edge_ticks) > depth]
        if len(kept) < 2:
            return inward  # a capture that is all glitches was sampled too slowly
        cut = int(depth)
        self._report(end, cut)
        if end == "first":
            return [(edge_ticks + cut, inward[-len(kept) - 1][1]), *kept]
        return [(edge_ticks - cut, kept[0][1]), *kept]

    def _glitches(self, inward: Sequence[Sample], end: str) -> list[tuple[int, int]]:
        """The time and the lines of each glitch, starting from that end."""
        samples = inward if end == "first" else inward[::-1]
        found = [
            (ticks, (levels ^ before) & (levels ^ after))
            for (_, before), (ticks, levels), (until, after) in zip(
                samples, samples[1:], samples[2:]
            )
            if until - ticks < 1.5 * self._period
        ]
        return found if end == "first" else found[::-1]
