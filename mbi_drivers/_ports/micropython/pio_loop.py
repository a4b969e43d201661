"""A state machine whose DMA loops with no CPU, and ends at a soft reset."""

from machine import mem32
from uctypes import addressof

from .pio_machine import Machine

if False:
    from array import array
    from collections.abc import Callable, Sequence

    from ..._contracts import Numbers


class LoopingMachine(Machine):
    next: "array[int]"  # the address where the loop starts over
    halting: "Sequence[tuple[int, int]]"  # the stores that stop its DMA
    hooks: "list[Callable[[], object]] | None" = None  # the soft reset's, with `hook` in it
    hook: "Callable[[], object]"
    _size = 0

    def loop(self, words: "Numbers") -> None:
        self.next[0] = addressof(words)
        if not self._size:
            self._size = len(words) if isinstance(words, bytearray) else 4 * len(words)
            self.data.count = self._size >> 2
            self.channels[1].config(count=1, trigger=True)

    def loop_pending(self) -> bool:
        return not 0 <= self.data.read - self.next[0] < self._size

    def starve(self) -> None:
        if self.hooks:
            self.hooks.remove(self.hook)
            self.hooks = None
        super().starve()

    def halt(self) -> None:
        """A soft reset stops PIO with a row lit; and before 1.27 it leaves DMA running."""
        side, level = self.levels[0]
        side.init(side.OUT, value=level)
        for address, value in self.halting:
            mem32[address] = value
