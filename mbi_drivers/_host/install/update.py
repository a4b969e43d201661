"""Brings a board's copy of the package in line with ours, and changes nothing else."""

import zlib
from collections.abc import Iterable
from pathlib import PurePosixPath
from typing import Protocol

from .. import CommandError
from .files import PACKAGE, is_ours


class Target(Protocol):
    """A board's lib folder. Paths are relative to it; failures are OSError."""

    description: str
    firmware: str
    lib: str
    mpy: int | None

    def has_module(self, name: str) -> bool: ...

    def survey(self) -> dict[str, tuple[int, int | None]]:
        """The size and, if it can be had, the CRC-32 of each file in the package's folder."""

    def space(self) -> tuple[int, int]:
        """Free bytes, and the size of a block."""

    def make_folder(self, path: str) -> None:
        """Does nothing if it exists."""

    def write(self, path: str, data: bytes) -> None: ...

    def remove(self, path: str) -> None: ...

    def remove_folder_if_empty(self, path: str) -> None: ...

    def flush(self) -> None: ...


def update(target: Target, files: dict[str, bytes]) -> None:
    present = target.survey()
    changed = {
        path: data
        for path, data in files.items()
        if present.get(path) != (len(data), zlib.crc32(data))
    }
    # A .py left beside a new .mpy would be imported in its place.
    stale = [path for path in present if path not in files and is_ours(path)]
    new_folders = _folders(changed) - _folders(present)
    _check_space(
        target,
        changed,
        [present[p][0] for p in (*stale, *changed) if p in present],
        len(new_folders),
    )

    if stale:
        print(f"Removing {len(stale)} files of an earlier install")
    for path in stale:
        target.remove(path)
    # An empty folder would be imported in place of a module of its name.
    for folder in sorted(_folders(stale) - _folders(files), reverse=True):
        target.remove_folder_if_empty(folder)
    for folder in sorted(new_folders):
        target.make_folder(folder)
    for number, (path, data) in enumerate(changed.items(), 1):
        print(f"[{number:{len(str(len(changed)))}}/{len(changed)}] {path}", flush=True)
        target.write(path, data)
    if not changed:
        print(f"Every file of {PACKAGE.name} is up to date")
    target.flush()


def _folders(paths: Iterable[str]) -> set[str]:
    return {str(folder) for path in paths for folder in PurePosixPath(path).parents}


def _check_space(target: Target, changed: dict[str, bytes], freed: list[int], folders: int) -> None:
    free, block = target.space()

    def on_disk(sizes: Iterable[int]) -> int:
        return sum(-(-size // block) * block for size in sizes)

    # On littlefs a folder takes two blocks.
    needed = on_disk(map(len, changed.values())) + 2 * folders * block - on_disk(freed)
    if changed and needed > free:
        raise CommandError(
            f"the board's disk is too full: the package needs {needed // 1024} KB more, and "
            f"{free // 1024} KB are free. Nothing was changed"
        )
