"""The tables and jobs of the viper loops.

A pass fills one byte of every sample, in up to eight bit planes. Its table has eight bytes for each
value of a colour, one for each plane, from the highest. For RGB565 they are there for each lane,
and hold its bit. For 24-bit colours that would take 12 KB, so they are 0 or 1, to be multiplied.
"""

from array import array

if False:
    from .._contracts import Given, Shape

SET_UP_ONLY = True


def passes(shape: "Shape", levels: "array[int]", deep: bool) -> "list[Given]":
    found = []
    for first in range(0, shape.bits, 8):
        planes = range(first + 7, first - 1, -1)
        for byte in set([place >> 3 for place in shape.places if place is not None]):
            masks = [0 if at is None or at >> 3 != byte else 1 << (at & 7) for at in shape.places]
            # A plane too many goes where the first will overwrite it, which saves a test.
            job = [(at if at < shape.bits else first) * shape.stride + byte for at in planes]
            job += [shape.rows, shape.bits * shape.stride, shape.clocks, shape.sample_bytes]
            table = _table([level ^ -shape.inverted for level in levels], planes, masks, deep)
            found.append((table, array("I", job + masks)))
    return found


def _table(levels: "list[int]", planes: range, masks: "list[int]", deep: bool) -> bytearray:
    r1, g1, b1, r2, g2, b2 = masks
    table, end = bytearray(2048), 0
    for at, level in enumerate(levels):
        bits = int.from_bytes(bytes([level >> plane & 1 for plane in planes]), "little")
        for mask in (1,) if deep else (r1, b1, r2, b2) if at < 32 else (g1, g2):
            table[end : end + 8] = (bits * mask).to_bytes(8, "little")
            end += 8
    return table
