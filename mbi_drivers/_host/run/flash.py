"""The board's filesystem. It starts as the program's folders; what is written stays in memory."""

import errno
import io
import posixpath
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import IO, Any

# A file's bytes, a file or folder of this computer, a new folder, or what is not there.
_Entry = bytes | Path | type[dict] | None


def failure(number: int) -> OSError:
    """A plain OSError, as the firmware raises: it has no FileNotFoundError or the like."""
    error = OSError()
    error.args = (number,)
    error.errno, error.strerror = number, errno.errorcode[number]
    return error


def buffer_of(value: Any) -> Any:
    """The pixels of MicroPython's FrameBuffer, or else `value`.

    Before Python 3.12, a class that is written in Python cannot be a buffer itself.
    """
    return getattr(value, "_fb_buffer", value) if hasattr(type(value), "__buffer__") else value


class _File(io.BytesIO):
    def __init__(self, written: dict[str, _Entry], path: str, data: bytes) -> None:
        super().__init__(data)
        self._written, self._path = written, path

    def write(self, data: Any) -> int:
        return super().write(data.encode() if isinstance(data, str) else buffer_of(data))

    def flush(self) -> None:
        self._written[self._path] = self.getvalue()

    def close(self) -> None:
        if not self.closed:
            self.flush()
        super().close()


class Flash:
    """The first of `folders` is the root, and the rest are all in /lib."""

    def __init__(self, read_only: Callable[[], bool]) -> None:
        self.folders: Sequence[Path] = ()
        self._read_only = read_only
        self.cwd = "/"
        self._written: dict[str, _Entry] = {"/": dict}

    def has_module(self, name: str) -> bool:
        files = (f"{name}.py", f"{name}/__init__.py")
        return any((folder / file).is_file() for folder in self.folders for file in files)

    def open(self, file: str, mode: str = "r", *_: object, **__: object) -> IO[Any]:
        path = self._absolute(file)
        if self.is_folder(path):
            raise failure(errno.EISDIR)
        stream: io.BytesIO
        if not set(mode) & set("wax+"):
            stream = io.BytesIO(self.read(path))
        else:
            exists = self._find(path) is not None
            if exists and "x" in mode:
                raise failure(errno.EEXIST)
            data = self.read(path) if "r" in mode or exists and "a" in mode else b""
            self._put(path, data)
            stream = _File(self._written, path, data)
            stream.seek(0, io.SEEK_END if "a" in mode else io.SEEK_SET)
        return stream if "b" in mode else io.TextIOWrapper(stream, "utf-8", newline="\n")

    def read(self, path: str) -> bytes:
        entry = self._find(self._absolute(path))
        if isinstance(entry, Path):
            return entry.read_bytes()
        if not isinstance(entry, bytes):
            raise failure(errno.ENOENT)
        return entry

    def is_folder(self, path: str) -> bool:
        entry = self._find(self._absolute(path))
        return entry is dict or isinstance(entry, Path) and entry.is_dir()

    def listdir(self, path: str = "") -> list[str]:
        path = self._folder(path)
        found = [each for each in self._sources(path) if each.is_dir()]
        names = {child.name for folder in found for child in folder.iterdir()}
        names |= {posixpath.basename(each) for each in (*self._written, "/lib")}
        return sorted(
            name for name in names if name and self._find(posixpath.join(path, name)) is not None
        )

    def chdir(self, path: str) -> None:
        self.cwd = self._folder(path)

    def mkdir(self, path: str) -> None:
        path = self._absolute(path)
        if self._find(path) is not None:
            raise failure(errno.EEXIST)
        self._put(path, dict)

    def remove(self, path: str) -> None:
        """A file, or an empty folder."""
        path = self._absolute(path)
        if self._find(path) is None:
            raise failure(errno.ENOENT)
        if path == "/" or self.is_folder(path) and self.listdir(path):
            raise failure(errno.ENOTEMPTY)
        self._put(path, None)

    def rename(self, old: str, new: str) -> None:
        old, new = self._absolute(old), self._absolute(new)
        if new.startswith(old.rstrip("/") + "/"):
            raise failure(errno.EINVAL)
        if self.is_folder(old):
            self._put(new, dict)
            for name in self.listdir(old) if new != old else ():
                self.rename(f"{old}/{name}", f"{new}/{name}")
        else:
            self._put(new, self.read(old))
        if new != old:
            self._put(old, None)

    def _absolute(self, path: str) -> str:
        if not isinstance(path, str):
            raise TypeError(f"a path must be a str, not {type(path).__name__}")
        # A module finds its data by __file__, which is a path of this computer.
        for index, folder in enumerate(self.folders):
            if Path(path).is_relative_to(folder.absolute()) and folder.absolute().name:
                inside = Path(path).relative_to(folder.absolute()).as_posix()
                path = ("/lib/" if index else "/") + inside
                break
        return "/" + posixpath.normpath(posixpath.join(self.cwd, path)).lstrip("/")

    def _folder(self, path: str) -> str:
        if not self.is_folder(path):
            raise failure(errno.ENOENT)
        return self._absolute(path)

    def _sources(self, path: str) -> list[Path]:
        if set(path) & set("\\:"):  # on Windows, these could lead out of the folder
            return []
        parts = path.split("/")[1:]
        libraries = self.folders[1:] if parts[0] == "lib" else ()
        return [
            *(folder.joinpath(*parts) for folder in self.folders[:1]),
            *(folder.joinpath(*parts[1:]) for folder in libraries),
        ]

    def _find(self, path: str) -> _Entry:
        if path in self._written:
            return self._written[path]
        return next((each for each in self._sources(path) if each.exists()), None)

    def _put(self, path: str, entry: _Entry) -> None:
        if self._read_only():
            raise failure(errno.EROFS)
        self._folder(posixpath.dirname(path))
        self._written[path] = entry
