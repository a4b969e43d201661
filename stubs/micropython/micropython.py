"""The compiler's hints, and the scheduler."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar

from mbi_drivers._host.run.absent import Absent
from mbi_drivers._host.run.board import running_board

from .machine.clocks import call_soon
from .pointers import CASTS

_T = TypeVar("_T")
_board = running_board()

RingIO = Absent("micropython.RingIO")


def const(value: _T) -> _T:
    return value


native = const


def viper(function: Callable[..., _T]) -> Callable[..., _T]:
    """Pointers work. An int does not wrap at 32 bits."""
    names = function.__code__.co_varnames[: function.__code__.co_argcount]
    casts = [CASTS.get(function.__annotations__.get(name, ""), const) for name in names]

    @functools.wraps(function)
    def cast_and_call(*arguments: Any) -> _T:
        cast = [each(argument) for each, argument in zip(casts, arguments)]
        return function(*cast, *arguments[len(cast) :])

    return cast_and_call


def asm_thumb(function: Callable[..., object]) -> Absent:
    return Absent(f"the machine code of {function.__name__}()")


asm_xtensa = asm_rv32 = asm_thumb


def schedule(function: Callable[[_T], object], argument: _T) -> None:
    call_soon(function, argument)


def opt_level(level: int | None = None) -> int | None:
    return 0 if level is None else None


def mem_info(verbose: object = None) -> None:
    _board.tell("run does not measure a board's memory.")


qstr_info = mem_info


def heap_lock() -> int:
    """CPython can always allocate."""
    return 0


heap_unlock = stack_use = heap_lock


def alloc_emergency_exception_buf(size: int) -> None:
    """An exception always has room here."""


def kbd_intr(character: int) -> None:
    """Ctrl-C always ends a run."""
