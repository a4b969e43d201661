"""The compiler's hints, which change nothing on a desktop."""

from collections.abc import Callable
from typing import TypeVar

_T = TypeVar("_T")


def const(value: _T) -> _T:
    return value


def native(function: _T) -> _T:
    return function


def schedule(function: Callable[[_T], object], argument: _T) -> None:
    function(argument)


def alloc_emergency_exception_buf(size: int) -> None:
    """CPython can always allocate."""
