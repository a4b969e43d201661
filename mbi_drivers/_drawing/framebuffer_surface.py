"""The pixels of a portable FrameBuffer, and the simple ways to change them."""

from array import array

from .._ports import ALL
from .framebuffer_font import DOTS, STARTS

if False:
    from typing import Sequence

    from .._contracts import Module
    from .framebuffer_types import Buffer, Cells

_DEPTHS = (1, 16, 4, 1, 1, 2, 8)  # the bits of a pixel, by format
_MONO_VLSB, _GS4_HMSB, _MONO_HLSB = 0, 2, 3


class Surface:
    """Item `y * stride + x` of `cells` is a pixel. An ink is a colour as it is stored."""

    def __init__(
        self, buffer: "Buffer", width: int, height: int, format: int, stride: "int | None" = None
    ) -> None:
        stride = width if stride is None else stride
        check_ints(width, height, format, stride)
        if not (0 < width <= stride <= 65535 and 0 < height <= 65535):
            raise ValueError("width and height must be 1 to 65535, and stride at least the width")
        if not 0 <= format < len(_DEPTHS):
            raise ValueError("invalid format")
        depth = _DEPTHS[format]
        if format == _MONO_VLSB:
            size = (height - 1) // 8 * stride + width
        else:
            row_bytes = (stride * depth + 7) // 8
            size = (height - 1) * row_bytes + (width * depth + 7) // 8
            stride = row_bytes * 8 // depth
        view = memoryview(buffer)
        can_cast = hasattr(view, "cast")
        if can_cast:
            view = view.cast("B")
        if len(view) < size:
            raise ValueError("the buffer must have at least %d bytes" % size)
        self.buffer, self.bytes = buffer, view
        self.width, self.height, self.stride = width, height, stride
        self.depth, self.top = depth, (1 << depth) - 1
        self.in_columns = format == _MONO_VLSB  # a byte holds a column of 8 pixels
        self.high_first = format in (_MONO_HLSB, _GS4_HMSB)  # the left pixel is in the high bits
        self.packed = depth < 8 or depth == 16 and not can_cast
        cells: object = view
        if self.packed:
            cells = _Packed(self)
        elif depth == 16:
            cells = view[:size].cast("H")
        self.cells: "Cells" = cells  # type: ignore[assignment]
        self.tools: "Module" = None  # bitmaptools, if it can draw on the buffer
        if hasattr(buffer, "dirty"):
            import bitmaptools

            self.tools = bitmaptools

    def ink(self, color: int, a: int = 0, b: int = 0, c: int = 0, d: int = 0, e: int = 0) -> int:
        """The ink for `color`. Raises unless that and the other arguments are ints."""
        try:
            0 | color | a | b | c | d | e  # far quicker than testing each
        except (TypeError, OverflowError):
            check_ints(color, a, b, c, d, e)
        return color & self.top if self.top > 1 else int(color != 0)

    def fill(self, ink: int) -> None:
        if self.tools:
            self.buffer.fill(ink)  # type: ignore[attr-defined]
        elif self.stride == self.width:
            self.put(0, self._run_of(ink, self.width, self.height))
        else:
            self.box(0, 0, self.width, self.height, ink)

    def box(self, x: int, y: int, width: int, height: int, ink: int) -> None:
        # A call of min() or max() takes several times as long as these tests.
        right, bottom = x + width, y + height
        x, right = x if x > 0 else 0, right if right < self.width else self.width
        y, bottom = y if y > 0 else 0, bottom if bottom < self.height else self.height
        if x >= right or y >= bottom:
            return
        if self.tools:
            self.tools.fill_region(self.buffer, x, y, right, bottom, ink)
            return
        starts = range(y * self.stride + x, bottom * self.stride, self.stride)
        if right - x == 1:
            cells = self.cells
            for start in starts:
                cells[start] = ink
        else:
            run = self._run_of(ink, right - x)
            for start in starts:
                self.put(start, run)

    def put(self, start: int, run: "Sequence[int]") -> None:
        """Store a run of pixels. Unless this surface is packed, they are a buffer of its type."""
        if self.packed:
            for at, ink in enumerate(run, start):
                self.cells[at] = ink
        else:
            # CircuitPython copies all that lies after a slice too, unless it is a view's whole.
            self.cells[start : start + len(run)][ALL] = run  # type: ignore[index]

    def scroll(self, dx: int, dy: int) -> None:
        cells, stride, count = self.cells, self.stride, self.width - abs(dx)
        first, last = max(dy, 0), self.height - 1 + min(dy, 0)  # the rows that change
        if count < 1 or first > last:
            return
        starts = range(first * stride + max(dx, 0), (last + 1) * stride, stride)
        shift = dy * stride + dx
        if stride - count > 2:
            for to in reversed(starts) if dy > 0 else starts:
                self.put(to, cells[to - shift : to - shift + count])
            return
        # Move all the rows in one copy, then put back the pixel or two between each and the next.
        between: "list[int]" = []
        for column in range(count, stride):
            between += range(starts[0] + column, starts[-1], stride)
        kept = [cells[at] for at in between]
        self.put(starts[0], cells[starts[0] - shift : starts[-1] - shift + count])
        for at, ink in zip(between, kept):
            cells[at] = ink

    def text(self, text: bytes, x: int, y: int, ink: int) -> None:
        cells, width, height, stride = self.cells, self.width, self.height, self.stride
        # A dot is stored as 64 + 8 * row + column, which keeps the font's source printable.
        top, gap, whole_rows = y - 8, stride - 8, 0 <= y <= height - 8
        for cell in range(max(0, -x // 8), min(len(text), (width - x + 7) // 8)):
            code, left = text[cell], x + 8 * cell
            glyph = code - 32 if 32 <= code < 127 else 95
            dots, origin = DOTS[STARTS[glyph] : STARTS[glyph + 1]], top * stride + left
            if whole_rows and 0 <= left <= width - 8:
                for dot in dots:
                    cells[origin + dot + (dot >> 3) * gap] = ink
            else:
                for dot in dots:
                    if 0 <= left + (dot & 7) < width and 0 <= top + (dot >> 3) < height:
                        cells[origin + dot + (dot >> 3) * gap] = ink

    def _run_of(self, ink: int, count: int, rows: int = 1) -> "Sequence[int]":
        # On a board each repeat is a call of memcpy, so a row is made first, and then repeated.
        if self.depth < 16:
            return bytes((ink,)) * count * rows
        return array("H", bytes((ink & 255, ink >> 8)) * count * rows)


class _Packed:
    """The cells of a surface whose pixels are not whole items of its buffer."""

    def __init__(self, surface: Surface) -> None:
        self._bytes, self._depth, self._top = surface.bytes, surface.depth, surface.top
        self._page = surface.stride if surface.in_columns else 0
        self._flip = 8 - surface.depth if surface.high_first else 0

    def __getitem__(self, index: "int | slice") -> "int | Sequence[int]":
        """A slice gives a list, which is a copy."""
        if not isinstance(index, slice):
            return self._read(index, index + 1)[0]
        return self._read(index.start, index.stop)

    def __setitem__(self, index: int, ink: int) -> None:
        data, page = self._bytes, self._page
        if self._depth == 16:
            data[2 * index], data[2 * index + 1] = ink & 255, ink >> 8
            return
        if page:
            at, shift = index // page // 8 * page + index % page, index // page & 7
        else:
            at, shift = index * self._depth >> 3, index * self._depth & 7 ^ self._flip
        data[at] = data[at] & ~(self._top << shift) | ink << shift

    def _read(self, start: int, stop: int) -> "list[int]":
        data, depth, page, flip, top = self._bytes, self._depth, self._page, self._flip, self._top
        if depth == 16:
            return [data[2 * at] | data[2 * at + 1] << 8 for at in range(start, stop)]
        if page:
            return [
                data[at // page // 8 * page + at % page] >> (at // page & 7) & 1
                for at in range(start, stop)
            ]
        bits = range(start * depth, stop * depth, depth)
        return [data[bit >> 3] >> (bit & 7 ^ flip) & top for bit in bits]


def check_ints(*numbers: object) -> None:
    for each in numbers:
        if not isinstance(each, int) and not hasattr(each, "__index__"):
            raise TypeError("can't convert %s to int" % type(each).__name__)
