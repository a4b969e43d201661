"""A running state machine, fed by DMA."""

import time

from machine import freq

if False:
    from collections.abc import Callable

    from ..._contracts import Given, Numbers


class Machine:
    """`pio` builds it, and fills these in."""

    gaps: "list[tuple[int, int]]" = []  # (block, GPIO) that any machine writes but does not own
    own_gaps: "list[tuple[int, int]]"
    state_machine: "Given"
    levels: "list[tuple[Given, bool]]"  # each pin, and how it starts
    channels: "list[Given]"
    data: "Given"  # the channel that feeds it
    program: "Given"  # (its block, itself) for the first of the machines that share it
    system_hz: "Callable[[], int]"

    def words(self, data: "Numbers") -> "Numbers":
        return data

    def send(self, words: bytearray) -> None:
        self.data.config(read=words, count=len(words) >> 2, trigger=True)

    def wait(self) -> None:
        while self.data.active():
            pass

    def pause(self, cycles: int) -> None:
        time.sleep_us(cycles // (freq() // 1_000_000) + 1)  # type: ignore[attr-defined]

    def starve(self) -> None:
        # Before 1.27, close() leaves a channel running; and an enabled one can restart the other.
        for channel in self.channels:
            channel.ctrl = channel.pack_ctrl(enable=False)
        while self.channels:
            channel = self.channels.pop()
            channel.active(0)
            channel.close()

    def close(self) -> None:
        self.state_machine.active(0)
        for pin, level in self.levels:
            pin.init(pin.OUT, value=level)
        self.starve()
        for gap in self.own_gaps:
            self.gaps.remove(gap)
        if self.program:
            self.program[0].remove_program(self.program[1])
