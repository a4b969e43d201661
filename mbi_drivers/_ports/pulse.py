"""Timed low pulses on /OE, for scanning in software."""

from . import viper_module
from .clock import clock_for
from .registers import registers_for
from .stopwatch import best_time_us

if False:
    from typing import Any


class SleepPulser:
    """`fire(oe, count)` holds /OE low for `base_ns + count * step_ns`, for a count from 1."""

    step_ns = 1000

    def __init__(self, pin: "Any", low_line: "Any") -> None:
        clock = clock_for(pin)
        self._sleep_us = sleep_us = clock.sleep_us
        set_line = low_line.set

        # Between a pulse's edges lie a pin call and a sleep. Time those on a line that stays low.
        def once() -> None:
            set_line(0)
            sleep_us(1)

        self.base_ns = (
            max(0.0, best_time_us(clock, once) - best_time_us(clock, _nothing) - 1) * 1000
        )

    def fire(self, oe: "Any", count: int) -> None:
        set_oe, sleep_us = oe.set, self._sleep_us
        set_oe(0)
        sleep_us(count)
        set_oe(1)


def pulser_for(pin: "Any", low_line: "Any") -> "Any":
    """The most exact pulser for /OE's `pin`. Making it changes no pin."""
    registers = registers_for(pin)
    fast = registers and viper_module("_ports.viper_pulse")
    return fast.RegisterPulser(registers) if fast else SleepPulser(pin, low_line)


def _nothing() -> None:
    pass
