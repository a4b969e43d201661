"""What a panel is sent outside its scan, by pin calls and in the dark: start-up words and black."""

from .._ports import line

if False:
    from collections.abc import Sequence

    from .._contracts import Job, Line, Pin
    from .._scan.scan import Rows

    # A word for each lane; and the number of clocks with LE high, where 0 means a plain latch.
    Command = tuple[list[int], int]


class StartUp:
    """It claims the pins for each call, and gives them back, so that an engine can have them."""

    def __init__(self, oe: "Pin", dark: int, shift_pins: "list[Pin]", rows: "Rows") -> None:
        """`shift_pins` has CLK, LE and the lanes."""
        self._oe, self._dark, self._steps = line(oe), dark, rows.steps
        self._shift_lines, self._row_lines = list(map(line, shift_pins)), list(map(line, rows.pins))

    def send(self, clocks: int, commands: "Sequence[Command]") -> None:
        """Give every chip of a lane that lane's word."""
        self._in_the_dark(self._shift_lines, lambda: self._shift(clocks, commands))

    def select_each_row(self) -> None:
        self._in_the_dark(self._row_lines, self._step)

    def release(self) -> None:
        for each in self._shift_lines + self._row_lines + [self._oe]:
            each.release()

    def _in_the_dark(self, lines: "list[Line]", action: "Job") -> None:
        self._oe.claim(self._dark)
        for each in lines:
            each.claim(0)
        try:
            action()
        finally:
            for each in reversed(lines):
                each.set(0)
        self.release()

    def _shift(self, clocks: int, commands: "Sequence[Command]") -> None:
        clk, le, lanes = self._shift_lines[0].set, self._shift_lines[1].set, self._shift_lines[2:]
        for words, le_clocks in commands:
            for left in range((clocks - 1) | 15, -1, -1):
                if le_clocks or left & 15 == 15:  # black is the same at each clock
                    for lane, word in zip(lanes, words):
                        lane.set(word >> (left & 15) & 1)
                if left == le_clocks - 1:
                    le(1)
                clk(1)
                clk(0)
            le(1)
            le(0)

    def _step(self) -> None:
        for words in self._steps:
            for word in words:
                for bit, each in enumerate(self._row_lines):
                    each.set(word >> bit & 1)
