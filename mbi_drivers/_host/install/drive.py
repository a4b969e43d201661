"""A CIRCUITPY drive, as a target of the install."""

import os
import re
import shutil
import zlib
from contextlib import suppress
from pathlib import Path

from .. import CommandError
from .files import CIRCUITPYTHON, PACKAGE
from .update import Survey
from .versions import supported


def boot_report(path: Path) -> str | None:
    """What CircuitPython wrote on its drive at start-up; None for any other folder."""
    try:
        report = (path / "boot_out.txt").read_text(errors="replace")
    except OSError:
        return None
    return report if "CircuitPython" in report else None


def unique_id(report: str) -> str | None:
    """The chip's ID, which is also the serial number of its USB ports."""
    found = re.search(r"^UID:(\w+)", report, re.MULTILINE)
    return found[1].upper() if found else None


class Drive:
    firmware = CIRCUITPYTHON
    mpy: int | None = None

    def __init__(self, root: Path) -> None:
        report = boot_report(root)
        if report is None:
            raise CommandError(f"{root} is not a CIRCUITPY drive: it has no boot_out.txt")
        if version := re.search(r"CircuitPython (\d+)\.(\d+)\.(\d+)", report):
            supported(self.firmware, tuple(map(int, version.groups())))
        self._root, self._lib = root, root / "lib"
        self.lib = str(self._lib)
        self.description = f"{report.splitlines()[0]} at {root}"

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
        block = os.statvfs(self._root).f_frsize if hasattr(os, "statvfs") else 1024
        return shutil.disk_usage(self._root).free, block

    def make_folder(self, path: str) -> None:
        (self._lib / path).mkdir(exist_ok=True)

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
        if os.name == "posix":  # removals and new folders reach the board with their parents
            for folder in (self._root, self._lib, *(self._lib / PACKAGE.name).glob("**/")):
                descriptor = os.open(folder, os.O_RDONLY)
                with suppress(OSError):
                    os.fsync(descriptor)
                os.close(descriptor)

    def check_nothing_shadows(self) -> None:
        for ending in ("", ".py", ".mpy"):
            if (path := self._root / (PACKAGE.name + ending)).exists():
                raise CommandError(
                    f"installed, but the board imports {path} in its place: remove that"
                )
