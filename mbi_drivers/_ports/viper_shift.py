"""Shifts bits out through the GPIO registers; the twin of `pin_loop.PinLoop`."""

from array import array
from builtins import len  # as a global, MicroPython finds it four times as fast
from time import ticks_diff, ticks_us  # type: ignore[attr-defined]

import machine

from . import Shifter
from .registers import registers_for

if False:
    from typing import Any

    from .._viper import micropython, ptr8, ptr32


class RegisterShifter(Shifter):
    """A loop's job is: the set and clear addresses; the masks of CLK, SDI and LE; and a delay."""

    def __init__(self, registers: "list[int]", hz: int) -> None:
        # With no pin in the masks, a loop can be timed without touching the wire.
        dry, data = array("I", registers[:2] + [0, 0, 0, 0]), bytes(64)
        # Pulses are a quarter of a bit or more, which is long enough up to 8 MHz.
        wanted_us = 512_000_000 // min(hz, 8_000_000) + 2  # each tick may be off by one
        wanted_us += time_us(lambda: _shift(dry, 0, data, 0))
        self._loop, delay = _shift, 0
        # The quickest bit takes some five sixths of the mean.
        if time_us(lambda: _shift(dry, 0, data, 64)) * 5 // 6 < wanted_us:
            from .viper_paced import pace

            self._loop, delay = pace(dry, data, wanted_us)
        self._job = registers + [0, delay]
        self.write = self._sender(0)

    def latching(self, le: "Any", level: int) -> "Any":
        registers = registers_for(le.pin)
        return self._sender(registers[2] * level) if registers else super().latching(le, level)

    def _sender(self, le_mask: int) -> "Any":
        job, loop = array("I", self._job), self._loop
        job[4] = le_mask
        return lambda data: loop(job, 0, data, len(data))


def time_us(action: "Any") -> int:
    """How long `action()` takes, with interrupts off. It must not allocate."""
    state = machine.disable_irq()
    try:
        for _ in range(2):  # the first run fills the flash cache
            start = ticks_us()
            action()
            end = ticks_us()
    finally:
        machine.enable_irq(state)
    return ticks_diff(end, start)


# Unrolled, since a loop would cost as much as the bit. Each test falls inside the clock's high
# pulse, which needs that time. Viper keeps only the first two variables in registers.
@micropython.viper
def _shift(high: ptr32, low: ptr32, data: ptr8, size: int) -> object:
    """`high` comes in as the job, and `low` empty."""
    job = high
    high = ptr32(job[0])
    low = ptr32(job[1])
    clk = job[2]
    sdi = job[3]
    size += int(data)
    while size - int(data):
        byte = data[0]
        data = ptr8(int(data) + 1)
        if byte & 128:
            low[0] = clk
            high[0] = sdi
        else:
            low[0] = clk
            low[0] = sdi
        high[0] = clk
        if byte & 64:
            low[0] = clk
            high[0] = sdi
        else:
            low[0] = clk
            low[0] = sdi
        high[0] = clk
        if byte & 32:
            low[0] = clk
            high[0] = sdi
        else:
            low[0] = clk
            low[0] = sdi
        high[0] = clk
        if byte & 16:
            low[0] = clk
            high[0] = sdi
        else:
            low[0] = clk
            low[0] = sdi
        high[0] = clk
        if byte & 8:
            low[0] = clk
            high[0] = sdi
        else:
            low[0] = clk
            low[0] = sdi
        high[0] = clk
        if byte & 4:
            low[0] = clk
            high[0] = sdi
        else:
            low[0] = clk
            low[0] = sdi
        high[0] = clk
        if byte & 2:
            low[0] = clk
            high[0] = sdi
        else:
            low[0] = clk
            low[0] = sdi
        high[0] = clk
        if byte & 1:
            low[0] = clk
            high[0] = sdi
        else:
            low[0] = clk
            low[0] = sdi
        high[0] = clk
    # The loops give the last pulse, and then LE, their time.
    for _ in range(2):
        low[0] = clk
    for _ in range(2):
        low[0] = sdi
    for _ in range(2):
        high[0] = job[4]
    low[0] = job[4]
    return None
