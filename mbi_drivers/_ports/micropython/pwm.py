"""machine.PWM on /OE. It leaves other pins' PWM alone, and ends dark at a soft reset."""

import sys

try:
    import machine
except ImportError:  # a desktop with mock pins
    machine = None

from . import soft_reset
from .boards import chip, gpio_number

if False:
    from ..._contracts import Given, Native, Pin

_RP2_SLICES = {"RP2040": (0x4005, 0x0000, 30), "RP2350": (0x400A, 0x8000, 48)}  # address; GPIOs
_SHARED_HZ = (200, 100_000)  # slower flickers, and faster leaves few steps
# On an ESP32 before 1.26, the highest duty still goes low for one count of each period.
_NEVER_STAYS_HIGH = sys.platform == "esp32" and sys.implementation.version < (1, 26)


class PWM:
    _pwm: "Native" = None

    def __init__(self, pin: "Given", *, freq: int, duty_u16: int) -> None:
        if not hasattr(machine, "PWM"):
            message = "brightness needs machine.PWM, which is missing here: use 0 or 1, or a Dimmer"
            raise RuntimeError(message)
        self._pin, self._shared_hz, self._hook = pin, _shared_hz(pin), self._stop_dark
        self._hz = self._shared_hz or freq
        try:
            # A soft reset stops PWM low on an ESP32, and at either level on an RP2.
            soft_reset.add(self._hook)
            self.duty_u16(duty_u16)
        except BaseException:
            self.deinit()
            raise

    def freq(self) -> int:
        return self._hz

    def duty_u16(self, high: int) -> None:
        if high == 65535 and _NEVER_STAYS_HIGH:
            self._stop_dark()
        elif self._pwm:
            self._pwm.duty_u16(high)
        else:
            self._start(high)

    def deinit(self) -> None:
        if _slice_mates(self._pin):
            self._hold_dark()  # stopping the slice would stop the other pins too
        else:
            self._stop_dark()
        soft_reset.remove(self._hook)

    def _start(self, high: int) -> None:
        if self._shared_hz:
            self._pwm = machine.PWM(self._pin, duty_u16=high)
        else:
            self._pwm = machine.PWM(self._pin, freq=self._hz, duty_u16=high)

    def _stop_dark(self) -> None:
        self._hold_dark()
        if self._pwm:
            self._pwm.deinit()
            self._pwm = None
            self._hold_dark()  # before 1.26, an ESP32's deinit() takes the pin back

    def _hold_dark(self) -> None:
        self._pin.init(getattr(self._pin, "OUT", 1), value=1)


def _shared_hz(pin: "Given") -> int:
    """The rate that other pins already run `pin`'s slice at; 0 if it is free."""
    mates = _slice_mates(pin)
    if not mates:
        return 0
    gpio = gpio_number(pin) or 0
    at = _slice_address(gpio)
    hz = 16 * machine.freq() // ((machine.mem32[at + 4] or 4096) * (machine.mem32[at + 0x10] + 1))
    names = " and ".join(["GP%d" % mate for mate in mates])
    if any([mate & 1 == gpio & 1 for mate in mates]):
        problem = "has its PWM output in common with %s" % names
    elif not _SHARED_HZ[0] <= hz <= _SHARED_HZ[1]:
        problem = "shares its PWM slice with %s, at %d Hz" % (names, hz)
    else:
        return hz
    raise RuntimeError("oe= GP%d %s: move one to another slice, or use a Dimmer" % (gpio, problem))


def _slice_mates(pin: "Pin") -> "list[int]":
    """The other GPIOs that the same slice of an RP2 is driving."""
    gpio = gpio_number(pin)
    if gpio is None or chip() not in _RP2_SLICES:
        return []
    at, mates = _slice_address(gpio), []
    for other in range(_RP2_SLICES[chip()][2] if machine.mem32[at] & 1 else 0):
        if other != gpio and _slice_address(other) == at:
            try:
                if "PWM" in repr(machine.Pin(other)):
                    mates.append(other)
            except ValueError:  # the board has no such pin
                pass
    return mates


def _slice_address(gpio: int) -> int:
    upper, lower, _ = _RP2_SLICES[chip()]
    return (upper << 16 | lower) + 0x14 * (gpio >> 1 & 7 if gpio < 32 else 8 + (gpio >> 1 & 3))
