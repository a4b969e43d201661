"""MicroPython's microsecond functions, for CircuitPython and CPython."""

import sys
import time


class Clock:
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
