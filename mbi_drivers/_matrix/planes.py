"""Turns levels into bit planes, in plain Python."""

if False:
    from .._contracts import Numbers

# Each 3-bit number, with every bit moved to a byte of its own. Four bits would need long ints.
_SPREAD = (0x000000, 0x000001, 0x000100, 0x000101, 0x010000, 0x010001, 0x010100, 0x010101)


def pack(
    levels: "Numbers", sources: "Numbers", out: bytearray, curve: "Numbers", shape: "Numbers"
) -> None:
    """Fill `out` with a slot for each row and bit, lowest bit first.

    `shape` is (rows, bytes a row, bits, bytes a slot, 16-bit levels?, top level, curved?).
    """
    rows, width, bits, stride, _, top, curved = shape
    spread = _SPREAD
    for group in range(rows * width):
        at = group // width * bits * stride + group % width
        first = 0
        while first < bits:  # six planes at a time
            low = high = 0
            for channel in range(8 * group, 8 * group + 8):
                level = levels[sources[channel]]
                if level:
                    if level > top:
                        level = top
                    level = (curve[level] if curved else level) >> first
                    place = ~channel & 7
                    low |= spread[level & 7] << place
                    high |= spread[level >> 3 & 7] << place
            for plane in range(min(6, bits - first)):
                if plane == 3:
                    low = high
                out[at] = low & 255
                low >>= 8
                at += stride
            first += 6
