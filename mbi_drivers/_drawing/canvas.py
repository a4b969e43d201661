"""The FrameBuffer that displays draw on: the firmware's own, or else the portable one."""

from .. import _load
from .._ports import firmware_framebuf

if False:
    from .._contracts import Native

framebuf = firmware_framebuf() or _load("_drawing.framebuffer")
FrameBuffer: "Native" = framebuf.FrameBuffer
GS8, RGB565 = framebuf.GS8, framebuf.RGB565
