"""Makes a board's copy of the package match the given files, and changes nothing else."""

import zlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import Protocol

from .. import CommandError
from .files import PACKAGE, in_our_module, installed_modules, is_ours


@dataclass
class Survey:
    """What the package's folder holds. A file has its size and, if it can be had, its CRC-32."""

    files: dict[str, tuple[int, int | None]] = field(default_factory=dict)
    folders: set[str] = field(default_factory=set)


class Target(Protocol):
    """A board's lib folder. Paths are relative to it; failures are OSError."""

    description: str
    firmware: str
    lib: str
    mpy: int | None
    processor: str | None

    def survey(self) -> Survey: ...

    def space(self) -> tuple[int, int]:
        """Free bytes, and the size of a block."""

    def make_folder(self, path: str) -> None:
        """Does nothing if it exists."""

    def write(self, path: str, data: bytes) -> None: ...

    def remove(self, path: str) -> None: ...

    def remove_folder(self, path: str) -> None: ...

    def flush(self) -> None: ...


def update(target: Target, found: Survey, files: dict[str, bytes]) -> None:
    """Write the files that differ from those `found`, and remove the package's other files."""
    present = found.files
    changed = {
        path: data
        for path, data in files.items()
        if present.get(path) != (len(data), zlib.crc32(data))
    }
    # A .py left beside a new .mpy would be imported in its place.
    wanted = files.keys() | _folders(files)
    stale = [path for path in present if _described(path) not in wanted and is_ours(path)]
    # An upgrade removes __init__ first and writes it last. If the upgrade stops halfway, nothing
    # can be imported, so no program runs on a mixture of two versions.
    entry = []
    if installed_modules([*stale, *(changed.keys() & present.keys())]):
        entry = [f"{PACKAGE.name}/__init__.py", f"{PACKAGE.name}/__init__.mpy"]
    for path in files.keys() & entry:
        changed.pop(path, None)
        changed[path] = files[path]
    kept = sorted(present.keys() - stale)
    _check_nothing_hides(files, kept, target.lib)
    spare_folders = found.folders - _folders([*files, *kept])
    new_folders = _folders(changed) - found.folders
    _check_space(
        target,
        changed,
        [present[p][0] for p in (*stale, *changed) if p in present],
        len(new_folders),
    )

    if stale:
        print(f"Removing {len(stale)} files of an earlier install")
    for path in dict.fromkeys([*(present.keys() & entry), *stale]):
        target.remove(path)
    # An empty folder would be imported in place of a module of its name.
    for folder in sorted(filter(in_our_module, spare_folders), reverse=True):
        target.remove_folder(folder)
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


def _described(path: str) -> str:
    """The file that a path is about. macOS keeps the attributes of `name` in a file `._name`."""
    return path.replace("/._", "/")


def _check_nothing_hides(files: Iterable[str], kept: list[str], lib: str) -> None:
    for module in files:
        folder = module.rpartition(".")[0] + "/"
        for path in kept:
            if path.startswith(folder):
                raise CommandError(
                    f"the board would import the folder {folder} in place of {module}: "
                    f"move {lib}/{path} out of it. Nothing was changed"
                )


def _check_space(target: Target, changed: dict[str, bytes], freed: list[int], folders: int) -> None:
    free, block = target.space()

    def on_disk(sizes: Iterable[int]) -> int:
        return sum(-(-size // block) * block for size in sizes)

    # On littlefs a folder takes two blocks.
    needed = on_disk(map(len, changed.values())) + 2 * folders * block - on_disk(freed)
    if changed and needed > free:
        raise CommandError(
            f"the disk is too full: the package needs {needed // 1024} KB more, and "
            f"{free // 1024} KB are free. Nothing was changed. For a smaller install, delete any "
            f"{target.lib}/{PACKAGE.name} and name only what your program imports, as in "
            "`mbi-drivers install MBI5025 BitBang`"
        )
