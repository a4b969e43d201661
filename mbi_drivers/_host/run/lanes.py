"""Shifts a run of a scan's samples into the chips all at once, for the PIO and I2S stand-ins."""

from collections.abc import Sequence
from typing import Any

from ...sim._bursts import takers

# For each bit of a byte, a table that turns the byte into the digit 0 or 1.
_DIGITS = [bytes(48 + (byte >> bit & 1) for byte in range(256)) for bit in range(8)]


def lane_word(samples: bytes, bit: int) -> int:
    """That bit of each sample, with the first sample's at the top."""
    return int(samples.translate(_DIGITS[bit]), 2)


class Lanes:
    """The sinks on one clock. Make one for each refresh, since the circuit may change."""

    def __init__(self, clk: Any, data: Sequence[Any], half_ns: float) -> None:
        self._parts, self._half_ns = takers(clk, data) or [], half_ns

    def have_room(self) -> bool:
        """False if anything needs to see every edge."""
        rooms = [part._room(self._half_ns, 1) for part, _ in self._parts]
        return bool(rooms) and all(rooms)

    def shift(self, words: Sequence[int], count: int) -> None:
        """`count` clocks, with a word for each data line. One more must follow edge by edge."""
        for part, lane in self._parts:
            part._take(words[lane], count, 0)
