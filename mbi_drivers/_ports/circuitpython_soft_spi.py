"""CircuitPython's bitbangio.SPI on two board pins."""

from . import Shifter

if False:
    from typing import Any


class SoftBus:
    """Owns the pins, for every driver on one BitBang. Raises where bitbangio cannot serve."""

    def __init__(self, clk: "Any", sdi: "Any") -> None:
        self._pins = (clk, sdi)
        self.claim()
        try:
            self.spi.write(b"\0")  # from 10.1.1 to 10.2.1, every write raises EIO
        except BaseException:
            self.release()
            raise

    def claim(self) -> None:
        import bitbangio

        self.spi = bitbangio.SPI(self._pins[0], MOSI=self._pins[1])
        self.spi.try_lock()
        self.spi.configure(baudrate=500_000)
        self.user: "Any" = None

    def release(self) -> None:
        self.spi.deinit()


class SoftBusShifter(Shifter):
    rests_low = False

    def __init__(self, bus: SoftBus, phase: int, hz: int) -> None:
        self._bus = bus
        self._phase = phase
        self._asked = hz

    def write(self, data: "Any") -> None:
        bus = self._bus
        if bus.user is not self:
            bus.spi.configure(baudrate=self._asked, polarity=0, phase=self._phase)
            bus.user = self
        bus.spi.write(data)
