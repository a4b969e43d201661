"""The transport over an SPI object."""

from .._checks import refusal
from .._ports import clock_of, is_digital_in_out, port_of
from .._wires import wires_for
from .transport import SLOWEST_HZ, DirectLink, Transport

if False:
    from .._contracts import Bytes, Given, Line, Link, Pin, Shifter
    from .._wires import Wires
    from .transport import Limits

_READ_HZ = 1_000_000  # SDO lags the clock by up to 50 ns, and then has a wire to travel


class SPIBus(Transport):
    """A machine.SPI, SoftSPI, busio.SPI or bitbangio.SPI, which stays the caller's.

    Mode and rate are set for each frame, so other devices can use the bus in between.
    """

    _default_hz = 4_000_000  # inside every chip's limits, and clean on jumper wires

    def __init__(self, spi: "Given", *, baudrate: "int | None" = None) -> None:
        if not hasattr(spi, "write") or not (hasattr(spi, "try_lock") or hasattr(spi, "init")):
            raise refusal("spi", spi, SPIBus, "a machine.SPI or a busio.SPI")
        self._set_baudrate(baudrate)
        self._spi = spi

    def __repr__(self) -> str:
        return "SPIBus(%r)" % self._spi

    def _find_wires(self, le: "Pin") -> "Wires":
        # An SPI object does not tell its pins, so all of a board's buses count as one, and LE
        # alone names a chain. With no lasting LE pin, there is nothing to remember a driver by.
        has_lasting_le = le is not None and not is_digital_in_out(le)
        return wires_for(clock_of(le) if has_lasting_le else None)

    def _link(self, wires: "Wires", limits: "Limits", chips: int, bits: int, le: "Pin") -> "Link":
        return DirectLink(self, wires, limits, chips, le)

    def _wire(self, wires: "Wires") -> "Pin":
        return self._spi

    def _shifter(self, wires: "Wires", limits: "Limits", hz: int, fastest: int) -> "Shifter":
        shifter = port_of(self._spi).spi.SPIShifter(self._spi, limits.phase)
        slowest = limits.min_hz or SLOWEST_HZ
        # A bus may round a rate up or down. So change the request until the real rate is under
        # `baudrate`, or failing that, under the chip's limit.
        for ceiling in min(self._baudrate or fastest, fastest), fastest:
            asked = hz
            for _ in range(32):
                real = shifter.ask(asked)
                if not real or slowest <= real <= ceiling:
                    return shifter
                asked += asked >> 4 if real < slowest else -(asked >> 4)
        message = "this bus runs at %d Hz, but the %s needs %d to %d: use another bus, or BitBang"
        raise ValueError(message % (real, limits.name, slowest, fastest))

    def _transfer(
        self,
        wires: "Wires",
        limits: "Limits",
        le: "Line",
        data: "Bytes",
        le_clocks: int,
        read: bool,
    ) -> bytearray:
        if le_clocks:
            raise RuntimeError(
                "SPI cannot raise LE in the middle of a byte: use BitBang or PIOBus for this "
                "chain, or configure it through one before the SPI object is made"
            )
        echo = bytearray(len(data))
        hz = min(self._baudrate or _READ_HZ, _READ_HZ)
        reader = self._shifter(wires, limits, hz, 4 * _READ_HZ)
        reader.prepare_to_read()
        reader.guard(lambda data: self._spi.write_readinto(data, echo))(data)
        return echo
