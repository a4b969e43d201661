"""Serves the stand-ins to a program, its libraries and its test, and to nothing else.

They never enter `sys.modules` under a firmware module's name, so the standard library keeps the
real `time`, and Blinka is untouched.
"""

import builtins
import importlib
import importlib.util
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import mbi_drivers

from .absent import Absent
from .board import VirtualBoard
from .modules import FOR_DRIVERS, FOR_LIBRARIES, Modules
from .program import Program, is_installed, is_users, own_name

__tracebackhide__ = True
STUBS = "mbi_drivers._host.stubs"
_OVER_THE_DRIVERS = [f"{__package__}.{name}" for name in ("i2s", "pin_loop", "pio")]
_HOST = Path(__file__).parents[1]
# In a wheel, or else at the top of a checkout.
STUBS_FOLDER = _HOST / "stubs" if (_HOST / "stubs").is_dir() else _HOST.parents[1] / "stubs"


def _is_board_side(name: str) -> bool:
    """Modules that would keep hold of one board's stand-ins, or of the real modules."""
    if name.startswith("mbi_drivers._host"):
        return name.startswith((STUBS, *_OVER_THE_DRIVERS))
    if name.startswith(("adafruit_blinka", "adafruit_platformdetect")):
        return False
    return name.startswith(("mbi_drivers._", "adafruit_"))


def _is_tests(scope: dict[str, Any]) -> bool:
    """Whether a module's globals are those of the user's desktop code."""
    is_ours = str(scope.get("__name__")).partition(".")[0] == "mbi_drivers"
    return not is_ours and not is_installed(str(scope.get("__file__")))


class _CompiledOnce(SourceFileLoader):
    """Every board imports the drivers afresh. This spares it reading or compiling them again."""

    _code: dict[tuple[str, float], CodeType | None] = {}

    @classmethod
    def find_spec(cls, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        is_ours = name.startswith("mbi_drivers.") and _is_board_side(name)
        spec = PathFinder.find_spec(name, path) if is_ours else None
        if spec and isinstance(spec.loader, SourceFileLoader):
            spec.loader = cls(name, spec.loader.path)
        return spec

    def get_code(self, name: str) -> CodeType | None:
        key = self.path, self.path_stats(self.path)["mtime"]
        if key not in self._code:
            self._code[key] = super().get_code(name)
        return self._code[key]


def _refuse_desktop_class(driver: object, *_: object, **__: object) -> None:
    raise RuntimeError(
        f"the class {type(driver).__name__} was loaded before the Board started, so it cannot use "
        "the board's pins: import it, or the module that defines it, inside the test"
    )


@contextmanager
def _fresh_modules() -> Iterator[None]:
    package = vars(mbi_drivers)
    attributes = dict(package)
    hidden = {name: sys.modules.pop(name) for name in list(sys.modules) if _is_board_side(name)}
    for name in attributes:
        if f"mbi_drivers.{name}" in hidden:
            del package[name]
    # Drivers of the desktop's classes would get no virtual chips.
    names = mbi_drivers.__all__
    found: list[Any] = [vars(each).get(name) for each in hidden.values() for name in names]
    drivers = {each: vars(each).get("__init__") for each in found if hasattr(each, "deinit")}
    for driver in drivers:
        driver.__init__ = _refuse_desktop_class
    sys.meta_path.insert(0, _CompiledOnce)
    try:
        yield
    finally:
        for driver, own_init in drivers.items():
            del driver.__init__
            if own_init:
                driver.__init__ = own_init
        sys.meta_path.remove(_CompiledOnce)
        for name in list(sys.modules):
            if _is_board_side(name):
                del sys.modules[name]
        sys.modules.update(hidden)
        for name in set(package) - set(attributes):
            if _is_board_side(f"mbi_drivers.{name}"):
                del package[name]
        package.update(attributes)


@contextmanager
def drivers_swapped() -> Iterator[None]:
    """Where a test has already imported a driver's class, put the board's copy in its place."""
    swapped = []
    for module in list(sys.modules.values()):
        scope = vars(module) if type(module) is ModuleType else {}
        if _is_tests(scope):
            for name, value in list(scope.items()):
                if type(value) is type and value.__name__ in mbi_drivers.__all__:
                    if _is_board_side(value.__module__):
                        scope[name] = getattr(mbi_drivers, value.__name__)
                        swapped.append((scope, name, value))
    try:
        yield
    finally:
        for scope, name, value in swapped:
            scope[name] = value


def _load_stubs_package() -> None:
    spec = importlib.util.spec_from_file_location(STUBS, STUBS_FOLDER / "__init__.py")
    if spec is None:
        raise ImportError(f"the stand-ins are missing from {STUBS_FOLDER}")
    sys.modules[STUBS] = importlib.util.module_from_spec(spec)


def _missing(name: str, hint: str) -> ModuleNotFoundError:
    return ModuleNotFoundError(f"no module named {name!r}: {hint}", name=name)


@contextmanager
def stand_ins(board: VirtualBoard, program: Program) -> Iterator[None]:
    modules = Modules(board)
    real_import = builtins.__import__

    def is_for_the_board(name: str, scope: dict[str, Any]) -> bool:
        """Whether an import in code that is not the program's gets what the board would give."""
        importer = scope.get("__name__") or ""
        if importer.startswith(STUBS):
            return False
        if _is_board_side(importer) and importer.startswith("adafruit_"):
            return name in FOR_LIBRARIES
        if _is_board_side(importer):
            if name.partition(".")[0] in modules.absent:
                raise _missing(name, "it is not simulated")
            is_pythons_own = name in ("builtins", "gc") and name not in modules.served
            return name in FOR_DRIVERS and not is_pythons_own
        # A test keeps the real `time` and `os`, and gets what only a board has.
        on_a_board = modules.aliases.get(name, name) in modules.served or name in modules.elsewhere
        return on_a_board and name not in sys.stdlib_module_names and _is_tests(scope)

    def board_import(
        name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0
    ) -> Any:
        scope = globals or sys._getframe(1).f_globals
        if level or not (is_users(scope) or is_for_the_board(name, scope)):
            return real_import(name, globals, locals, fromlist, level)
        top, dot, rest = name.partition(".")
        if top not in modules.built_in and top != "mbi_drivers" and board.flash.has_module(top):
            program.hide_desktop_copy(own_name(top))
            return real_import(own_name(name), globals, locals, fromlist, level)
        top = modules.aliases.get(top, top)
        if top in modules.served:
            return importlib.import_module(f"{STUBS}.{modules.served[top]}")
        if top in modules.absent:
            return Absent(name if fromlist else top)
        if top in modules.elsewhere:
            raise _missing(top, modules.elsewhere[top])
        if modules.is_desktop_only(top):
            board.tell(f"the firmware has no `{top}`: a board needs its own copy of it, in lib.")
        try:
            return real_import(top + dot + rest, globals, locals, fromlist, level)
        except ModuleNotFoundError as error:
            if error.name != top:
                raise
            option = board.options["lib"]
            hint = f"put its .py file beside the script, or name its folder with {option}"
            raise _missing(top, hint) from None

    with _fresh_modules():
        _load_stubs_package()
        builtins.__import__ = board_import
        try:
            yield
        finally:
            builtins.__import__ = real_import
