"""adafruit_framebuf, made to behave as MicroPython's FrameBuffer of a byte a pixel."""

try:
    from adafruit_framebuf import FrameBuffer
except ImportError:
    raise ImportError("Matrix draws with adafruit_framebuf: run `circup install adafruit_framebuf`")

if False:
    from typing import Any

# That library ships no font. With its gap, this one has MicroPython's 8 x 8 cell.
_FONT = __file__[: __file__.rfind("canvas_adafruit")] + "font7x8.bin"


class _BytePerPixel:
    """A storage format that the library lacks."""

    def set_pixel(self, canvas: "Canvas", x: int, y: int, level: int) -> None:
        canvas.buf[y * canvas.stride + x] = level

    def get_pixel(self, canvas: "Canvas", x: int, y: int) -> int:
        return canvas.buf[y * canvas.stride + x]

    def fill(self, canvas: "Canvas", level: int) -> None:
        self.fill_rect(canvas, 0, 0, canvas.width, canvas.height, level)

    def fill_rect(
        self, canvas: "Canvas", x: int, y: int, width: int, height: int, level: int
    ) -> None:
        run = bytes((level,)) * width
        for start in range(y * canvas.stride + x, (y + height) * canvas.stride, canvas.stride):
            canvas.buf[start : start + width] = run


class Canvas(FrameBuffer):
    def __init__(self, levels: bytearray, width: int, height: int) -> None:
        super().__init__(levels, width, height)
        self.format = _BytePerPixel()

    def rect(
        self, x: int, y: int, width: int, height: int, level: int, *, fill: bool = False
    ) -> None:
        if fill:
            super().rect(x, y, width, height, level, fill=True)
        else:  # side by side, or the library would draw a side along the edge that clips it
            self.hline(x, y, width, level)
            self.hline(x, y + height - 1, width, level)
            self.vline(x, y, height, level)
            self.vline(x + width - 1, y, height, level)

    def text(self, text: str, x: int, y: int, level: int) -> None:
        printable = "".join([each if " " <= each <= "~" else "?" for each in text])
        super().text(printable, x, y, level, font_name=_FONT)

    def blit(self, source: "Any", x: int, y: int, key: int, palette: "Any") -> None:
        """The library's own is not implemented."""
        if not isinstance(source, FrameBuffer):
            raise TypeError("blit() takes a Matrix or an adafruit_framebuf.FrameBuffer")
        for row in range(max(0, y), self.height):
            for column in range(max(0, x), self.width):
                level = source.pixel(column - x, row - y)
                if level is None:
                    break
                if palette is not None:
                    level = palette.pixel(level, 0)
                if level != key:
                    self.pixel(column, row, level & 255)
