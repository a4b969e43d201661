"""How finely a capture was sampled. An edge is known only to within one sample."""

import argparse
import math
import re
from collections.abc import Sequence
from itertools import pairwise

from ..spelling import RATE

_FINEST_FIT = 8  # ticks; a finer grid would fit any times, once their rounding is allowed for


def rate(text: str) -> float:
    """For argparse: samples a second, from text such as 24M, 24 MHz or 500k."""
    value = RATE(text)
    if not 0.001 <= value < 1e15:
        raise argparse.ArgumentTypeError(f"write it as {RATE.examples}, not {text!r}")
    return value


def stated_rate(label: str, text: str) -> float | None:
    """The rate that follows `label` in a file's own words."""
    match = re.search(label + r" *([1-9]\d{0,11}(?:\.\d+)?(?: ?[kMG]?Hz)?)", text)
    return RATE(match[1]) if match else None


def sample_ticks(times: Sequence[int]) -> float:
    """The coarsest grid that all these times lie on, to within their rounding.

    The real sample period is this or a fraction of it, so a good signal never fails by more.
    A 24 MHz analyser steps by 41.67 ns: the common divisor of its rounded times would be 1 ns.
    """
    gaps = sorted({later - earlier for earlier, later in pairwise(times)} - {0})
    if not gaps:
        return 1
    divisor = math.gcd(*gaps)
    for samples in range(1, min(1000, gaps[0] // max(divisor, _FINEST_FIT)) + 1):
        period = _fit(gaps, (gaps[0] - 1) / samples, (gaps[0] + 1) / samples)
        if period > divisor + 1:
            return period
    return divisor


def _fit(gaps: Sequence[int], shortest: float, longest: float) -> float:
    """Narrow a period until every gap is a whole number of it; 0 if none is."""
    for gap in gaps:
        fewest, most = math.ceil((gap - 1) / longest), math.floor((gap + 1) / shortest)
        if fewest > most:
            return 0
        shortest, longest = max(shortest, (gap - 1) / most), min(longest, (gap + 1) / fewest)
    return (shortest + longest) / 2
