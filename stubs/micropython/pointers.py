"""Viper's casts and uctypes' addresses, over Python's own buffers. Registers do not exist."""

from collections.abc import Callable
from functools import partial
from typing import Any, Literal

from mbi_drivers._host.run.absent import refuse

# Each buffer whose address was taken gets a window of its own in a made-up address space.
_WINDOW = 1 << 20
_FIRST = 1 << 32
_buffers: list[Any] = []  # kept, so that no id is used twice
_addresses: dict[int, int] = {}


def addressof(buffer: Any) -> int:
    if id(buffer) not in _addresses:
        _addresses[id(buffer)] = _FIRST + _WINDOW * len(_buffers)
        _buffers.append(buffer)
    return _addresses[id(buffer)]


def memory_at(address: int) -> memoryview:
    index, offset = divmod(address - _FIRST, _WINDOW)
    if not 0 <= index < len(_buffers):
        refuse(f"the memory at {address:#x}")
    return memoryview(_buffers[index]).cast("B")[offset:]


class _Pointer:
    def __init__(self, code: Literal["B", "H", "I"], size: int, target: Any) -> None:
        if isinstance(target, int):
            target = memory_at(target)
        for inner in ("_bytes", "_fb_buffer"):  # another pointer, or a FrameBuffer
            target = getattr(target, inner, target)
        self._bytes: Any = memoryview(target).cast("B")
        self._items = self._bytes[: len(self._bytes) // size * size].cast(code)
        self._mask = (1 << 8 * size) - 1

    def __getitem__(self, index: int) -> int:
        return int(self._items[index])

    def __setitem__(self, index: int, value: int) -> None:
        self._items[index] = value & self._mask


CASTS: dict[str, Callable[[Any], object]] = {
    "ptr8": partial(_Pointer, "B", 1),
    "ptr16": partial(_Pointer, "H", 2),
    "ptr32": partial(_Pointer, "I", 4),
    "uint": lambda number: int(number) & 0xFFFFFFFF,
}
