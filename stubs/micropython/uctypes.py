"""A buffer's address, and the way back. Structures are not simulated."""

from mbi_drivers._host.run.absent import Absent

from .pointers import addressof as addressof
from .pointers import memory_at


def bytearray_at(address: int, size: int) -> memoryview:
    view = memory_at(address)[:size]
    # Font libraries use this to give a FrameBuffer their bytes, which it would otherwise refuse.
    return memoryview(bytearray(view)) if view.readonly else view


def bytes_at(address: int, size: int) -> bytes:
    return bytes(bytearray_at(address, size))


__getattr__ = Absent("uctypes").__getattr__
