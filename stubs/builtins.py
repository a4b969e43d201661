"""The names that a program has with no import."""

import builtins
from builtins import *  # noqa: F403

from mbi_drivers._host.run.board import running_board

from .micropython.micropython import const as const
from .micropython.pointers import CASTS

globals().update(CASTS, __import__=builtins.__import__, __build_class__=builtins.__build_class__)
open = running_board().flash.open  # type: ignore[assignment]
