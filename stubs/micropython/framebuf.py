"""MicroPython's FrameBuffer, drawn by adafruit_framebuf. Text is in this package's own font."""

from typing import Any

from mbi_drivers._scan.canvas_adafruit import Canvas

MONO_VLSB, GS4_HMSB, MONO_HLSB, MONO_HMSB, GS2_HMSB, GS8 = 0, 2, 3, 4, 5, 6
_BITS = {MONO_VLSB: 1, MONO_HLSB: 1, MONO_HMSB: 1, GS2_HMSB: 2, GS4_HMSB: 4, GS8: 8}


class _Packing:
    def __init__(self, format: int, stride: int) -> None:
        self._format = format
        self._bits = _BITS[format]
        self._mask = (1 << self._bits) - 1
        self.row_bytes = stride if format == MONO_VLSB else (stride * self._bits + 7) // 8

    def _place(self, x: int, y: int) -> tuple[int, int]:
        """A pixel's byte, and its shift in that byte."""
        if self._format == MONO_VLSB:
            return y // 8 * self.row_bytes + x, y % 8
        byte, shift = divmod(x * self._bits, 8)
        if self._format in (MONO_HLSB, GS4_HMSB):
            shift = 8 - self._bits - shift
        return y * self.row_bytes + byte, shift

    def get_pixel(self, canvas: Any, x: int, y: int) -> int:
        byte, shift = self._place(x, y)
        return int(canvas.buf[byte] >> shift & self._mask)

    def set_pixel(self, canvas: Any, x: int, y: int, level: int) -> None:
        byte, shift = self._place(x, y)
        level = bool(level) if self._bits == 1 else level & self._mask
        canvas.buf[byte] = canvas.buf[byte] & ~(self._mask << shift) | level << shift

    def fill_rect(self, canvas: Any, x: int, y: int, width: int, height: int, level: int) -> None:
        for row in range(y, y + height):
            for column in range(x, x + width):
                self.set_pixel(canvas, column, row, level)

    def fill(self, canvas: Any, level: int) -> None:
        self.fill_rect(canvas, 0, 0, canvas.width, canvas.height, level)


class FrameBuffer(Canvas):
    def __init__(
        self, buffer: Any, width: int, height: int, format: int, stride: int | None = None
    ) -> None:
        if format not in _BITS:
            raise ValueError("invalid format")
        super().__init__(buffer, width, height)
        packing: Any = _Packing(format, stride or width)
        if packing._place(width - 1, height - 1)[0] >= len(buffer):
            raise ValueError("the buffer is too small")
        self.format = packing

    def rect(self, x: int, y: int, width: int, height: int, level: int, fill: bool = False) -> None:
        super().rect(x, y, width, height, level, fill=fill)

    def text(self, text: str, x: int, y: int, level: int = 1) -> None:
        super().text(text, x, y, level)

    def blit(self, source: Any, x: int, y: int, key: int = -1, palette: Any = None) -> None:
        super().blit(source, x, y, key, palette)
