"""Serves the stand-ins to a program and its libraries, and to nothing else.

They never enter `sys.modules` under a firmware module's name, so the standard library keeps the
real `time`, and Blinka is untouched.
"""

import builtins
import importlib
import importlib.util
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType, SimpleNamespace
from typing import Any

from .board import Board
from .program import is_users

_STUBS = "mbi_drivers._host.stubs"
_HOST = Path(__file__).parents[1]
# In a wheel, or else at the top of a checkout.
STUBS_FOLDER = _HOST / "stubs" if (_HOST / "stubs").is_dir() else _HOST.parents[1] / "stubs"

_EVERYWHERE = {"asyncio": "asyncio", "micropython": "micropython.micropython"}
_MICROPYTHON = {
    "machine": "micropython.machine",
    "framebuf": "micropython.framebuf",
    "time": "micropython.time",
    "utime": "micropython.time",
    "uasyncio": "asyncio",
}
_CIRCUITPYTHON = {
    name: f"circuitpython.{name}"
    for name in "bitbangio board busio digitalio microcontroller pwmio supervisor time".split()
}
# The drivers choose their desktop code by the absence of these.
_NOT_FOR_DRIVERS = {"framebuf", "micropython"}


class _Disguise(ModuleType):
    """A real module with some answers changed."""

    def __init__(self, real: ModuleType, **answers: Any) -> None:
        self.__dict__.update(answers, _real=real, __name__=real.__name__)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._real, name)

    def __setattr__(self, name: str, value: Any) -> None:
        setattr(self._real, name, value)


def _disguises(board: Board) -> dict[str, ModuleType]:
    """`sys` and `os` as the program's own files see them, for where it branches on its board."""
    if board.firmware == "blinka":
        return {}
    model = board.model
    machine = f"{model.board_id} with {model.chip}"
    if board.firmware == "micropython":
        platform, version = "rp2" if model.has_pio else "esp32", (1, 28, 0)
    else:
        platform, version = model.chip if model.has_pio else "Espressif", (9, 2, 0)
    implementation = SimpleNamespace(name=board.firmware, version=version, _machine=machine)
    uname = SimpleNamespace(sysname=platform, machine=machine)
    return {
        "sys": _Disguise(sys, platform=platform, implementation=implementation),
        "os": _Disguise(os, uname=lambda: uname),
    }


def _is_board_side(name: str) -> bool:
    """Modules that would keep hold of one run's stand-ins, or of the real modules."""
    if name.startswith("mbi_drivers._host"):
        return name.startswith((_STUBS, f"{__package__}.pio"))
    if name.startswith(("adafruit_blinka", "adafruit_platformdetect")):
        return False
    return name.startswith(("mbi_drivers._", "adafruit_"))


@contextmanager
def _fresh_modules() -> Iterator[None]:
    package = sys.modules["mbi_drivers"].__dict__
    attributes = dict(package)
    hidden = {name: sys.modules.pop(name) for name in list(sys.modules) if _is_board_side(name)}
    try:
        yield
    finally:
        for name in list(sys.modules):
            if _is_board_side(name):
                del sys.modules[name]
        sys.modules.update(hidden)
        for name in set(package) - set(attributes):
            if _is_board_side(f"mbi_drivers.{name}"):
                del package[name]
        package.update(attributes)


def _load_stubs_package() -> None:
    spec = importlib.util.spec_from_file_location(_STUBS, STUBS_FOLDER / "__init__.py")
    if spec is None:
        raise ImportError(f"the stand-ins are missing from {STUBS_FOLDER}")
    sys.modules[_STUBS] = importlib.util.module_from_spec(spec)


@contextmanager
def stand_ins(board: Board) -> Iterator[None]:
    on_micropython = board.firmware == "micropython"
    served = _EVERYWHERE | (_MICROPYTHON if on_micropython else _CIRCUITPYTHON)
    absent = (_MICROPYTHON.keys() | _CIRCUITPYTHON.keys()) - served.keys()
    disguises = _disguises(board)
    real_import = builtins.__import__

    def board_import(
        name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0
    ) -> Any:
        if not level and (name in served or name in absent or name in disguises):
            scope = globals or sys._getframe(1).f_globals
            importer = scope.get("__name__", "")
            if is_users(scope):
                if name in disguises:
                    return disguises[name]
            elif name in disguises or not _wants_stand_in(importer, name):
                return real_import(name, globals, locals, fromlist, level)
            if name in absent:
                message = f"{board.firmware} has no module {name!r}; --firmware chooses another"
                raise ModuleNotFoundError(message, name=name)
            return importlib.import_module(f"{_STUBS}.{served[name]}")
        return real_import(name, globals, locals, fromlist, level)

    with _fresh_modules():
        _load_stubs_package()
        builtins.__import__ = board_import
        try:
            yield
        finally:
            builtins.__import__ = real_import


def _wants_stand_in(importer: str, name: str) -> bool:
    """Of what is installed, only the drivers and Adafruit's libraries are board code."""
    if importer.startswith("mbi_drivers") and name in _NOT_FOR_DRIVERS:
        return False
    return _is_board_side(importer) and not importer.startswith(_STUBS)
