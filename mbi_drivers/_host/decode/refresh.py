"""Makes a picture of the rows that a panel lit, though the capture ends anywhere in a refresh."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...sim._exposure import ones

# Bit planes differ by a factor of two, so less than this is a controller's jitter.
_JITTER = 1.4
_LEAST_OVERLAP = 2


@dataclass
class Flash:
    """What was on from one latch or change of row to the next."""

    rows: list[int]
    patterns: list[int]  # for each data line
    enabled_ns: float = 0


def last_refresh(flashes: Sequence[Flash], slack_ns: float) -> Sequence[Flash] | None:
    """The last turn of the shortest cycle of rows and times; None if nothing repeats.

    Any other stretch would count some bit planes more often than others.
    """

    def alike(one: Flash, other: Flash) -> bool:
        short, long = sorted((one.enabled_ns, other.enabled_ns))
        return one.rows == other.rows and long <= _JITTER * short + slack_ns

    for period in range(1, len(flashes) - _LEAST_OVERLAP + 1):
        if all(alike(flashes[at - period], flashes[at]) for at in range(period, len(flashes))):
            return flashes[-period:]
    return None


def shares(flashes: Sequence[Flash]) -> dict[tuple[int, int, int], float]:
    """For each (data line, row, channel) that lit, its share of the time that its row was on."""
    row_ns: dict[int, float] = {}
    lit_ns: dict[tuple[int, int, int], float] = {}
    for flash in flashes:
        for row in flash.rows:
            row_ns[row] = row_ns.get(row, 0) + flash.enabled_ns
            for line, pattern in enumerate(flash.patterns):
                for channel in ones(pattern):
                    led = line, row, channel
                    lit_ns[led] = lit_ns.get(led, 0) + flash.enabled_ns
    return {led: ns / row_ns[led[1]] for led, ns in lit_ns.items()}
