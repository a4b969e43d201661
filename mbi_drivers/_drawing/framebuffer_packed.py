"""A buffer whose pixels are no whole items, as a sequence of pixels."""

if False:
    from typing import Sequence


class Packed:
    """With a `page_stride`, a byte is a column of 8 pixels. Else a byte's pixels are in a row."""

    def __init__(self, view: memoryview, depth: int, high_first: bool, page_stride: int) -> None:
        self._view, self._depth, self._page_stride = view, depth, page_stride
        self._top = (1 << depth) - 1
        self._flip = 8 - depth if high_first else 0

    def _place(self, index: int) -> "tuple[int, int]":
        """A pixel's byte, and its shift in that byte."""
        stride = self._page_stride
        if stride:
            y = index // stride
            return (y >> 3) * stride + index % stride, y & 7
        bit = index * self._depth
        return bit >> 3, bit & 7 ^ self._flip

    def __getitem__(self, index: "int | slice") -> "int | Sequence[int]":
        if isinstance(index, slice):
            return [self._get(each) for each in range(index.start, index.stop)]
        return self._get(index)

    def __setitem__(self, index: "int | slice", value: "int | Sequence[int]") -> None:
        if isinstance(index, slice):
            for at, each in enumerate(value, index.start):  # type: ignore[arg-type]
                self._set(at, each)
        else:
            self._set(index, value)  # type: ignore[arg-type]

    def _get(self, index: int) -> int:
        at, shift = self._place(index)
        if self._depth == 16:
            return self._view[at] | self._view[at + 1] << 8
        return self._view[at] >> shift & self._top

    def _set(self, index: int, value: int) -> None:
        view = self._view
        at, shift = self._place(index)
        if self._depth == 16:
            view[at], view[at + 1] = value & 255, value >> 8
        else:
            view[at] = view[at] & ~(self._top << shift) | value << shift
