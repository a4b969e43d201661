"""CPython's sys, with the board's answers where a program branches on them."""

import codecs
import sys
import traceback
from collections.abc import Iterator
from types import SimpleNamespace
from typing import Any, TextIO

from mbi_drivers._host.run.board import running_board

_board = running_board()
_model = _board.model

if _board.firmware == "micropython":
    platform, _version = "rp2" if _model.has_pio else "esp32", (1, 28, 0, "")
else:
    platform, _version = _model.chip if _model.has_pio else "Espressif", (9, 2, 0, "")
implementation = SimpleNamespace(
    name=_board.firmware, version=_version, _machine=f"{_model.board_id} with {_model.chip}"
)
maxsize = 2**31 - 1


class _BinaryInput:
    def read(self, count: int = -1) -> bytes:
        return _board.console.read(count)

    def readline(self, most: int = -1) -> bytes:
        return _board.console.read(most, until=ord("\n"))

    def readinto(self, buffer: Any, count: int | None = None) -> int:
        view = memoryview(buffer).cast("B")[:count]
        view[:] = self.read(len(view))
        return len(view)

    def __iter__(self) -> Iterator[bytes]:
        return iter(self.readline, None)


class _TextInput:
    buffer = _BinaryInput()

    def __init__(self) -> None:
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self.readinto = self.buffer.readinto

    def read(self, count: int = -1) -> str:
        text = ""
        while count < 0 or len(text) < count:
            text += self._decoder.decode(self.buffer.read(1))
        return text

    def readline(self, most: int = -1) -> str:
        return self._decoder.decode(self.buffer.readline(most))

    def __iter__(self) -> Iterator[str]:
        return iter(self.readline, None)


class _Output:
    """As on a board, it takes text and bytes alike."""

    @property
    def buffer(self) -> "_Output":
        return self

    def write(self, data: str | bytes) -> int:
        is_text = isinstance(data, str)
        sys.stdout.write(data if is_text else str(data, "utf-8", "backslashreplace"))  # type: ignore[arg-type]
        return len(data)

    def flush(self) -> None:
        sys.stdout.flush()


stdin, stdout = _TextInput(), _Output()


def print_exception(error: BaseException, file: TextIO | None = None) -> None:
    traceback.print_exception(error, file=file or sys.stdout)


def __getattr__(name: str) -> Any:
    return getattr(sys, name)
