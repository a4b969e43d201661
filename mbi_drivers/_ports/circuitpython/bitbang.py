"""BitBang on two board pins: bitbangio; or where that cannot write, PIO or hardware SPI."""

import sys

from ..shifter import Shifter
from . import is_lent

if False:
    from collections.abc import Callable

    from ..._contracts import Bytes, Given, Line, Pin


def own_bus(clk: "Pin", sdi: "Pin") -> "OwnBus | None":
    if is_lent(clk) or is_lent(sdi) or hasattr(clk, "value"):  # Blinka's pins have a value
        return None
    for make in _software_spi, _pio_spi, _hardware_spi:
        try:
            return OwnBus(make, clk, sdi)
        except (ImportError, NotImplementedError, OSError, TypeError, ValueError, RuntimeError):
            pass
    return None


def shifter(clk: "Line", sdi: "Line", phase: int, hz: int) -> None:
    """Nothing here moves a DigitalInOut faster than a pin loop."""


class OwnBus:
    """Holds the pins, for every driver on one BitBang."""

    def __init__(self, make: "Callable[[Pin, Pin], Given]", clk: "Pin", sdi: "Pin") -> None:
        self._make, self._pins = make, (clk, sdi)
        self.claim(0)
        try:
            self.spi.write(b"\0")
        except BaseException:
            self.release()
            raise

    def claim(self, level: "int | None") -> None:
        self.spi = self._make(*self._pins)
        self.spi.try_lock()
        self.spi.configure(baudrate=500_000)
        self.user: object = None

    def release(self) -> None:
        self.spi.deinit()

    def shifter(self, phase: int, hz: int) -> Shifter:
        return _OwnBusShifter(self, phase, hz)


class _OwnBusShifter(Shifter):
    rests_low = False

    def __init__(self, bus: OwnBus, phase: int, hz: int) -> None:
        self._bus, self._phase, self._asked = bus, phase, hz
        if hasattr(bus.spi, "frequency"):
            from .spi import note_limits

            # Hardware may round a rate up, and `baudrate` is a ceiling.
            for _ in range(16):
                self._configure()
                if bus.spi.frequency <= hz:
                    break
                self._asked -= self._asked >> 4
            note_limits(self, bus.spi)
            self.rests_low = False

    def write(self, data: "Bytes") -> None:
        if self._bus.user is not self:
            self._configure()
        self._bus.spi.write(data)

    def _configure(self) -> None:
        self._bus.spi.configure(baudrate=self._asked, polarity=0, phase=self._phase)
        self._bus.user = self


def _software_spi(clk: "Pin", sdi: "Pin") -> "Given":
    return __import__("bitbangio").SPI(clk, MOSI=sdi)


def _hardware_spi(clk: "Pin", sdi: "Pin") -> "Given":
    return __import__("busio").SPI(clk, MOSI=sdi)


def _pio_spi(clk: "Pin", sdi: "Pin") -> "Given":
    if sys.implementation.name != "circuitpython":
        raise ImportError
    from .pio_spi import PIOSPI

    return PIOSPI(clk, sdi)
