"""The fast ways for BitBang to shift: through the GPIO registers, or else through SoftSPI."""

import sys
from array import array

from ... import _load_viper
from ..shifter import Shifter
from .boards import registers

if False:
    from collections.abc import Callable

    from ..._contracts import Bytes, Line, Module, Native, Pin, Write


def own_bus(clk: "Pin", sdi: "Pin") -> None:
    """MicroPython needs none, since its SoftSPI works on pins that others hold."""


def shifter(clk: "Line", sdi: "Line", phase: int, hz: int) -> "Shifter | None":
    clock, data = registers(clk.pin), registers(sdi.pin)
    if clock and data and clock[0] == data[0]:
        fast = _load_viper("_ports.micropython.viper_shift")
        if fast:
            loop, delay = _pace(fast, clock[:2], hz)
            return RegisterShifter(fast.sender, loop, clock + [data[2], 0, delay, 0])
    on_micropython = sys.implementation.name == "micropython"
    machine: "Module" = __import__("machine") if on_micropython else sys.modules.get("machine")
    if hasattr(machine, "SoftSPI") and type(clk.pin) is type(sdi.pin) is machine.Pin:
        return SoftSPIShifter(machine.SoftSPI, clk, sdi, phase, hz)
    return None


class RegisterShifter(Shifter):
    """A job has the set and clear addresses, masks for CLK, SDI and LE, a delay and a skip."""

    def __init__(self, sender: "Native", loop: "Native", job: "list[int]") -> None:
        self._sender, self._loop, self._job = sender, loop, job
        self.write = sender(loop, array("I", job))

    def skipping(self, bits: int) -> "Write":
        return self._sender(self._loop, array("I", self._job[:6] + [bits]))

    def latching(self, le: "Line", level: int) -> "Write":
        latch, job = registers(le.pin), array("I", self._job)
        if not latch or latch[0] != job[0]:
            return super().latching(le, level)
        job[4] = latch[2] * level
        return self._sender(self._loop, job)


class SoftSPIShifter(Shifter):
    def __init__(self, soft_spi: "Native", clk: "Line", sdi: "Line", phase: int, hz: int) -> None:
        # At its top speed the ESP32's SoftSPI ignores the phase. 500 kHz is the next speed down.
        hz = min(hz, 500_000) if phase else hz
        # It insists on a MISO pin, and makes that an input. So name SDI, and then take SDI back.
        self._spi = soft_spi(
            baudrate=hz, polarity=0, phase=phase, sck=clk.pin, mosi=sdi.pin, miso=sdi.pin
        )
        sdi.claim(0)
        self._set_sdi = sdi.set

    def write(self, data: "Bytes") -> None:
        try:
            self._spi.write(data)
        finally:
            self._set_sdi(0)


def _pace(fast: "Module", addresses: "list[int]", hz: int) -> "tuple[Native, int]":
    """The loop and the delay that keep every bit at or below `hz` on this board."""
    # With no pin in the masks, a loop can be timed without touching the wire.
    dry, data = array("I", addresses + [0, 0, 0, 0, 0]), bytes(64)
    # Pulses are a quarter of a bit or more, which is long enough up to 8 MHz.
    wanted_us = 512_000_000 // min(hz, 8_000_000) + 2  # each tick may be off by one
    wanted_us += time_us(lambda: fast.shift(dry, 0, data, 0))
    # A byte's first bit is slower: the quickest takes some five sixths of the mean.
    if time_us(lambda: fast.shift(dry, 0, data, 64)) * 5 // 6 >= wanted_us:
        return fast.shift, 0
    undelayed = time_us(lambda: fast.paced_shift(dry, 0, data, 64))
    dry[5] = 16
    delays = time_us(lambda: fast.paced_shift(dry, 0, data, 64)) - undelayed - 2
    return fast.paced_shift, max(0, -((undelayed * 5 // 6 - wanted_us) * 16 // delays))


def time_us(action: "Callable[[], object]") -> int:
    """How long `action()` takes, with interrupts off. It must not allocate."""
    from time import ticks_diff, ticks_us  # type: ignore[attr-defined]

    from machine import disable_irq, enable_irq

    state, best = disable_irq(), 1 << 29
    try:
        for _ in range(3):  # the first run fills the flash cache, and another core may delay one
            start = ticks_us()
            action()
            end = ticks_us()
            best = min(best, ticks_diff(end, start))
    finally:
        enable_irq(state)
    return best
