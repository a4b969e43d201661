"""Shifts a run of a scan's samples into the chips all at once."""

from collections.abc import Sequence
from typing import Any

from ...sim._bursts import takers

# For each bit of a byte, a table that turns the byte into the digit 0 or 1.
_DIGITS = [bytes(48 + (byte >> bit & 1) for byte in range(256)) for bit in range(8)]


def lane_word(samples: bytes, bit: int) -> int:
    """That bit of each sample, with the first sample's at the top."""
    return int(samples.translate(_DIGITS[bit]), 2)


class Lanes:
    """The sinks on one clock."""

    def __init__(self, clk: Any, data: Sequence[Any], half_ns: float) -> None:
        self._clk, self._data, self._half_ns = clk, data, half_ns
        self._listeners: list[list[object]] = []
        self._parts: list[tuple[Any, int]] = []

    def have_room(self) -> bool:
        """False if anything needs to see every edge."""
        listeners = [self._clk._timeline._watchers, *(n.inputs for n in (self._clk, *self._data))]
        if listeners != self._listeners:
            self._listeners = list(map(list, listeners))
            self._parts = takers(self._clk, self._data) or []
        rooms = [part._room(self._half_ns, 1) for part, _ in self._parts]
        return bool(rooms) and all(rooms)

    def shift(self, words: Sequence[int], count: int) -> None:
        """`count` clocks, with a word for each data line. One more must follow edge by edge."""
        for part, lane in self._parts:
            part._take(words[lane], count, 0)
