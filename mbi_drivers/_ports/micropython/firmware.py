"""Time, PWM and timers."""

from ..clock import sleep_us as sleep_us
from ..clock import ticks_diff as ticks_diff
from ..clock import ticks_us as ticks_us

if False:
    from ... import _contracts
    from ..._contracts import Pin


def PWM(pin: "Pin", *, freq: int, duty_u16: int) -> "_contracts.Pwm":
    from .pwm import PWM

    return PWM(pin, freq, duty_u16)


def Timer(id: int) -> "_contracts.Timer | None":
    from .timers import free_timer

    return free_timer()
