"""Signals under Blinka. None reaches a virtual board, so no handler is ever called."""

import signal as _signal
from math import inf
from typing import Any

from mbi_drivers._host.run.board import running_board

_handlers: dict[int, object] = {}


def signal(number: int, handler: object) -> object:
    before, _handlers[number] = getsignal(number), handler
    return before


def getsignal(number: int) -> object:
    return _handlers.get(number, _signal.SIG_DFL)


def pause() -> None:
    running_board().sleep(inf)


def __getattr__(name: str) -> Any:
    return getattr(_signal, name)
