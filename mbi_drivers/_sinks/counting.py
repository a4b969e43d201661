"""Counts a sink chain by how long a marker takes to come back through SDO."""

if False:
    from . import Sink

_MARKER = b"\xb2\x6c\xe1\x97"
# Software SPI reads after the clock has risen, when SDO has moved on by a bit.
_MARKER_READ_LATE = b"\x64\xd9\xc3\x2e"


def count_chips(sink: "Sink") -> int:
    sink._check_usable()
    transfer = sink._bus._by_hand(sink._link, sink._chip, False, True)
    chip_bytes, expected = sink._chip.channels >> 3, sink._chips
    # The long search takes a pin loop half a second, so try the expected length first.
    for reach in (expected, max(256, 2 * expected)):
        zeros = bytes(reach * chip_bytes)
        echo = bytes(transfer(zeros + _MARKER + zeros, 0))[len(zeros) :]
        delay = max(echo.find(_MARKER), echo.find(_MARKER_READ_LATE))
        if delay > 0 and delay % chip_bytes == 0:
            return delay // chip_bytes
        if delay >= 0:
            message = "SDO answers after %d bits, but each chip holds %d: check SDO and the type"
            raise OSError(message % (delay * 8, chip_bytes * 8))
    message = "no answer on SDO within %d chips: check power, CLK, SDI and the last chip's SDO"
    raise OSError(message % reach)
