"""Shifts bits out through the GPIO registers; the twin of `pin_loop.shift`."""

from array import array
from time import ticks_diff, ticks_us  # type: ignore[attr-defined]

import machine

from .shifter import Shifter

if False:
    from typing import Any

    from .._viper import micropython, ptr8, ptr32


class RegisterShifter(Shifter):
    def __init__(self, registers: "list[int]", hz: int) -> None:
        # With no pin in the masks, the loop can be timed without touching the wire.
        job = array("I", registers[:2] + [0, 0, 0])
        data = bytes(64)
        call = time_us(_shift, job, data, 0)
        fast = time_us(_shift, job, data, 64)
        job[4] = 16
        slow = time_us(_shift, job, data, 64)
        missing = 512_000_000 // hz + 2 - (fast - call)  # each reading may be off by one
        self._job = array("I", registers + [max(0, -(-missing * 16 // (slow - fast)))])

    def write(self, data: "Any") -> None:
        _shift(self._job, data, len(data))


def time_us(function: "Any", *arguments: "Any") -> int:
    state = machine.disable_irq()
    try:
        for _ in range(2):  # the first run fills the flash cache
            start = ticks_us()
            function(*arguments)
            end = ticks_us()
    finally:
        machine.enable_irq(state)
    return ticks_diff(end, start)


@micropython.viper
def _shift(job: ptr32, data: ptr8, size: int) -> object:
    high = ptr32(job[0])
    low = ptr32(job[1])
    clk = job[2]
    sdi = job[3]
    for at in range(size):
        byte = data[at]
        mask = 128
        while mask:
            if byte & mask:
                high[0] = sdi
            else:
                low[0] = sdi
            spins = job[4]
            while spins:
                spins -= 1
            high[0] = clk
            spins = job[4]
            while spins:
                spins -= 1
            low[0] = clk
            mask >>= 1
    low[0] = sdi
    return None
