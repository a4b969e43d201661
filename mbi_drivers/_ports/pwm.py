"""Hardware PWM on /OE."""

from .clock import virtual_firmware
from .pins import Line, line

if False:
    from typing import Any

_HZ = 2000
_MARGIN_NS = 125  # the hardware rounds each pulse to its own counter's step


class PWMLine:
    """Takes a line over, and still serves as one. It starts high, which is dark."""

    def __init__(self, plain: "Any") -> None:
        self.pin = plain.pin
        self._pwmio = False
        firmware = virtual_firmware(plain.pin)
        if firmware and getattr(plain, "board_pin", None) is None:
            self._pwm = firmware.PWM(plain.pin, freq=_HZ, duty_u16=65535)
        elif isinstance(plain, Line):
            self._pwm = _pwm_class("machine", "PWM")(plain.pin, freq=_HZ, duty_u16=65535)
        elif plain.board_pin is None:
            raise RuntimeError("brightness needs PWM: pass oe= a board pin, not a DigitalInOut")
        else:
            pwm_out = _pwm_class("pwmio", "PWMOut")
            self.pin, self._pwmio = plain.board_pin, True
            level = plain.get()
            plain.release()  # a pin has one owner
            try:
                self._pwm = pwm_out(self.pin, frequency=_HZ, duty_cycle=65535)
            except Exception as error:
                plain.__init__(self.pin, level)
                raise RuntimeError("brightness needs a pin with PWM for oe=: %s" % error)

    def set(self, level: int) -> None:
        self.set_duty(65535 if level else 0)

    def set_duty(self, high: int) -> None:
        if self._pwmio:
            self._pwm.duty_cycle = high
        else:
            self._pwm.duty_u16(high)

    def plain(self) -> "Any":
        """Stop the PWM and return the pin as an ordinary line, high."""
        self._pwm.deinit()
        return line(self.pin, 1)

    def release(self) -> None:
        self.plain().release()


def dim(oe: "Any", lit: float, shortest_ns: int) -> PWMLine:
    """Hold `oe` low for the fraction `lit` of the time, with no pulse under `shortest_ns`."""
    if not isinstance(oe, PWMLine):
        oe = PWMLine(oe)
    shortest = (shortest_ns + _MARGIN_NS) * (65536 * _HZ // 1000) // 1_000_000 + 1
    oe.set_duty(min(max(round((1 - lit) * 65535), shortest), 65535 - shortest))
    return oe


def _pwm_class(module: str, name: str) -> "Any":
    try:
        return getattr(__import__(module), name)
    except (ImportError, AttributeError, NotImplementedError):
        message = "brightness needs %s.%s, which is missing here: use 0 or 1, or a Dimmer"
        raise RuntimeError(message % (module, name))
