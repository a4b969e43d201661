"""Keeping interrupts out of a write."""

import sys

from ..clock import on_a_board
from .boards import on_blinka

if False:
    from collections.abc import Callable

    from ..._contracts import Bytes, Pin, Write


def on_hardware(pin_or_bus: "Pin") -> bool:
    if on_a_board():
        return True
    module = type(pin_or_bus).__module__.split(".")[0]
    return on_blinka() and module in ("digitalio", "busio", "bitbangio", "adafruit_bitbangio")


def without_interrupts(write: "Write") -> "Write | None":
    if sys.implementation.name != "circuitpython":
        return None  # Linux can pause a program at any bit
    from microcontroller import disable_interrupts, enable_interrupts

    def masked(data: "Bytes") -> None:
        disable_interrupts()
        try:
            write(data)
        finally:
            enable_interrupts()

    return masked


def interruptible(tick: "Callable[[], None]") -> "Callable[[object], None]":
    return lambda _: tick()
