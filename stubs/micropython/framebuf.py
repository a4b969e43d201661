"""MicroPython's framebuf. Text is in this package's own font."""

from mbi_drivers._drawing.framebuffer import *  # noqa: F403
from mbi_drivers._drawing.framebuffer import MONO_VLSB, FrameBuffer


def FrameBuffer1(
    buffer: bytearray, width: int, height: int, stride: int | None = None
) -> FrameBuffer:
    return FrameBuffer(buffer, width, height, MONO_VLSB, stride)
