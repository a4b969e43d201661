"""A folder on this computer that stands for a board's lib folder, as a target of the install."""

import os
import shutil
import zlib
from contextlib import suppress
from pathlib import Path

from .files import PACKAGE
from .update import Survey


class Folder:
    mpy: int | None = None

    def __init__(self, lib: Path, firmware: str) -> None:
        self._lib = lib
        self.lib = self.description = str(lib)
        self.firmware = firmware
        self.processor: str | None = None

    def survey(self) -> Survey:
        found = Survey()
        package = self._lib / PACKAGE.name
        for path in (package, *package.rglob("*")):
            name = path.relative_to(self._lib).as_posix()
            if path.is_dir():
                found.folders.add(name)
            elif path.is_file():
                data = path.read_bytes()
                found.files[name] = len(data), zlib.crc32(data)
        return found

    def space(self) -> tuple[int, int]:
        disk = next(path for path in (self._lib, *self._lib.parents) if path.exists())
        block = os.statvfs(disk).f_frsize if hasattr(os, "statvfs") else 1024
        return shutil.disk_usage(disk).free, block

    def make_folder(self, path: str) -> None:
        (self._lib / path).mkdir(parents=True, exist_ok=True)

    def write(self, path: str, data: bytes) -> None:
        with open(self._lib / path, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())  # or the board would read a file that is half there

    def remove(self, path: str) -> None:
        (self._lib / path).unlink(missing_ok=True)

    def remove_folder(self, path: str) -> None:
        (self._lib / path).rmdir()

    def flush(self) -> None:
        if os.name == "posix":  # a removal or a new folder is saved when its parent is synced
            for folder in (self._lib.parent, self._lib, *(self._lib / PACKAGE.name).glob("**/")):
                with suppress(OSError):  # not every file system can sync a folder
                    descriptor = os.open(folder, os.O_RDONLY)
                    try:
                        os.fsync(descriptor)
                    finally:
                        os.close(descriptor)
