"""Time and PWM. There are no timers."""

import sys

from .. import clock
from ..clock import ticks_diff as ticks_diff
from ..clock import ticks_us as ticks_us

if False:
    from ... import _contracts
    from ..._contracts import Pin

sleep_us = clock.sleep_us
# CircuitPython's time.sleep() rounds to milliseconds, so short ones would vanish.
if sys.implementation.name == "circuitpython":
    sleep_us = __import__("microcontroller").delay_us


def PWM(pin: "Pin", *, freq: int, duty_u16: int) -> "_contracts.Pwm":
    from .pwm import PWM

    return PWM(pin, freq, duty_u16)


def Timer(id: int) -> None:
    return None
