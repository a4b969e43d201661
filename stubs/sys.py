"""CPython's sys, with the board's answers where a program branches on them."""

import sys
import traceback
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


def print_exception(error: BaseException, file: TextIO | None = None) -> None:
    traceback.print_exception(error, file=file or sys.stdout)


def __getattr__(name: str) -> Any:
    return getattr(sys, name)
