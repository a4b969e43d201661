"""Moves bits with one pin call at a time. This works everywhere, and can raise LE inside a byte."""

from .._ports import clock_of
from .._ports.shifter import Shifter

if False:
    from .._contracts import Bytes, Line, Pin, Write
    from .._wires import Wires


def sdo_line(wires: "Wires", sdo: "Pin") -> "Line":
    if sdo is None:
        raise RuntimeError("reading needs the last chip's SDO: wire it and pass sdo=")
    return wires.hold(sdo, None)


class PinLoop(Shifter):
    """The data is steady across both clock edges, so one waveform suits either SPI phase."""

    advice = "use hardware SPI or PIOBus; or, except on Linux, give BitBang the board's own pins"

    def __init__(self, clk: "Line", sdi: "Line", hz: "int | None" = None) -> None:
        self._clk = clk.set
        self._sdi = sdi.set
        # From 1 MHz up no delay is needed, since a pin call takes longer than half a period.
        self._half_us = -(-500_000 // hz) if hz and hz < 1_000_000 else 0
        self._sleep_us = clock_of(clk.pin).sleep_us

    def write(self, data: "Bytes") -> None:
        self._shift(data, 0, 8 * len(data))

    def skipping(self, bits: int) -> "Write":
        return lambda data: self._shift(data, bits, 8 * len(data))

    def transfer(self, data: "Bytes", le: "Line", le_clocks: int, sdo: "Line | None") -> bytearray:
        """See `_contracts.Link.transfer`."""
        echo, end = bytearray(len(data)), 8 * len(data)
        if sdo:
            self._shift_with_le_high(le, data, 0, le_clocks)
            self._shift(data, 0, end, sdo, echo)
        else:
            self._shift(data, 0, end - le_clocks)
            self._shift_with_le_high(le, data, end - le_clocks, end)
        return echo

    def _shift_with_le_high(self, le: "Line", data: "Bytes", start: int, end: int) -> None:
        try:
            le.set(int(start < end))
            self._shift(data, start, end)
            le.set(0)
        except BaseException:
            le.set(0)
            raise

    def _shift(
        self,
        data: "Bytes",
        start: int,
        end: int,
        sdo: "Line | None" = None,
        echo: "bytearray | None" = None,
    ) -> None:
        """Clock out bits `start` to `end` of `data`, and read as many from `sdo` into `echo`."""
        clk, sdi, half_us = self._clk, self._sdi, self._half_us
        try:
            for bit in range(start, end):
                mask = 128 >> (bit & 7)
                sdi(1 if data[bit >> 3] & mask else 0)
                if sdo and echo and sdo.get():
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
