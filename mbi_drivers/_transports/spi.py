"""The transport over an SPI object."""

from .._checks import refusal
from .._ports import port_of
from . import Transport

if False:
    from .._contracts import Chip, Engine, Given, Scan, Shifter, Transfer
    from .set_up import LatchedLink


class SPIBus(Transport):
    """A machine.SPI, SoftSPI, busio.SPI or bitbangio.SPI, which stays the caller's.

    Mode and rate are set for each frame, so other devices can use the bus in between.
    """

    _default_hz = 4_000_000  # inside every chip's limits, and clean on jumper wires

    def __init__(self, spi: object, *, baudrate: "int | None" = None) -> None:
        from .set_up import check_baudrate

        if not hasattr(spi, "write") or not (hasattr(spi, "try_lock") or hasattr(spi, "init")):
            raise refusal("spi", spi, SPIBus, "a machine.SPI or a busio.SPI")
        self._baudrate = check_baudrate(baudrate)
        self._spi = spi

    def __repr__(self) -> str:
        return "SPIBus(%r)" % self._spi

    def _wire(self) -> "Given":
        return self._spi

    def _shifter(self, chip: "Chip", hz: int, limit: int) -> "Shifter":
        shifter = port_of(self._spi).spi.SPIShifter(self._spi, chip.phase)
        # Buses round either way, so walk the request until what they give is in range: under
        # `baudrate` if that can be, and else under the chip's limit.
        for ceiling in min(self._baudrate or limit, limit), limit:
            asked = hz
            for _ in range(32):
                real = shifter.ask(asked)
                if not real or chip.min_hz <= real <= ceiling:
                    return shifter
                asked += asked >> 4 if real < chip.min_hz else -(asked >> 4)
        message = "this bus runs at %d Hz, but the %s needs %d to %d: use another bus, or BitBang"
        raise ValueError(message % (real, chip.name, chip.min_hz, limit))

    def _by_hand(self, link: "LatchedLink", chip: "Chip", command: bool, read: bool) -> "Transfer":
        from .by_hand import READ_HZ, over_spi

        hz = min(self._baudrate or READ_HZ, READ_HZ)
        return over_spi(self._spi, command, lambda: self._shifter(chip, hz, 4 * READ_HZ))

    def _engine(self, scan: "Scan", link: "LatchedLink") -> "Engine":
        from .._scan.software_engine import software_engine

        hz, limit = self._rates(scan.chip, scan.clocks // scan.chip.channels)
        return software_engine(scan, (None, None), hz, link, self._shifter(scan.chip, hz, limit))

    def _release(self) -> None:
        """The bus stays the caller's."""


def bare_bus(spi: object) -> SPIBus:
    """For a driver that was given no transport."""
    if not hasattr(spi, "write"):
        raise refusal("bus", spi, (), "a BitBang, SPIBus, PIOBus or SPI object")
    return SPIBus(spi)
