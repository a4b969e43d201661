"""Microsecond delays and ticks, under the names that MicroPython's `time` gives them."""

import time

if False:
    from typing import Any


def clock_for(pin_or_bus: "Any") -> "Any":
    """An object with `sleep_us`, `ticks_us` and `ticks_diff`."""
    clock = virtual_firmware(pin_or_bus) or time
    if hasattr(clock, "sleep_us"):
        return clock
    from .portable_clock import Clock

    return Clock()


def virtual_firmware(pin_or_bus: "Any") -> "Any":
    """The stand-in for time, PWM and timers that the mocks of `mbi_drivers.sim` carry, or None."""
    firmware = getattr(pin_or_bus, "_firmware", None)
    return None if callable(firmware) else firmware  # a unittest.mock.Mock has every attribute
