"""Turns the levels of a band of a panel's rows into its part of a frame.

Each lane's levels go to a line of bytes, chosen by the lane's place, and `bitops` turns eight such
lines into eight planes. A collection costs 18 ms, so every array and view is made once. Copies are
sums into zeros, since ulab assigns to a slice by way of floats.
"""

import gc

from bitops import bit_transpose
from ulab import numpy as np

from .._ports import ALL

if False:
    from .._contracts import Given, Shape

_BAND = 512  # samples, which bounds the RAM


def as_bytes(buffer: "Given") -> "Given":
    return np.frombuffer(buffer, dtype=np.uint8)


def as_words(buffer: "Given") -> "Given":
    return np.frombuffer(buffer, dtype=np.uint16)


class Planes:
    """A band has `count` samples. A panel's two packers share this, and may use its `scratch`."""

    def __init__(self, shape: "Shape") -> None:
        self._shape, most = shape, max(_BAND // shape.clocks, 1)
        self._rows = max([rows for rows in range(1, most + 1) if shape.rows % rows == 0])
        self.count = count = self._rows * shape.clocks
        self.scratch, self._lines = [memoryview(bytearray(8 * count)) for _ in range(2)]
        self._pairs, self._words = self.scratch[: 4 * count], as_words(self._lines)
        # For each byte of a sample: (colour, first pixel, line, its view, its byte of each pair).
        self._lanes: "dict[int, list[Given]]" = {}
        for role, place in enumerate(shape.places):
            if place is not None:
                color, start = role % 3, role // 3 * count
                line = self._lines[(place & 7) * count :][:count]
                in_pairs = as_bytes(self._pairs)[2 * start + (color == 0) :: 2][:count]
                lane = color, start, line, as_bytes(line), in_pairs
                self._lanes.setdefault(place >> 3, []).append(lane)
        self._frames: "dict[int, Given]" = {}

    def begin(self, out: "bytearray | None") -> None:
        """With None, `add()` only adds up."""
        self._slots: "Given" = {}
        if out:
            if id(out) not in self._frames:
                self._frames[id(out)] = out, as_words(out), self._plan(out)
            _, everything, self._slots = self._frames[id(out)]
            everything *= 0

    def add(self, band: int, first: int, found: "list[bytes]", sums: "list[int] | None") -> None:
        """Eight planes from `first`, and their levels to `sums`.

        `found` has the levels of red, green and blue; or pairs of blue and red, and then green's.
        The upper half's come first.
        """
        paired = len(found) == 2
        for byte, lanes in self._lanes.items():
            self._words *= 0
            if paired:
                self._pairs[ALL] = found[0]
            for color, start, line, target, in_pairs in lanes:
                if paired and color != 1:
                    target += in_pairs
                else:
                    line[ALL] = memoryview(found[color])[start : start + self.count]
                if sums:
                    sums[color] += sum(line) << first
                if self._shape.inverted:
                    target *= 255
                    target += 255
            bit_transpose(self._lines, self.scratch)
            for slots, plane in self._slots.get((band, first, byte), ()):
                slots += plane

    def _plan(self, out: bytearray) -> "dict[tuple[int, int, int], list[Given]]":
        """For each band, first plane and byte of a sample: each plane's slots and samples."""
        gc.collect()  # or these views would lie scattered among the garbage, and split the heap
        shape, rows = self._shape, self._rows
        frame = as_bytes(out).reshape((shape.rows, shape.bits * shape.stride))
        samples = as_bytes(self.scratch).reshape((rows, 8 * shape.clocks))
        planes = [samples[:, 7 - plane :: 8] for plane in range(8)]
        plan: "Given" = {}
        for band in range(shape.rows // rows):
            for plane in range(shape.bits):
                for byte in self._lanes:
                    start = plane * shape.stride + byte
                    slots = frame[band * rows : band * rows + rows, start :: shape.sample_bytes]
                    pair = slots[:, : shape.clocks], planes[plane & 7]
                    plan.setdefault((band, plane & 8, byte), []).append(pair)
        return plan
