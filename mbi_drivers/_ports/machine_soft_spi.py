"""MicroPython's SoftSPI on two output lines."""

from . import Shifter

if False:
    from typing import Any


class SoftSPIShifter(Shifter):
    def __init__(self, soft_spi: "Any", clk: "Any", sdi: "Any", phase: int, hz: int) -> None:
        # At its top speed the ESP32's ignores the phase; 500 kHz is the fastest below that.
        hz = min(hz, 500_000) if phase else hz
        # It insists on a miso, which it makes an input: name sdi, then take sdi back.
        self._spi = soft_spi(
            baudrate=hz, polarity=0, phase=phase, sck=clk.pin, mosi=sdi.pin, miso=sdi.pin
        )
        sdi.__init__(sdi.pin, 0)
        self._sdi = sdi.set

    def write(self, data: "Any") -> None:
        try:
            self._spi.write(data)
        finally:
            self._sdi(0)
