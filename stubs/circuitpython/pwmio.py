"""Hardware PWM."""

from typing import cast

from mbi_drivers._host.run.board import running_board
from mbi_drivers.sim._firmware import PWM

from .digitalio import DigitalInOut
from .microcontroller import Pin, _checked

_board = running_board()
_ON_ESPRESSIF = _board.model.chip.startswith("ESP32")
_STOPPING_NS = 5000  # an estimate of how long deinit() holds the pin low


class PWMOut:
    def __init__(
        self,
        pin: Pin,
        *,
        duty_cycle: int = 0,
        frequency: int = 500,
        variable_frequency: bool = False,
    ) -> None:
        _board.check_output(_checked(pin).id)
        self._pin = DigitalInOut(pin)
        self._pwm = PWM(self._pin, freq=frequency, duty_u16=_rounded(duty_cycle, frequency))
        self._variable_frequency = variable_frequency

    @property
    def duty_cycle(self) -> int:
        return cast(int, self._pwm.duty_u16())

    @duty_cycle.setter
    def duty_cycle(self, value: int) -> None:
        self._pwm.duty_u16(_rounded(value, self.frequency))

    @property
    def frequency(self) -> int:
        return cast(int, self._pwm.freq())

    @frequency.setter
    def frequency(self, value: int) -> None:
        if not self._variable_frequency:
            raise AttributeError("frequency is read-only without variable_frequency=True")
        self._pwm.freq(value)

    def deinit(self) -> None:
        if not self._pin._released and not _board.model.has_pio:
            # An ESP32 and a Raspberry Pi both drive the pin low before they let it go.
            self._pwm.deinit()
            self._pin.switch_to_output(False)
            _board.bench._spend(_STOPPING_NS)
        self._pin.deinit()

    def __enter__(self) -> "PWMOut":
        return self

    def __exit__(self, *exception: object) -> None:
        self.deinit()


def _rounded(duty: int, hz: int) -> int:
    """An ESP32 keeps 13 bits at most and rounds down, so even 65535 goes low in each period."""
    if not _ON_ESPRESSIF or not 0 <= duty <= 65535 or hz < 1:
        return duty
    lost_bits = 16 - min(13, (80_000_000 // hz).bit_length() - 1)
    return duty >> lost_bits << lost_bits
