"""The names that a program has with no import."""

import builtins
from builtins import *  # noqa: F403
from typing import Any as _Any

from mbi_drivers._host.run.board import running_board

from .micropython.micropython import const as const
from .micropython.pointers import CASTS

globals().update(CASTS, __import__=builtins.__import__, __build_class__=builtins.__build_class__)
open = running_board().flash.open  # type: ignore[assignment]


def input(prompt: object = "") -> str:  # type: ignore[no-redef]
    """A line that the test sends, or else one from this computer's keyboard."""
    console = running_board().console
    if not console.is_wired:
        return builtins.input(prompt)
    builtins.print(prompt, end="")
    return console.read(until=ord("\n")).decode().rstrip("\r\n")


def issubclass(kind: type, classes: _Any) -> bool:  # type: ignore[no-redef]
    """On a board a bool is no int, and libraries tell `False` from the colour 0 by that."""
    if kind is bool and type(classes) is tuple:
        return any(issubclass(kind, each) for each in classes)
    return builtins.issubclass(kind, classes) and not (kind is bool and classes is int)


def isinstance(value: object, classes: _Any) -> bool:  # type: ignore[no-redef]
    return issubclass(bool, classes) if type(value) is bool else builtins.isinstance(value, classes)
