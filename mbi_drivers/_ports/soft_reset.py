"""Runs a function at MicroPython's soft reset, which offers no hook for it.

A soft reset halts PIO and keeps the pins as they are. It also closes open files, and that is
the only way it runs Python code: so this keeps one open, on a 512-byte disk in RAM.
"""

import vfs

if False:
    from typing import Any

_BLOCK = 128


class _Disk:
    on_write: "Any" = None

    def __init__(self) -> None:
        self._data = memoryview(bytearray(4 * _BLOCK))

    def readblocks(self, block: int, buffer: bytearray, offset: int = 0) -> None:
        if not self.on_write:
            start = block * _BLOCK + offset
            buffer[:] = self._data[start : start + len(buffer)]

    def writeblocks(self, block: int, buffer: bytearray, offset: int = 0) -> "int | None":
        if self.on_write:
            self.on_write()
            return -5  # EIO: nothing more is wanted of this disk
        start = block * _BLOCK + offset
        self._data[start : start + len(buffer)] = buffer
        return None

    def ioctl(self, operation: int, argument: int) -> int:
        return {4: 4, 5: _BLOCK}.get(operation, 0) if not self.on_write else 0


def at_soft_reset(action: "Any") -> object:
    """Have `action()`, which must not allocate, run at soft reset. Keep what this returns."""
    disk = _Disk()
    vfs.VfsLfs2.mkfs(disk)
    file = vfs.VfsLfs2(disk, mtime=False).open("x", "wb")
    file.write(b"x")
    disk.on_write = action
    return file
