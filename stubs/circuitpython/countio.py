"""Counts the edges on a pin."""

from .digitalio import Claim
from .microcontroller import Pin


class Edge:
    FALL, RISE, RISE_AND_FALL = (0,), (1,), (0, 1)  # the levels that are counted


class Counter(Claim):
    def __init__(
        self, pin: Pin, *, edge: tuple[int, ...] = Edge.FALL, pull: str | None = None
    ) -> None:
        super().__init__([pin], pull)
        self.count, self._levels = 0, edge
        self._listen(self._on_edge)

    def reset(self) -> None:
        self.count = 0

    def _on_edge(self, level: int) -> None:
        self.count += level in self._levels
