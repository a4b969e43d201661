"""pwmio on /OE. It shares a slice or a timer where it can, and else refuses."""

from . import is_lent
from .boards import gpio_number, on_rp2

if False:
    from ..._contracts import Pin


class PWM:
    def __init__(self, pin: "Pin", hz: int, high: int) -> None:
        if is_lent(pin):
            raise RuntimeError("brightness needs PWM: pass oe= a board pin, not a DigitalInOut")
        try:
            from pwmio import PWMOut
        except (ImportError, NotImplementedError):
            raise RuntimeError(
                "brightness needs pwmio.PWMOut, which is missing here: use 0 or 1, or a Dimmer"
            )
        try:
            self._pwm = PWMOut(pin, frequency=hz, duty_cycle=high)
        except Exception as error:
            raise RuntimeError(
                "brightness needs a pin with PWM for oe=: %s%s" % (error, _mates(pin))
            )
        self._hz = hz

    def freq(self) -> int:
        return self._hz

    def duty_u16(self, high: int) -> None:
        self._pwm.duty_cycle = high

    def deinit(self) -> None:
        self._pwm.deinit()


def _mates(pin: "Pin") -> str:
    gpio = gpio_number(pin) if on_rp2() else None
    if gpio is None:
        return ""
    far = 16 if gpio < 32 else 8
    names = ", ".join(["GP%d" % (gpio ^ step) for step in (1, far, far + 1)])
    return ". GP%d shares its slice with %s: move one, or use a Dimmer" % (gpio, names)
