"""Turns a panel's pixels into an engine's frame: for each row and bit, a sample for each clock.

A pass fills one byte of every sample, in up to eight bit planes. Its table has eight bytes for each
value of a colour, one for each plane, which are 0 or 1. Times a lane's mask, that is the lane's
part in those planes.
"""

from array import array
from collections import namedtuple

from .. import _load, _load_viper

if False:
    from .._contracts import Given

# sources: see `Layout.sources()`.
# places: the engine's place for the upper half's red, green and blue and the lower's; or None.
Shape = namedtuple("Shape", "sources rows clocks bits stride sample_bytes places inverted gamma")


def packer_for(colors: bytearray, shape: Shape, deep: bool) -> "Packer":
    """The fastest that this interpreter runs. Pixels are RGB565, or if `deep` three bytes."""
    loops = _load_viper("_panel.viper_deep" if deep else "_panel.viper_pack")
    return Packer(colors, shape, deep, loops or _load("_panel.portable"))


def levels_of(shape: Shape, deep: bool) -> "array[int]":
    """The level on the wire of each 8-bit value; or of each 5-bit one and then each 6-bit one."""
    values: "Given" = range(256)
    if not deep:  # as a deep frame widens them
        values = [33 * five >> 2 for five in range(32)] + [65 * six >> 4 for six in range(64)]
    top, gamma = (1 << shape.bits) - 1, shape.gamma
    return array("H", [int((value / 255) ** gamma * top + 0.5) for value in values])


class Packer:
    def __init__(self, colors: bytearray, shape: Shape, deep: bool, loops: "Given") -> None:
        self.colors, self.shape, self.deep, self.loops = colors, shape, deep, loops
        self.levels = levels_of(shape, deep)
        self._passes = []
        for first in range(0, shape.bits, 8):
            planes = range(first, first + 8)
            table = bytes([level >> plane & 1 for level in self.levels for plane in planes])
            for byte in set([place >> 3 for place in shape.places if place is not None]):
                self._passes.append((table, self._job(planes, byte)))

    def pack(self, out: bytearray) -> None:
        for table, job in self._passes:
            self.loops.pack(0, 0, self.colors, self.shape.sources, out, table, job)

    def _job(self, planes: range, byte: int) -> "array[int]":
        """Words 0 to 5 are the lanes' masks, and 6 to 13 the planes' offsets in a row."""
        shape = self.shape
        masks = [0 if at is None or at >> 3 != byte else 1 << (at & 7) for at in shape.places]
        # A plane too many goes where the first will overwrite it, which saves a test.
        offsets = [(at if at < shape.bits else planes[0]) * shape.stride + byte for at in planes]
        black = sum(masks) * shape.inverted
        row = shape.rows, shape.bits * shape.stride, shape.clocks, shape.sample_bytes
        return array("I", masks + offsets + [black, self.deep] + list(row))
