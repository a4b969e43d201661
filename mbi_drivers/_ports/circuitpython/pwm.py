"""pwmio on /OE. Where the firmware's PWM cannot hold the pin high, a plain output takes over."""

from .. import is_digital_in_out
from . import Line, blinka_board
from .boards import gpios, on_rp2

try:
    from pwmio import PWMOut
except (ImportError, NotImplementedError):
    PWMOut = None

if False:
    from ..._contracts import Module, Native, Pin

_ALWAYS_HIGH = 65535
_NEARLY_DARK = 65280  # lit for 2 us at 2 kHz, which is a long enough pulse for every chip


class PWM:
    _pwm: "Native" = None

    def __init__(self, pin: "Pin", *, freq: int, duty_u16: int) -> None:
        if is_digital_in_out(pin):
            raise RuntimeError("brightness needs PWM: pass oe= a board pin, not a DigitalInOut")
        if not PWMOut:
            raise RuntimeError(
                "brightness needs pwmio.PWMOut, which is missing here: use 0 or 1, or a Dimmer"
            )
        self._pin, self._hz, self._line = pin, freq, Line(pin)
        # As Python exits, Blinka's PWM drives its pin low, which is full brightness.
        self._atexit: "Module" = __import__("atexit") if blinka_board() else None
        try:
            # At the highest duty, an ESP32 would send a pulse that is too short for the chips.
            self._start(min(duty_u16, _NEARLY_DARK))
            if self._atexit:
                self._atexit.register(self._hold_dark)
        except BaseException:
            self._stop()
            raise

    def freq(self) -> int:
        return self._hz

    def duty_u16(self, high: int) -> None:
        if self._pwm:
            self._pwm.duty_cycle = high
            # An ESP32 rounds the highest duty down, so its LEDs would still glow.
            if high == _ALWAYS_HIGH and self._pwm.duty_cycle != high:
                self._hold_dark()
        elif high != _ALWAYS_HIGH:
            try:
                self._line.release()
                self._start(high)
            except BaseException:
                self._hold_dark()
                raise

    def deinit(self) -> None:
        self._stop()
        self._line.release()
        if self._atexit:
            self._atexit.unregister(self._hold_dark)

    def _start(self, high: int) -> None:
        try:
            self._pwm = PWMOut(self._pin, frequency=self._hz, duty_cycle=high)
        except MemoryError:
            raise
        except Exception as error:
            raise RuntimeError(
                "brightness needs a pin with PWM for oe=: %s%s" % (error, _mates(self._pin))
            )
        if _is_raspberry_pi_hardware(self._pwm):
            self._stop()
            raise RuntimeError(
                "the Raspberry Pi's hardware PWM cannot drive oe=, since the pin has been a GPIO: "
                "remove the pwm overlay from config.txt, or move /OE to another pin"
            )

    def _stop(self) -> None:
        if self._pwm:
            deinit = self._pwm.deinit
            self._pwm, _ = None, deinit()

    def _hold_dark(self) -> None:
        self._stop()
        self._line.claim(1)


def _is_raspberry_pi_hardware(pwm: "Native") -> bool:
    """Blinka picks it whenever an overlay names the pin, and only its private fields tell."""
    return type(getattr(getattr(pwm, "_pwm", None), "_engine", None)).__name__ == "HardwarePWM"


def _mates(pin: "Pin") -> str:
    """Advice that names the other pins of an RP2's PWM slice."""
    if not (on_rp2() and pin in gpios()):
        return ""
    gpio = gpios().index(pin)
    far = 16 if gpio < 32 else 8
    names = ", ".join(["GP%d" % (gpio ^ step) for step in (1, far, far + 1)])
    return ". GP%d shares its slice with %s: move one, or use a Dimmer" % (gpio, names)
