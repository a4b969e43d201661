"""An analogue input. It reads half scale, so that a knob for brightness leaves something to see."""

from mbi_drivers._host.run.board import listed, running_board

from .digitalio import DigitalInOut
from .microcontroller import Pin, _checked

_board = running_board()


class AnalogIn:
    reference_voltage = 3.3

    def __init__(self, pin: Pin) -> None:
        if _checked(pin).id not in _board.model.adc_pins:
            raise ValueError(f"Invalid pin: the ADC has GPIO {listed(_board.model.adc_pins)}")
        self.deinit = DigitalInOut(pin).deinit

    @property
    def value(self) -> int:
        _board.tell("nothing is wired to the ADC, which reads half scale.")
        return 32768

    def __enter__(self) -> "AnalogIn":
        return self

    def __exit__(self, *exception: object) -> None:
        self.deinit()
