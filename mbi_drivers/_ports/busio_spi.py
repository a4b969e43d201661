"""busio.SPI and bitbangio.SPI, shared through Adafruit's SPIDevice."""

import time

from . import Shifter

if False:
    from typing import Any


class BusioShifter(Shifter):
    def __init__(self, spi: "Any", phase: int) -> None:
        self.spi = spi
        self.write = spi.write
        self._phase = phase

    def ask(self, hz: int) -> int:
        """Ask for `hz`, and return the real rate, or 0 for a bus that does not tell."""
        from adafruit_bus_device.spi_device import SPIDevice

        # LE is no chip select: the built-in SPIDevice would start it high.
        self._device = SPIDevice(self.spi, None, baudrate=hz, polarity=0, phase=self._phase)
        return self.guard(_frequency)(self.spi)

    def guard(self, action: "Any") -> "Any":
        spi = self.spi

        def guarded(data: "Any") -> "Any":
            _wait_until_free(spi)
            try:
                with self._device:
                    return action(data)
            except BaseException:
                # SPIDevice keeps the lock when it is interrupted while it configures the bus.
                spi.try_lock()
                spi.unlock()
                raise

        return guarded


def _frequency(spi: "Any") -> int:
    try:
        return spi.frequency if isinstance(spi.frequency, int) else 0
    except (AttributeError, NotImplementedError):
        return 0


def _wait_until_free(spi: "Any") -> None:
    """SPIDevice would wait for ever on a lock that was taken at the REPL."""
    for _ in range(1000):
        if spi.try_lock():
            spi.unlock()
            return
        time.sleep(0.001)
    raise RuntimeError("the SPI bus stays locked: call its unlock() first")
