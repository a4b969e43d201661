"""MicroPython's framebuf. It refuses what the firmware's C code does. The font is the package's."""

import functools
from collections.abc import Callable
from typing import Any

from mbi_drivers._drawing import framebuffer as _portable
from mbi_drivers._drawing.framebuffer import GS2_HMSB as GS2_HMSB
from mbi_drivers._drawing.framebuffer import GS4_HMSB as GS4_HMSB
from mbi_drivers._drawing.framebuffer import GS8 as GS8
from mbi_drivers._drawing.framebuffer import MONO_HLSB as MONO_HLSB
from mbi_drivers._drawing.framebuffer import MONO_HMSB as MONO_HMSB
from mbi_drivers._drawing.framebuffer import MONO_VLSB as MONO_VLSB
from mbi_drivers._drawing.framebuffer import MVLSB as MVLSB
from mbi_drivers._drawing.framebuffer import RGB565 as RGB565
from mbi_drivers._host.run.flash import buffer_of

from .arguments import whole

__all__ = "FrameBuffer FrameBuffer1 GS2_HMSB GS4_HMSB GS8 MONO_HLSB MONO_HMSB MONO_VLSB".split()
__all__ += ["MVLSB", "RGB565"]
_Portable = _portable.FrameBuffer


def _as_in_c(method: Callable[..., Any], kinds: str) -> Any:
    """`method`, with its arguments by position only. Each "i" in `kinds` must be an int."""
    places = [at for at, kind in enumerate(kinds) if kind == "i"]

    @functools.wraps(method)
    def checked(self: object, *arguments: Any, **keywords: Any) -> Any:
        if keywords:
            raise TypeError(
                f"function doesn't take keyword arguments: give {', '.join(keywords)} by position"
            )
        for at in places:
            if at < len(arguments):
                whole(arguments[at])
        return method(self, *arguments)

    return checked


def _readable(buffer: Any) -> Any:
    """On a board, a str is a buffer too."""
    return buffer.encode() if isinstance(buffer, str) else buffer_of(buffer)


def _image(given: Any) -> Any:
    if not isinstance(given, (_Portable, tuple, list)):
        raise TypeError(f"object '{type(given).__name__}' isn't a tuple or list")
    if isinstance(given, _Portable) or not 4 <= len(given) <= 5:
        return given
    return _Portable(_readable(given[0]), *map(whole, given[1:]))


def _construct(self: Any, buffer: Any, *shape: Any) -> None:
    buffer = buffer_of(buffer)
    if memoryview(buffer).readonly:
        raise TypeError("object with buffer protocol required: it must be writable")
    _Portable.__init__(self, buffer, *shape)


def _poly(self: Any, x: int, y: int, coords: Any, color: int, fill: object = False) -> None:
    _Portable.poly(self, x, y, _readable(coords), color, bool(fill))


def _blit(self: Any, source: Any, x: int, y: int, key: int = -1, palette: Any = None) -> None:
    _Portable.blit(self, _image(source), x, y, key, None if palette is None else _image(palette))


class FrameBuffer(_Portable):  # type: ignore[misc, valid-type]
    __init__ = _as_in_c(_construct, "-iiii")
    fill = _as_in_c(_Portable.fill, "i")
    pixel = _as_in_c(_Portable.pixel, "iii")
    hline = _as_in_c(_Portable.hline, "iiii")
    vline = _as_in_c(_Portable.vline, "iiii")
    line = _as_in_c(_Portable.line, "iiiii")
    rect = _as_in_c(_Portable.rect, "iiiii-")
    fill_rect = _as_in_c(_Portable.fill_rect, "iiiii")
    ellipse = _as_in_c(_Portable.ellipse, "iiiii-i")
    poly = _as_in_c(_poly, "ii-i-")
    text = _as_in_c(_Portable.text, "-iii")
    scroll = _as_in_c(_Portable.scroll, "ii")
    blit = _as_in_c(_blit, "-iii-")

    def __buffer__(self, flags: int) -> memoryview:
        return memoryview(self._fb_buffer)

    def __bytes__(self) -> bytes:
        return bytes(self._fb_buffer)


def FrameBuffer1(buffer: bytearray, width: int, height: int, /, *stride: int) -> FrameBuffer:
    return FrameBuffer(buffer, width, height, MONO_VLSB, *stride)


def _put_under_the_drivers() -> None:
    """On MicroPython, Matrix and Panel are built on the firmware's class."""
    _portable.FrameBuffer = FrameBuffer  # type: ignore[misc]
