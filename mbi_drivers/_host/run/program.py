"""Loads the user's own files, with a moment of virtual time in each turn of a `while` loop."""

import ast
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

_STEP = "__mbi_step__"


def is_users(scope: dict[str, Any]) -> bool:
    return _STEP in scope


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
        return compile(ast.fix_missing_locations(tree), self.path, "exec", dont_inherit=True)

    def exec_module(self, module: ModuleType) -> None:
        setattr(module, _STEP, self._step)
        exec(self.get_code(self.name), module.__dict__)


class Program:
    """A script, and the modules that it imports from `folders`."""

    def __init__(self, script: Path, folders: Sequence[Path], step: Callable[[], None]) -> None:
        self._script = script
        self._folders = [str(folder) for folder in folders]
        self._step = step
        self._loaded: set[str] = set()
        # Kept, so that the drivers it built outlive its last line, as they do at the REPL.
        self._main = ModuleType("__main__")

    def run(self) -> None:
        self._main.__file__ = str(self._script)
        with self._importable():
            _Loader("__main__", str(self._script), self._step).exec_module(self._main)

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        package = name.partition(".")[0]
        if package == "mbi_drivers" or package in sys.stdlib_module_names:
            return None
        if path is not None and package not in self._loaded:
            return None
        spec = PathFinder.find_spec(name, path or self._folders)
        if spec is None or not isinstance(spec.loader, SourceFileLoader):
            return None
        spec.loader = _Loader(name, spec.loader.path, self._step)
        self._loaded.add(name)
        return spec

    @contextmanager
    def _importable(self) -> Iterator[None]:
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
