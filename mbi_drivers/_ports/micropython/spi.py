"""machine.SPI and SoftSPI. They have no lock, and tell the real rate only in their repr."""

import sys

from ..shifter import Shifter

if False:
    from ..._contracts import Bytes, Given, Write


class SPIShifter(Shifter):
    advice = "use BitBang"

    def __init__(self, spi: "Given", phase: int) -> None:
        self._spi = spi
        self._phase = phase
        self._soft = type(spi).__name__ == "SoftSPI"
        # How many of `firstbit` and `bits` its init() takes. SoftSPI's and ESP8266's take
        # neither, and SAMD's only the first.
        self._extra_keywords = 0 if self._soft else 2
        # On these two ports, init() keeps the settings that it is not given.
        self._keeps_settings = type(spi).__name__ == "SPI" and sys.platform in ("rp2", "esp32")
        self.write = spi.write
        self.rests_low = sys.platform == "rp2" and not self._soft  # other ports make no promise
        if self._soft:
            self.advice = "use hardware SPI, PIOBus or BitBang"
        elif sys.platform == "rp2":
            self.shortest = 32  # shorter writes are fed by the CPU, which can stall
        elif sys.platform == "esp32":
            self.longest = 4092
            # After a soft reset the bus has lost its pins. Ending it makes init() connect them.
            spi.deinit()

    def ask(self, hz: int) -> int:
        # At its top speed the ESP32's SoftSPI ignores the phase.
        self._asked = min(hz, 500_000) if self._soft and self._phase else hz
        while True:
            try:
                self._set_up()
                break
            except TypeError:
                if not self._extra_keywords:
                    raise
                self._extra_keywords -= 1
        text = repr(self._spi).split("baudrate=")
        if not self._soft and len(text) > 1:
            self.hz = int(text[1].split(",")[0].rstrip(")>"))
        self.can_stall = not self.hz
        return self.hz

    def prepare_to_read(self) -> None:
        # In phase 0, SoftSPI reads just as SDO changes. In phase 1 it reads later, and its own
        # data is still ready before the rising edge.
        if self._soft:
            self._phase = 1
            self.ask(self._asked)

    def guard(self, action: "Write") -> "Write":
        def guarded(data: "Bytes") -> None:
            self._set_up()  # another device may have changed it
            action(data)

        return guarded

    def _set_up(self) -> None:
        """Two short calls where possible, since a call with five keywords allocates."""
        if self._extra_keywords and not self._keeps_settings:
            self._set_up_at_once()
            return
        self._spi.init(baudrate=self._asked, polarity=0, phase=self._phase)
        if self._extra_keywords:
            self._spi.init(bits=8, firstbit=getattr(self._spi, "MSB", 0))

    def _set_up_at_once(self) -> None:
        spi, hz, phase = self._spi, self._asked, self._phase
        if self._extra_keywords == 2:
            spi.init(baudrate=hz, polarity=0, phase=phase, bits=8, firstbit=getattr(spi, "MSB", 0))
        else:
            spi.init(baudrate=hz, polarity=0, phase=phase, firstbit=getattr(spi, "MSB", 0))
