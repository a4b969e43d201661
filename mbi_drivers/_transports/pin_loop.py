"""Moves bits a pin at a time: the way that works everywhere, and can raise LE mid-byte."""

from .._ports import firmware_of
from .._ports.shifter import Shifter

if False:
    from .._contracts import Bytes, Given, Line


class PinLoop(Shifter):
    """The data is steady across both clock edges, so one waveform suits either SPI phase."""

    way_out = "use hardware SPI or PIOBus; or, off Linux, give BitBang the board's own pins"

    def __init__(self, clk: "Line", sdi: "Line", hz: "int | None" = None) -> None:
        self._clk = clk.set
        self._sdi = sdi.set
        # Only a slow rate needs help: calling a pin takes longer than a fast one's period.
        self._half_us = -(-500_000 // hz) if hz and hz < 1_000_000 else 0
        self._sleep_us = firmware_of(clk.pin).sleep_us

    def write(self, data: "Bytes") -> None:
        self.shift(data, 0, 8 * len(data))

    def shift(
        self, data: "Bytes", start: int, end: int, sdo: "Line | None" = None, echo: "Given" = None
    ) -> None:
        """Clock out bits `start` to `end` of `data`, reading as many from `sdo` into `echo`."""
        clk, sdi, half_us = self._clk, self._sdi, self._half_us
        try:
            for bit in range(start, end):
                mask = 128 >> (bit & 7)
                sdi(1 if data[bit >> 3] & mask else 0)
                if sdo and sdo.get():
                    echo[bit >> 3] |= mask
                if half_us:
                    self._sleep_us(half_us)
                clk(1)
                if half_us:
                    self._sleep_us(half_us)
                clk(0)
            sdi(0)
        except BaseException:
            clk(0)
            sdi(0)
            raise
