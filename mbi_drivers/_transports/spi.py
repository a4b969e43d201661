"""The transport over an SPI object."""

from .._checks import refusal
from .._ports.spi import spi_shifter
from . import Transport

if False:
    from typing import Any

    from .._chips import Chip

_READ_HZ = 1_000_000  # SDO lags the clock by up to 50 ns, and then has a wire to travel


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
        self._chip = chip
        return spi_shifter(self._spi, chip, hz, limit)

    def _exchange(self, data: bytes) -> bytearray:
        hz = min(self._baudrate or _READ_HZ, _READ_HZ)
        shifter = spi_shifter(self._spi, self._chip, hz, self._default_hz)
        echo = bytearray(len(data))
        shifter.guard(lambda data: self._spi.write_readinto(data, echo))(data)
        return echo

    def _check_command(self, read: bool) -> None:
        raise RuntimeError(
            "SPI cannot raise LE in the middle of a byte: use BitBang or PIOBus for this chain, "
            "or configure it through one before the SPI object is made"
        )
