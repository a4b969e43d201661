"""What a board has and a desktop cannot simulate. It can be imported, but using it fails."""

from typing import Any, NoReturn

from .board import running_board
from .program import users_line


class NotSimulated(OSError):
    """An OSError, so that a program that copes with a dead network goes on."""


def refuse(what: str) -> NoReturn:
    running_board().tell(f"{users_line()} needs {what}, which run does not simulate.")
    raise NotSimulated(f"run does not simulate {what}")


class Absent:
    """Stands in for a module, a class or a constant. Each of its attributes is absent too."""

    def __init__(self, what: str) -> None:
        self.__what = what

    def __getattr__(self, name: str) -> "Absent":
        if name.startswith("__"):
            raise AttributeError(name)
        return Absent(f"{self.__what}.{name}")

    def __call__(self, *_: object, **__: object) -> Any:
        refuse(self.__what)

    __getitem__ = __setitem__ = __index__ = __iter__ = __call__

    def __mro_entries__(self, _: object) -> tuple[type]:
        """A library may define a subclass. Its first instance is the first use."""
        return (type(self.__what, (), {"__new__": staticmethod(self.__call__)}),)

    def __or__(self, _: object) -> "Absent":
        return self

    __ror__ = __or__
