"""The transport over any two pins."""

from .._ports import viper_module
from .._ports.pins import line, resolve
from .._ports.registers import registers_for
from .own_pins import OwnPins

if False:
    from typing import Any

    from .._chips import Chip


class BitBang(OwnPins):
    """Any pins, by the fastest safe way: GPIO registers, software SPI, or a pin loop.

    `baudrate` is a ceiling. `sdo`, from the last chip, lets a sink chain be read.
    """

    _default_hz = 8_000_000
    _lines: "Any" = None  # (clk, sdi), or else
    _soft: "Any" = None  # CircuitPython's software SPI owns the pins

    def _hardware(self) -> "Any":
        return self._lines[0].pin if self._lines else self._soft.spi

    def _shifter(self, chip: "Chip", hz: int, limit: int) -> "Any":
        if not (self._lines or self._soft):
            self._claim()
        if self._lines:
            registers = registers_for(self._lines[0].pin, self._lines[1].pin)
            fast = registers and viper_module("_ports.viper_shift")
            if fast:
                return fast.RegisterShifter(registers, hz)
        from .._ports.software import slow_shifter

        return slow_shifter(self._lines, self._soft, chip.phase, hz)

    def _claim(self) -> None:
        if not hasattr(resolve(self._clk), "value"):
            from .._ports.software import soft_bus

            self._soft = soft_bus(self._clk, self._sdi)
        if not self._soft:
            self._lines = [line(self._clk, 0)]  # one by one, so a failure releases the first
            self._lines.append(line(self._sdi, 0))

    def _release(self) -> None:
        for claimed in self._lines or (self._soft,):
            if claimed:
                claimed.release()
        self._lines = self._soft = None
