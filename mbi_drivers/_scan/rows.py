"""A display's row pins, and the levels on them that select each row."""

if False:
    from typing import Any


class Rows:
    """`words[row]` and `idle` have a bit for each of `pins`. A Dimmer has one row and no pins."""

    def __init__(
        self, pins: "list[Any]", count: int, *, binary: bool, active_high: bool, dead_time_us: float
    ) -> None:
        self.pins = pins
        self.count = count
        self.dead_time_us = dead_time_us
        self.idle = 0 if active_high else (1 << len(pins)) - 1
        self.words = [(row if binary else 1 << row) ^ self.idle for row in range(count)]
