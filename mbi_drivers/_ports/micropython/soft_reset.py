"""Runs functions at a soft reset, for which MicroPython offers no hook.

A soft reset keeps the pins as they are. It also closes open files, and that is the only way it
runs Python code: so this keeps one open, on a disk that is thrown away once the file is open.
"""

if False:
    from collections.abc import Callable

_BLOCK = 128
_hooks: "list[Callable[[], object]]" = []
_file = None


def hooks() -> "list[Callable[[], object]]":
    """The list of what to call. They must not allocate, and native code may be gone by then."""
    global _file
    if _file is None:
        try:
            from vfs import VfsLfs2
        except ImportError:  # a build with no littlefs
            return _hooks
        disk = _Disk()
        VfsLfs2.mkfs(disk, readsize=8, progsize=8)
        file = VfsLfs2(disk, readsize=8, progsize=8, mtime=False).open("x", "wb")
        file.write(b"x")
        _file, disk.data = file, bytearray()
    return _hooks


class _Disk:
    def __init__(self) -> None:
        self.data = bytearray(4 * _BLOCK)

    def readblocks(self, block: int, buffer: bytearray, offset: int = 0) -> None:
        if _file is None:
            start = block * _BLOCK + offset
            buffer[:] = self.data[start : start + len(buffer)]

    def writeblocks(self, block: int, buffer: bytearray, offset: int = 0) -> "int | None":
        if _file is None:
            start = block * _BLOCK + offset
            self.data[start : start + len(buffer)] = buffer
            return None
        for hook in _hooks:
            hook()
        return -5  # EIO: nothing more is wanted of this disk

    def ioctl(self, operation: int, argument: int) -> int:
        return 4 if operation == 4 else _BLOCK if operation == 5 else 0
