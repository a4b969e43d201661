"""Turns levels into bit planes, in plain Python."""

if False:
    from .._contracts import Numbers

# Three bits, each moved to a byte of its own. A fourth would take the sums past a small int.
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
        plane = 0
        while plane < bits:
            planes = 0
            for channel in range(8 * group, 8 * group + 8):
                level = levels[sources[channel]]
                if level > top:
                    level = top
                planes = planes << 1 | spread[(curve[level] if curved else level) >> plane & 7]
            for _ in range(min(3, bits - plane)):
                out[at] = planes & 255
                planes >>= 8
                at += stride
            plane += 3
