"""The transport over an SPI object."""

from .._checks import refusal
from .._ports.spi import spi_shifter
from . import Transport

if False:
    from typing import Any

    from .._chips import Chip


class SPIBus(Transport):
    """A machine.SPI, SoftSPI, busio.SPI or bitbangio.SPI, which stays the caller's.

    Mode and rate are set for each frame, so other devices can use the bus in between.
    """

    def __init__(self, spi: "Any", *, baudrate: "int | None" = None) -> None:
        if not hasattr(spi, "write") or not (hasattr(spi, "try_lock") or hasattr(spi, "init")):
            raise refusal("spi", spi, SPIBus, "a machine.SPI or a busio.SPI")
        super().__init__(baudrate)
        self._spi = spi

    def __repr__(self) -> str:
        return "SPIBus(%r)" % self._spi

    def _hardware(self) -> "Any":
        return self._spi

    def _shifter(self, chip: "Chip", hz: int, limit: int) -> "Any":
        return spi_shifter(self._spi, chip, hz, limit)
