"""Runs functions at a soft reset, for which MicroPython offers no hook.

A soft reset leaves the pins as they are, so a lit row would stay lit. The only Python that it
runs is the closing of open files. So this keeps one file open on a tiny disk in RAM, and calls
the hooks when that disk is written to. A hook must not allocate, or call native code.
"""

try:
    from vfs import VfsLfs2
except ImportError:  # a build with no littlefs
    VfsLfs2 = None

if False:
    from typing import BinaryIO

    from ..._contracts import Job

_BLOCK = 128
hooks: "list[Job]" = []
_file: "BinaryIO | None" = None
_disk: "_Disk | None" = None


def add(hook: "Job") -> None:
    if _file is None:
        open_file()
    if hook not in hooks:
        hooks.append(hook)


def remove(hook: "Job") -> None:
    if hook in hooks:
        hooks.remove(hook)


def open_file() -> None:
    """Open a new file for the hooks. An earlier one stops calling them."""
    global _file, _disk
    if VfsLfs2:
        disk = _Disk()
        VfsLfs2.mkfs(disk, readsize=8, progsize=8)
        file = VfsLfs2(disk, readsize=8, progsize=8, mtime=False).open("x", "wb")
        file.write(b"x")
        _file, _disk, disk.data = file, disk, bytearray()


class _Disk:
    """Its data is thrown away once the file is open."""

    def __init__(self) -> None:
        self.data = bytearray(4 * _BLOCK)

    def readblocks(self, block: int, buffer: bytearray, offset: int = 0) -> None:
        if self.data:
            start = block * _BLOCK + offset
            buffer[:] = self.data[start : start + len(buffer)]

    def writeblocks(self, block: int, buffer: bytearray, offset: int = 0) -> "int | None":
        if self.data:
            start = block * _BLOCK + offset
            self.data[start : start + len(buffer)] = buffer
            return None
        for hook in hooks if self is _disk else ():
            hook()
        return -5  # EIO, so that littlefs asks no more of this disk

    def ioctl(self, operation: int, argument: int) -> int:
        return 4 if operation == 4 else _BLOCK if operation == 5 else 0  # its blocks; their size
