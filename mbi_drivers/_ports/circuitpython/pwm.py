"""pwmio on /OE. It shares a slice or a timer where it can, and else refuses."""

from .. import is_digital_in_out
from .boards import gpios, on_rp2

try:
    from pwmio import PWMOut
except (ImportError, NotImplementedError):
    PWMOut = None

if False:
    from ..._contracts import Pin


class PWM:
    def __init__(self, pin: "Pin", *, freq: int, duty_u16: int) -> None:
        if is_digital_in_out(pin):
            raise RuntimeError("brightness needs PWM: pass oe= a board pin, not a DigitalInOut")
        if not PWMOut:
            raise RuntimeError(
                "brightness needs pwmio.PWMOut, which is missing here: use 0 or 1, or a Dimmer"
            )
        self._hz = freq
        try:
            self._pwm = PWMOut(pin, frequency=freq, duty_cycle=duty_u16)
        except MemoryError:
            raise
        except Exception as error:
            raise RuntimeError(
                "brightness needs a pin with PWM for oe=: %s%s" % (error, _mates(pin))
            )

    def freq(self) -> int:
        return self._hz

    def duty_u16(self, high: int) -> None:
        self._pwm.duty_cycle = high

    def deinit(self) -> None:
        self._pwm.deinit()


def _mates(pin: "Pin") -> str:
    if not (on_rp2() and pin in gpios()):
        return ""
    gpio = gpios().index(pin)
    far = 16 if gpio < 32 else 8
    names = ", ".join(["GP%d" % (gpio ^ step) for step in (1, far, far + 1)])
    return ". GP%d shares its slice with %s: move one, or use a Dimmer" % (gpio, names)
