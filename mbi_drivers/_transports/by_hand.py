"""The rare transfers that need a pin loop: reading SDO, and clocking while LE is high."""

from .._ports import line
from .._ports.pin_loop import PinLoop

if False:
    from typing import Any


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
