"""The FrameBuffer that displays draw on: the firmware's own, or else the portable one."""

from .. import _load
from .._ports import firmware_framebuf, on_a_board

if False:
    from .._contracts import Native, Pixels

framebuf = firmware_framebuf() or _load("_drawing.framebuffer")
FrameBuffer: "Native" = framebuf.FrameBuffer
GS8, RGB565 = framebuf.GS8, framebuf.RGB565


def new_rgb565(width: int, height: int) -> "tuple[Native, Pixels]":
    """What to draw on, and its bytes. Those have one more pixel, which is not in the picture.

    Where it can be, the first is a Bitmap, which CircuitPython draws on in C. A Bitmap's rows are
    whole 32-bit words, so its width must be even.
    """
    size = 2 * width * height
    if not (width & 1 or firmware_framebuf()) and on_a_board():
        try:
            import bitmaptools  # noqa: F401
            from displayio import Bitmap

            bitmap = Bitmap(width, height + 1, 65536)
            return bitmap, memoryview(bitmap).cast("B")[: size + 2]
        except ImportError:
            pass
    pixels = bytearray(size + 2)
    return memoryview(pixels)[:size], pixels
