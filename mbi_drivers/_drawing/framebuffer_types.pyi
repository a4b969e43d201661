"""What the portable FrameBuffer's modules pass to each other. A board never loads this."""

from collections.abc import Iterator, Sequence
from typing import Protocol, TypeAlias, overload

from _typeshed import ReadableBuffer

Buffer: TypeAlias = ReadableBuffer
Spans: TypeAlias = Iterator[tuple[int, int, int]]  # x, y, and how many pixels to the right
Image: TypeAlias = Readable | tuple[Buffer, int, int, int] | tuple[Buffer, int, int, int, int]

class Cells(Protocol):
    """Item `y * stride + x` is a pixel."""

    @overload
    def __getitem__(self, index: int, /) -> int: ...
    @overload
    def __getitem__(self, index: slice, /) -> Sequence[int]: ...
    @overload
    def __setitem__(self, index: int, value: int, /) -> None: ...
    @overload
    def __setitem__(self, index: slice, value: Sequence[int], /) -> None: ...

class Readable(Protocol):
    def pixel(self, x: int, y: int, /) -> int | None:
        """None outside the picture."""

class Surface(Readable, Protocol):
    """A portable FrameBuffer, seen from inside."""

    _fb_buffer: Buffer
    _fb_cells: Cells
    _fb_width: int
    _fb_height: int
    _fb_stride: int
    _fb_top: int
