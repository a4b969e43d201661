"""SoftSPI on two output lines, for BitBang where the GPIO registers are out of reach."""

from ..shifter import Shifter

if False:
    from ..._contracts import Bytes, Given, Line


class SoftSPIShifter(Shifter):
    def __init__(self, soft_spi: "Given", clk: "Line", sdi: "Line", phase: int, hz: int) -> None:
        # At its top speed the ESP32's ignores the phase; 500 kHz is the fastest below that.
        hz = min(hz, 500_000) if phase else hz
        # It insists on a miso, which it makes an input: name sdi, then take sdi back.
        self._spi = soft_spi(
            baudrate=hz, polarity=0, phase=phase, sck=clk.pin, mosi=sdi.pin, miso=sdi.pin
        )
        sdi.claim(0)
        self._sdi = sdi.set

    def write(self, data: "Bytes") -> None:
        try:
            self._spi.write(data)
        finally:
            self._sdi(0)
