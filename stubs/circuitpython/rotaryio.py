"""A rotary encoder."""

from .digitalio import Claim, Pull
from .microcontroller import Pin


class IncrementalEncoder(Claim):
    def __init__(self, pin_a: Pin, pin_b: Pin, divisor: int = 4) -> None:
        super().__init__([pin_a, pin_b], Pull.UP)
        self.position, self.divisor = 0, divisor
        self._steps = 0
        self._phase = self._read_phase()
        self._listen(self._on_edge)

    def _read_phase(self) -> int:
        """From 0 to 3. It counts up while A changes before B."""
        a, b = (pin._net.logic for pin in self._pins)
        return int(2 * b + (a ^ b))

    def _on_edge(self, level: int) -> None:
        before, self._phase = self._phase, self._read_phase()
        self._steps += 1 if (self._phase - before) % 4 == 1 else -1
        if abs(self._steps) >= self.divisor:
            self.position += 1 if self._steps > 0 else -1
            self._steps = 0
