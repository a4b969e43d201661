"""An analogue input. It reads what a test sets, or else half scale."""

from mbi_drivers._host.run.board import listed, running_board

from .digitalio import Claim
from .microcontroller import Pin, _checked

_board = running_board()


class AnalogIn(Claim):
    reference_voltage = 3.3

    def __init__(self, pin: Pin) -> None:
        if _checked(pin).id not in _board.model.adc_pins:
            raise ValueError(f"Invalid pin: the ADC has GPIO {listed(_board.model.adc_pins)}")
        super().__init__([pin], None)

    @property
    def value(self) -> int:
        return _board.inputs.read_analog(self._pins[0]._net.name)
