"""machine.SPI and busio.SPI, at a rate that the bus really gives."""

import sys

from .shifter import Shifter

if False:
    from typing import Any

    from .._chips import Chip


class SPIShifter(Shifter):
    """machine.SPI. It has no lock, and tells its real rate only in its repr."""

    def __init__(self, spi: "Any", phase: int) -> None:
        self.spi = spi
        self.write = spi.write
        self._phase = phase
        self._soft = type(spi).__name__ == "SoftSPI"
        self.rests_low = sys.platform in ("rp2", "RP2040", "RP2350") and not self._soft

    def ask(self, hz: int) -> int:
        """Ask for `hz`, and return the real rate, or 0 for a bus that does not tell."""
        # At its top speed the ESP32's SoftSPI ignores the phase.
        self._asked = min(hz, 500_000) if self._soft and self._phase else hz
        self._set_up()
        text = repr(self.spi).split("baudrate=")
        if self._soft or len(text) < 2:
            return 0
        return int(text[1].split(",")[0].rstrip(")>"))

    def guard(self, action: "Any") -> "Any":
        def guarded(data: "Any") -> None:
            self._set_up()  # another device may have changed it
            action(data)

        return guarded

    def _set_up(self) -> None:
        if self._soft:  # it takes no word size
            self.spi.init(baudrate=self._asked, polarity=0, phase=self._phase, firstbit=0)
        else:
            msb = getattr(self.spi, "MSB", 0)
            self.spi.init(baudrate=self._asked, polarity=0, phase=self._phase, bits=8, firstbit=msb)


def spi_shifter(spi: "Any", chip: "Chip", hz: int, limit: int) -> "Any":
    """A shifter whose real rate is near `hz`, and from the chip's lowest to `limit`."""
    if hasattr(spi, "try_lock"):
        from .busio_spi import BusioShifter

        shifter: "Any" = BusioShifter(spi, chip.phase)
    else:
        shifter = SPIShifter(spi, chip.phase)
    # Buses round either way, so walk the request until what they give is in range.
    for _ in range(32):
        real = shifter.hz = shifter.ask(hz)
        if not real or chip.min_hz <= real <= limit:
            return shifter
        hz += hz >> 4 if real < chip.min_hz else -(hz >> 4)
    message = "this bus runs at %d Hz, but the %s needs %d to %d: use another bus, or BitBang"
    raise ValueError(message % (real, chip.name, chip.min_hz, limit))
