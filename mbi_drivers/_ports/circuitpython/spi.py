"""busio.SPI and bitbangio.SPI, shared through Adafruit's SPIDevice."""

import sys
import time

from ..shifter import Shifter
from . import blinka_board
from .boards import heap_is_psram, on_rp2

if False:
    from ..._contracts import Bytes, Given, Write


class SPIShifter(Shifter):
    def __init__(self, spi: "Given", phase: int) -> None:
        self._spi = spi
        self._phase = phase
        self.write = spi.write

    def ask(self, hz: int) -> int:
        from adafruit_bus_device.spi_device import SPIDevice

        # LE is not passed as the chip select, since the built-in SPIDevice starts that high.
        self._device = SPIDevice(self._spi, None, baudrate=hz, polarity=0, phase=self._phase)
        self.guard(self._inspect)(b"\0")
        if sys.platform == "Espressif" and self.hz and self.hz != hz:
            # Unless it is asked for its real rate, this port rebuilds the device for every frame.
            self._device = SPIDevice(
                self._spi, None, baudrate=self.hz, polarity=0, phase=self._phase
            )
        return self.hz

    def guard(self, action: "Write") -> "Write":
        try_lock, unlock = self._spi.try_lock, self._spi.unlock

        def guarded(data: "Bytes") -> None:
            is_ours = False
            try:
                # SPIDevice would wait for ever on a lock that was taken at the REPL.
                for _ in range(1000):
                    is_ours = try_lock()
                    if is_ours:
                        break
                    time.sleep(0.001)
                else:
                    raise RuntimeError("the SPI bus stays locked: call its unlock() first")
                unlock()
                with self._device:
                    action(data)
            except BaseException:
                # SPIDevice keeps the lock when it is interrupted while it configures the bus.
                if is_ours:
                    try_lock()
                    unlock()
                raise

        return guarded

    def _inspect(self, zero: "Bytes") -> None:
        note_limits(self, self._spi)
        if not self.hz and sys.implementation.name == "circuitpython":
            try:
                self.write(zero)
            except OSError:
                raise RuntimeError(
                    "this firmware's bitbangio cannot write: use BitBang or busio.SPI"
                )


def note_limits(shifter: Shifter, spi: "Given") -> None:
    """Tell `shifter` what the bus, as it is configured now, does to a long, unbroken write."""
    try:
        shifter.hz = spi.frequency if isinstance(spi.frequency, int) else 0
    except (AttributeError, NotImplementedError):
        shifter.hz = 0
    shifter.rests_low = on_rp2() and shifter.hz > 0  # other hardware makes no promise
    if not shifter.hz:
        return
    shifter.can_stall = heap_is_psram()  # the CPU then sends each byte
    if on_rp2():
        shifter.shortest = 32  # the CPU sends shorter writes
    elif sys.platform == "Espressif":
        shifter.longest, shifter.advice = 4092, "use BitBang" if bitbangio_writes() else ""
    elif _spidev_limit(spi):
        shifter.longest, shifter.slowdown = _spidev_limit(spi), 2
        shifter.advice = "raise both SPI_BUFSIZE and spidev.bufsiz"
        if blinka_board().startswith("RASPBERRY_PI") and "5" not in blinka_board():
            # Before the Pi 5, DMA starts at 96 bytes. Below that, an interrupt refills the FIFO.
            shifter.shortest = 96
    elif blinka_board():
        shifter.can_stall = True
        shifter.advice = "a USB bridge can pause inside a packet, so use a board's own SPI"


def bitbangio_writes() -> bool:
    """From CircuitPython 10.1 on, every write of bitbangio fails at its first bit."""
    return sys.implementation.name != "circuitpython" or sys.implementation.version < (10, 1)


def _spidev_limit(spi: "Given") -> int:
    """The longest write that Blinka on Linux leaves whole, or 0 for any other bus."""
    chunk = getattr(getattr(getattr(spi, "_spi", None), "_spi", None), "chunk_size", None)
    if not isinstance(chunk, int):
        return 0
    try:
        with open("/sys/module/spidev/parameters/bufsiz") as kernel:
            return min(chunk, int(kernel.read()))
    except OSError:
        return chunk
