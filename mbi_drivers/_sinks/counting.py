"""Counts a sink chain by how long a marker takes to come back through SDO."""

if False:
    from .._contracts import Link
    from .._wires import Wires

_MARKER = b"\xb2\x6c\xe1\x97"
# Software SPI reads after the clock has risen, when SDO has moved on by one bit.
_MARKER_READ_LATE = b"\x64\xd9\xc3\x2e"


def count_chips(wires: "Wires", link: "Link", chip_bytes: int, expected: int) -> int:
    # The long search takes a pin loop half a second, so the expected length is tried first.
    for reach in (expected, max(256, 2 * expected)):
        delay = _marker_delay(wires, link, bytes(reach * chip_bytes))
        if delay > 0 and delay % chip_bytes == 0:
            return delay // chip_bytes
        if delay >= 0:
            message = "SDO answers after %d bits, but each chip holds %d: check SDO and the type"
            raise OSError(message % (delay * 8, chip_bytes * 8))
    message = "no answer on SDO within %d chips: check power, CLK, SDI and the last chip's SDO"
    raise OSError(message % reach)


def _marker_delay(wires: "Wires", link: "Link", zeros: bytes) -> int:
    """In bytes, or -1 if the marker did not come back."""
    echoes: "list[bytearray]" = []
    wires.run(lambda: echoes.append(link.transfer(zeros + _MARKER + zeros, 0, True)))
    echo = bytes(echoes[0])[len(zeros) :]
    return max(echo.find(_MARKER), echo.find(_MARKER_READ_LATE))
