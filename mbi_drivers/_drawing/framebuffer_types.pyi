"""The types of the portable FrameBuffer. A board never loads this."""

from collections.abc import Sequence
from typing import Protocol, TypeAlias, overload

from _typeshed import ReadableBuffer

Buffer: TypeAlias = ReadableBuffer
Image: TypeAlias = (
    Readable | Bitmap | tuple[Buffer, int, int, int] | tuple[Buffer, int, int, int, int]
)
Colors: TypeAlias = Image | Palette | ColorConverter

class Cells(Protocol):
    """Item `y * stride + x` is a pixel."""

    @overload
    def __getitem__(self, index: int, /) -> int: ...
    @overload
    def __getitem__(self, index: slice, /) -> Sequence[int]: ...
    def __setitem__(self, index: int, value: int, /) -> None: ...

class Readable(Protocol):
    def pixel(self, x: int, y: int, /) -> int | None:
        """None outside the picture."""

# These three are displayio's.

class Bitmap(Protocol):
    def __getitem__(self, index: tuple[int, int], /) -> int: ...
    def dirty(self) -> None: ...

class Palette(Protocol):
    def __getitem__(self, index: int, /) -> int: ...
    def is_transparent(self, index: int, /) -> bool: ...

class ColorConverter(Protocol):
    def convert(self, color: int, /) -> int: ...
