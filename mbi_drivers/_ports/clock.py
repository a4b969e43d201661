"""Microsecond delays and ticks, under the names that MicroPython's `time` gives them."""

import sys
import time

if False:
    from typing import Any


def clock_for(pin_or_bus: "Any") -> "Any":
    """An object with `sleep_us`, `ticks_us` and `ticks_diff`."""
    return virtual_firmware(pin_or_bus) or (time if hasattr(time, "sleep_us") else _Clock())


def virtual_firmware(pin_or_bus: "Any") -> "Any":
    """The stand-in for time, PWM and timers that the mocks of `mbi_drivers.sim` carry, or None."""
    firmware = getattr(pin_or_bus, "_firmware", None)
    return None if callable(firmware) else firmware  # a unittest.mock.Mock has every attribute


class _Clock:
    def __init__(self) -> None:
        # CircuitPython's time.sleep() rounds to milliseconds, so short ones would vanish.
        if sys.implementation.name == "circuitpython" or "microcontroller" in sys.modules:
            self.sleep_us = __import__("microcontroller").delay_us  # type: ignore[method-assign]

    def sleep_us(self, us: int) -> None:
        time.sleep(us / 1e6)

    def ticks_us(self) -> int:
        return time.monotonic_ns() // 1000

    def ticks_diff(self, later: int, earlier: int) -> int:
        return later - earlier


def best_time_us(clock: "Any", action: "Any") -> float:
    """How long `action()` takes when nothing interrupts it."""
    calls = 1
    times: "list[float]" = []
    while len(times) < 2:
        start = clock.ticks_us()
        for _ in range(calls):
            action()
        elapsed = clock.ticks_diff(clock.ticks_us(), start)
        # CircuitPython's ticks step by 31 us, so a fair reading needs a long run.
        if elapsed < 1000 and calls < 256:
            calls *= 4
        else:
            times.append(elapsed / calls)
    return min(times)
