"""Loads the user's own files, with a moment of virtual time in each turn of a `while` loop."""

import __future__

import ast
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import spec_from_file_location
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from .board import Board

_STEP = "__mbi_step__"
_OWN = "_on_board_"


def is_users(scope: dict[str, Any]) -> bool:
    return _STEP in scope


def own_name(name: str) -> str:
    """What a user's module is imported as: secrets.py must not meet CPython's `secrets`."""
    return _OWN + name if name.partition(".")[0] in sys.stdlib_module_names else name


def imported_names(source: bytes) -> set[str]:
    names = set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and node.module:
            names.add(node.module)
    return names


class _Loader(SourceFileLoader):
    def __init__(self, name: str, path: str, step: Callable[[], None]) -> None:
        super().__init__(name, path)
        self._step = step

    def get_code(self, name: str) -> CodeType:
        # Never through a .pyc: the user's next plain import would pick up the changed code.
        tree = ast.parse(self.get_data(self.path), self.path)
        for node in ast.walk(tree):
            if isinstance(node, ast.While):
                call = ast.Expr(ast.Call(ast.Name(_STEP, ast.Load()), [], []))
                node.body.insert(0, ast.copy_location(call, node.test))
            for decorator in getattr(node, "decorator_list", ()):
                # The board's compiler knows these with no import.
                if ast.unparse(decorator).startswith("micropython."):
                    module = ast.Call(
                        ast.Name("__import__", ast.Load()), [ast.Constant("micropython")], []
                    )
                    decorator.value = module
        # A board never evaluates an annotation.
        flags = __future__.annotations.compiler_flag
        return compile(ast.fix_missing_locations(tree), self.path, "exec", flags, True)

    def exec_module(self, module: ModuleType) -> None:
        setattr(module, _STEP, self._step)
        module.__dict__["__builtins__"] = vars(__import__("builtins", module.__dict__))
        exec(self.get_code(self.name), module.__dict__)


class Program:
    """A script, and the modules that it imports from its folder, its lib and `libraries`."""

    def __init__(self, script: Path, libraries: Sequence[Path], board: Board) -> None:
        self._script = script
        board.flash.folders = [script.parent, script.parent / "lib", *libraries]
        self._folders = [str(folder.absolute()) for folder in board.flash.folders]
        self._step = board.step
        self._loaded: set[str] = set()
        # Kept, so that the drivers it built outlive its last line, as they do at the REPL.
        self._main = ModuleType("__main__")

    def run(self) -> None:
        self._main.__file__ = str(self._script.absolute())
        _Loader("__main__", str(self._script), self._step).exec_module(self._main)

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        package = name.partition(".")[0]
        if package == "mbi_drivers" or package in sys.stdlib_module_names:
            return None
        if path is not None and package not in self._loaded:
            return None
        spec = PathFinder.find_spec(name.removeprefix(_OWN), path or self._folders)
        if spec is None or spec.loader is None:
            # A folder with no __init__.py is a package too, unless an installed one has its name.
            if spec and (installed := PathFinder.find_spec(name, path)) and not installed.loader:
                self._loaded.add(name)
            return None
        if not isinstance(spec.loader, SourceFileLoader):
            return None
        self._loaded.add(name)
        file = spec.loader.path
        return spec_from_file_location(name, file, loader=_Loader(name, file, self._step))

    @contextmanager
    def importable(self) -> Iterator[None]:
        """Lasts past the script's last line, since its threads and timers may import too."""
        path, argv = sys.path[:], sys.argv
        sys.argv = [str(self._script)]
        sys.path.extend(self._folders)
        sys.meta_path.insert(0, self)
        try:
            yield
        finally:
            sys.meta_path.remove(self)
            sys.path[:], sys.argv = path, argv
            for name in self._loaded:
                sys.modules.pop(name, None)
