"""A panel's rare transfers, a pin call at a time and in the dark: start-up words, and black."""

from .._ports import line

if False:
    from collections.abc import Sequence

    from .._contracts import Given, Line, Pin, Rows

    Pins = tuple[Pin, int, list[Pin]]  # /OE; its dark level; CLK, LE and the lanes
    Command = tuple[list[int], int]  # a word for each lane; the clocks under LE, or 0 to latch

SET_UP_ONLY = True


def send(pins: "Pins", clocks: int, commands: "Sequence[Command]") -> None:
    """Give every chip of a lane that lane's word."""

    def shift(lines: "list[Line]") -> None:
        clk, le, lanes = lines[0].set, lines[1].set, lines[2:]
        for words, under_le in commands:
            steady = not under_le  # black is the same at each clock
            for left in range((clocks - 1) | 15, -1, -1):
                if not steady or left & 15 == 15:
                    for lane, word in zip(lanes, words):
                        lane.set(word >> (left & 15) & 1)
                if left == under_le - 1:
                    le(1)
                clk(1)
                clk(0)
            le(1)
            le(0)

    _in_the_dark(pins, pins[2], shift)


def select(pins: "Pins", rows: "Rows") -> None:
    """Select each row in turn."""

    def step(lines: "list[Line]") -> None:
        for words in rows.steps:
            for word in words:
                for bit, each in enumerate(lines):
                    each.set(word >> bit & 1)

    _in_the_dark(pins, rows.pins, step)


def _in_the_dark(pins: "Pins", used: "Sequence[Pin]", action: "Given") -> None:
    oe = line(pins[0], pins[1])
    lines: "list[Line]" = []
    try:
        for pin in used:
            lines.append(line(pin, 0))
        action(lines)
    finally:
        for each in reversed(lines):
            each.set(0)
            each.release()
        oe.release()
