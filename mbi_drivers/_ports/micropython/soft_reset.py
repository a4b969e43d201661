"""Runs functions at a soft reset, for which MicroPython offers no hook.

A soft reset keeps the pins as they are. It also closes open files, and that is the only way it
runs Python code: so this keeps one open, on a 512-byte disk in RAM.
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
        VfsLfs2.mkfs(disk)
        file = VfsLfs2(disk, mtime=False).open("x", "wb")
        file.write(b"x")
        _file = file
    return _hooks


class _Disk:
    def __init__(self) -> None:
        self._data = memoryview(bytearray(4 * _BLOCK))

    def readblocks(self, block: int, buffer: bytearray, offset: int = 0) -> None:
        if _file is None:
            start = block * _BLOCK + offset
            buffer[:] = self._data[start : start + len(buffer)]

    def writeblocks(self, block: int, buffer: bytearray, offset: int = 0) -> "int | None":
        if _file is None:
            start = block * _BLOCK + offset
            self._data[start : start + len(buffer)] = buffer
            return None
        for hook in _hooks:
            hook()
        return -5  # EIO: nothing more is wanted of this disk

    def ioctl(self, operation: int, argument: int) -> int:
        return 4 if operation == 4 else _BLOCK if operation == 5 else 0
