"""A sink chain's rare transfers: reading SDO, and clocking while LE is high.

`by_hand(link, chip)` gives an object with these methods, none of which latches a frame:

- `exchange(data)` returns what SDO gave while `data` went out.
- `command(data, le_clocks, read)` is `transfer()` on the link's pins.
- `check_command(read)` raises where that cannot work.
"""

from .._ports.pin_loop import PinLoop
from .._ports.pins import line

if False:
    from typing import Any

    from .._chips import Chip

_READ_HZ = 1_000_000  # SDO lags the clock by up to 50 ns, and then has a wire to travel


def by_hand(link: "Any", chip: "Chip") -> "Any":
    if hasattr(link, "command"):
        return link
    return _OverSPI(link.bus, chip) if hasattr(link.bus, "_spi") else _OverBitBang(link)


class _OverSPI:
    def __init__(self, bus: "Any", chip: "Chip") -> None:
        self._bus = bus
        self._chip = chip

    def exchange(self, data: bytes) -> bytearray:
        bus = self._bus
        shifter = bus._shifter(self._chip, min(bus._baudrate or _READ_HZ, _READ_HZ), 4 * _READ_HZ)
        echo = bytearray(len(data))
        shifter.guard(lambda data: bus._spi.write_readinto(data, echo))(data)
        return echo

    def check_command(self, read: bool) -> None:
        raise RuntimeError(
            "SPI cannot raise LE in the middle of a byte: use BitBang or PIOBus for this chain, "
            "or configure it through one before the SPI object is made"
        )


class _OverBitBang:
    def __init__(self, link: "Any") -> None:
        self._link = link
        self.check_command = link.bus._check_command

    def exchange(self, data: bytes) -> bytearray:
        self.check_command(True)
        return self.command(data, 0, True)

    def command(self, data: bytes, le_clocks: int, read: bool) -> bytearray:
        bus, le = self._link.bus, self._link.le
        if bus._lines:
            return transfer(bus, bus._lines[0].pin, bus._lines[1].pin, data, read, le, le_clocks)
        bus._soft.release()
        try:
            return transfer(bus, bus._clk, bus._sdi, data, read, le, le_clocks)
        finally:
            bus._soft.claim()


def transfer(
    bus: "Any", clk: "Any", sdi: "Any", data: bytes, read: bool, le: "Any", le_clocks: int
) -> bytearray:
    """Shift `data` over the pins `clk` and `sdi`; with `read`, return what SDO gave.

    LE is high for `le_clocks` clocks: the last ones of a write, or extra ones before a read.
    """
    echo = bytearray(len(data))
    end = 8 * len(data)
    lines = []
    try:
        lines.append(line(clk, 0))
        lines.append(line(sdi, 0))
        loop = PinLoop(lines[0], lines[1], bus._baudrate)
        if read:
            lines.append(line(bus._sdo, None))
            if le_clocks:
                _under_le(loop, le, data, 0, le_clocks)
            loop.shift(data, 0, end, lines[2], echo)
        else:
            loop.shift(data, 0, end - le_clocks)
            _under_le(loop, le, data, end - le_clocks, end)
    finally:
        for each in lines:
            each.release()
    return echo


def _under_le(loop: PinLoop, le: "Any", data: bytes, start: int, end: int) -> None:
    try:
        le.set(1)
        loop.shift(data, start, end)
        le.set(0)
    except BaseException:
        le.set(0)
        raise
