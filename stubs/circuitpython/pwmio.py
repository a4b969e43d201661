"""Hardware PWM."""

from typing import cast

from mbi_drivers._host.run.board import running_board
from mbi_drivers.sim._firmware import PWM

from .digitalio import DigitalInOut
from .microcontroller import Pin, _checked


class PWMOut:
    def __init__(
        self,
        pin: Pin,
        *,
        duty_cycle: int = 0,
        frequency: int = 500,
        variable_frequency: bool = False,
    ) -> None:
        running_board().check_output(_checked(pin).id)
        self._pin = DigitalInOut(pin)
        self._pwm = PWM(self._pin, freq=frequency, duty_u16=duty_cycle)
        self._variable_frequency = variable_frequency

    @property
    def duty_cycle(self) -> int:
        return cast(int, self._pwm.duty_u16())

    @duty_cycle.setter
    def duty_cycle(self, value: int) -> None:
        self._pwm.duty_u16(value)

    @property
    def frequency(self) -> int:
        return cast(int, self._pwm.freq())

    @frequency.setter
    def frequency(self, value: int) -> None:
        if not self._variable_frequency:
            raise AttributeError("frequency is read-only without variable_frequency=True")
        self._pwm.freq(value)

    def deinit(self) -> None:
        self._pin.deinit()

    def __enter__(self) -> "PWMOut":
        return self

    def __exit__(self, *exception: object) -> None:
        self.deinit()
