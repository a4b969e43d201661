"""The board's flash, and its name."""

import re
from collections import namedtuple
from collections.abc import Iterator
from random import Random

from mbi_drivers._host.run.absent import Absent
from mbi_drivers._host.run.board import running_board

from . import sys as _sys

_flash = running_board().flash
_FOLDER, _FILE = 0x4000, 0x8000
_Uname = namedtuple("_Uname", "sysname nodename release version machine")

sep = "/"
urandom = Random(1).randbytes  # the same in every run
listdir, chdir, mkdir, rename = _flash.listdir, _flash.chdir, _flash.mkdir, _flash.rename
remove = rmdir = unlink = _flash.remove
mount, umount, dupterm, VfsFat, VfsLfs2 = (
    Absent(f"os.{name}") for name in "mount umount dupterm VfsFat VfsLfs2".split()
)


def uname() -> _Uname:
    release = ".".join(map(str, _sys.implementation.version[:3]))
    return _Uname(_sys.platform, _sys.platform, release, release, _sys.implementation._machine)


def getcwd() -> str:
    return _flash.cwd


def stat(path: str) -> tuple[int, ...]:
    kind, size = (_FOLDER, 0) if _flash.is_folder(path) else (_FILE, len(_flash.read(path)))
    return kind, 0, 0, 0, 0, 0, size, 0, 0, 0


def ilistdir(path: str = "") -> Iterator[tuple[str, int, int, int]]:
    for name in listdir(path):
        found = stat(f"{path or '.'}/{name}")
        yield name, found[0], 0, found[6]


def statvfs(path: str) -> tuple[int, ...]:
    return 4096, 4096, 352, 350, 350, 0, 0, 0, 0, 255


def sync() -> None:
    """Nothing waits to be written."""


if running_board().firmware == "circuitpython":

    def getenv(key: str, default: object = None) -> object:
        """A string or a whole number from settings.toml."""
        text = _flash.read("/settings.toml").decode() if "settings.toml" in listdir("/") else ""
        found = re.search(rf'(?m)^\s*{re.escape(key)}\s*=\s*(?:"(.*)"|(-?\d+))', text)
        return default if not found else int(found[2]) if found[2] else found[1]
