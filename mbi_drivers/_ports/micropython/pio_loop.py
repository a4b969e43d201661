"""A state machine whose DMA loops with no CPU, and ends at a soft reset."""

import sys
from array import array

from machine import mem32
from uctypes import addressof

from .pio_machine import Machine

if False:
    from collections.abc import Callable, Sequence

    from ..._contracts import Given, Numbers

_DMA_BASE, _DMA_SIZE, _CONTROL, _READ_AND_TRIGGER = 0x50000000, 0x40, 0x10, 0x3C


class LoopingMachine(Machine):
    _size = 0
    _hooks: "list[Callable[[], object]] | None" = None

    def loop(self, words: "Numbers") -> None:
        if self._size:
            self._next[0] = addressof(words)
            return
        self._next: "array[int]" = array("I", [addressof(words)])  # where the loop starts over
        self._size = len(words) if isinstance(words, bytearray) else 4 * len(words)
        self._watch_soft_reset()
        data, restart = self._channels
        data.count = self._size >> 2
        # Each time the data channel ends, this one gives it its start again.
        restart.config(
            read=self._next,
            write=_DMA_BASE + data.channel * _DMA_SIZE + _READ_AND_TRIGGER,
            count=1,
            ctrl=restart.pack_ctrl(inc_read=False, inc_write=False, high_pri=True),
            trigger=True,
        )

    def loop_pending(self) -> bool:
        return not 0 <= self._data.read - self._next[0] < self._size

    def starve(self) -> None:
        if self._hooks:
            self._hooks.remove(self._hook)
            self._hooks = None
        super().starve()

    def _watch_soft_reset(self) -> None:
        """It halts PIO with a row lit; and before 1.27 it leaves DMA running."""
        if sys.implementation.name != "micropython":
            return
        from .soft_reset import hooks

        numbers = [channel.channel for channel in self._channels]
        abort = 0x444 if "RP2040" in sys.implementation._machine else 0x464
        # By then the channels' objects may be closed, and an address cannot be allocated.
        stores: "Sequence[Given]" = [(_DMA_BASE + n * _DMA_SIZE + _CONTROL, 0) for n in numbers] + [
            (_DMA_BASE + abort, sum([1 << n for n in numbers]))
        ]
        side, level = self._levels[0]

        def stop() -> None:
            side.init(side.OUT, value=level)
            for address, value in stores:
                mem32[address] = value

        self._hook, self._hooks = stop, hooks()
        self._hooks.append(stop)
