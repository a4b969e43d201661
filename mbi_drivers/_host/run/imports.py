"""Serves the stand-ins to a program and its libraries, and to nothing else.

They never enter `sys.modules` under a firmware module's name, so the standard library keeps the
real `time`, and Blinka is untouched.
"""

import builtins
import importlib
import importlib.util
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from .absent import Absent
from .board import Board
from .modules import FOR_DRIVERS, FOR_LIBRARIES, Modules
from .program import is_users, own_name

_STUBS = "mbi_drivers._host.stubs"
_HOST = Path(__file__).parents[1]
# In a wheel, or else at the top of a checkout.
STUBS_FOLDER = _HOST / "stubs" if (_HOST / "stubs").is_dir() else _HOST.parents[1] / "stubs"


def _is_board_side(name: str) -> bool:
    """Modules that would keep hold of one run's stand-ins, or of the real modules."""
    if name.startswith("mbi_drivers._host"):
        return name.startswith((_STUBS, f"{__package__}.pio", f"{__package__}.i2s"))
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
    modules = Modules(board)
    real_import = builtins.__import__

    def board_import(
        name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0
    ) -> Any:
        scope = globals or sys._getframe(1).f_globals
        if level or not (is_users(scope) or _wants_stand_in(scope.get("__name__", ""), name)):
            return real_import(name, globals, locals, fromlist, level)
        top, dot, rest = name.partition(".")
        if top not in modules.built_in and board.flash.has_module(top) and top != "mbi_drivers":
            return real_import(own_name(name), globals, locals, fromlist, level)
        top = modules.aliases.get(top, top)
        if top in modules.served:
            return importlib.import_module(f"{_STUBS}.{modules.served[top]}")
        if top in modules.absent:
            return Absent(name if fromlist else top)
        if top in modules.elsewhere:
            hint = modules.elsewhere[top]
            raise ModuleNotFoundError(f"no module named {top!r}: {hint}", name=name)
        if modules.is_desktop_only(top):
            board.tell(f"the firmware has no `{top}`: a board needs its own copy of it, in lib.")
        try:
            return real_import(top + dot + rest, globals, locals, fromlist, level)
        except ModuleNotFoundError as error:
            if error.name != top:
                raise
            hint = "put its .py file beside the script, or name its folder with --lib"
            raise ModuleNotFoundError(f"no module named {top!r}: {hint}", name=top) from None

    with _fresh_modules():
        _load_stubs_package()
        builtins.__import__ = board_import
        try:
            yield
        finally:
            builtins.__import__ = real_import


def _wants_stand_in(importer: str, name: str) -> bool:
    """Of what is installed, only the drivers and Adafruit's libraries are board code."""
    if importer.startswith("adafruit_"):
        return _is_board_side(importer) and name in FOR_LIBRARIES
    return name in FOR_DRIVERS and _is_board_side(importer) and not importer.startswith(_STUBS)
