"""machine.SPI and busio.SPI, at a rate that the bus really gives."""

import sys

from . import Shifter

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
        spi, hz, phase = self.spi, self._asked, self._phase
        if self._soft:  # its init() takes no word size, and older ones no bit order
            spi.init(baudrate=hz, polarity=0, phase=phase)
        else:
            spi.init(baudrate=hz, polarity=0, phase=phase, bits=8, firstbit=getattr(spi, "MSB", 0))


def spi_shifter(spi: "Any", chip: "Chip", hz: int, limit: int) -> "Any":
    """A shifter whose real rate is near `hz`, and from the chip's lowest to `limit`."""
    if hasattr(spi, "try_lock"):
        from .busio_spi import BusioShifter

        shifter: "Any" = BusioShifter(spi, chip.phase)
    else:
        shifter = SPIShifter(spi, chip.phase)
    on_rp2 = sys.platform in ("rp2", "RP2040", "RP2350")
    if on_rp2:
        shifter.shortest = 32  # shorter writes are fed by the CPU, which can stall
    elif sys.platform in ("esp32", "Espressif"):
        shifter.longest = 4092
    # Buses round either way, so walk the request until what they give is in range.
    for _ in range(32):
        real = shifter.hz = shifter.ask(hz)
        if not real or chip.min_hz <= real <= limit:
            shifter.rests_low = on_rp2 and real > 0  # no other hardware is known to
            return shifter
        hz += hz >> 4 if real < chip.min_hz else -(hz >> 4)
    message = "this bus runs at %d Hz, but the %s needs %d to %d: use another bus, or BitBang"
    raise ValueError(message % (real, chip.name, chip.min_hz, limit))
