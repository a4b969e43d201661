"""The FrameBuffer to draw on: the firmware's own where it has one, and else the portable one."""

import sys

if sys.implementation.name == "micropython":
    from framebuf import GS8, RGB565, FrameBuffer
else:
    from .._drawing.framebuffer import GS8, RGB565, FrameBuffer

SET_UP_ONLY = True
__all__ = ("GS8", "RGB565", "FrameBuffer")
