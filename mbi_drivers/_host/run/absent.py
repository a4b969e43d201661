"""What a board has and a desktop cannot simulate. It imports; its first use gets one sentence."""

import sys
from pathlib import Path
from typing import Any, NoReturn

from .board import running_board
from .program import is_users


class NotSimulated(OSError):
    """An OSError, so that a program that copes with a dead network goes on."""


def refuse(what: str) -> NoReturn:
    frame = sys._getframe()
    while frame.f_back and not is_users(frame.f_globals):
        frame = frame.f_back
    place = f"{Path(frame.f_code.co_filename).name}, line {frame.f_lineno}"
    running_board().tell(f"{place} needs {what}, which run does not simulate.")
    raise NotSimulated(f"run does not simulate {what}")


class Absent:
    """Stands for a module, a class or a constant, and for all that is in it."""

    def __init__(self, what: str) -> None:
        self.__what = what

    def __getattr__(self, name: str) -> "Absent":
        if name.startswith("__"):
            raise AttributeError(name)
        return Absent(f"{self.__what}.{name}")

    def __call__(self, *_: object, **__: object) -> Any:
        refuse(self.__what)

    __getitem__ = __setitem__ = __mro_entries__ = __index__ = __iter__ = __call__

    def __or__(self, _: object) -> "Absent":
        return self

    __ror__ = __or__
