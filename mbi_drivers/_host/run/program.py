"""Loads the user's own files as board code, with a moment of virtual time in each loop."""

import __future__

import ast
import sys
import sysconfig
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import spec_from_file_location
from pathlib import Path
from types import CodeType, FrameType, ModuleType
from typing import Any

from .board import VirtualBoard
from .flash import buffer_of

__tracebackhide__ = True
_STEP, _TURN, _BUFFER = "__mbi_step__", "__mbi_turn__", "__mbi_buffer__"
_OWN = "_on_board_"


def is_users(scope: dict[str, Any]) -> bool:
    return _STEP in scope


def users_line() -> str:
    """Such as "main.py, line 3": where the user's code made the present call."""
    frame: FrameType | None = sys._getframe()
    while frame and not is_users(frame.f_globals):
        frame = frame.f_back
    return f"{Path(frame.f_code.co_filename).name}, line {frame.f_lineno}" if frame else "the test"


@cache
def is_installed(path: str) -> bool:
    """Whether a file or folder belongs to Python or to a library, and not to the user's project."""
    in_library = {"site-packages", "dist-packages"} & set(Path(path).parts)
    return bool(in_library) or Path(path).is_relative_to(sysconfig.get_path("stdlib"))


def own_name(name: str) -> str:
    """What a user's module is imported as: secrets.py must not meet CPython's `secrets`."""
    return _OWN + name if name.partition(".")[0] in sys.stdlib_module_names else name


def imported_names(script: Path) -> set[str]:
    names = set()
    for node in ast.walk(ast.parse(script.read_bytes(), str(script))):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and node.module:
            names.add(node.module)
    return names


def _call(name: str, place: ast.AST, *arguments: ast.expr) -> ast.Call:
    return ast.copy_location(ast.Call(ast.Name(name, ast.Load()), list(arguments), []), place)


def _adapt(node: ast.AST) -> None:
    """Make one piece of the source behave as it does on a board."""
    if isinstance(node, ast.While):
        node.body.insert(0, ast.copy_location(ast.Expr(_call(_STEP, node.test)), node.test))
    elif isinstance(node, ast.For):
        node.body.insert(0, ast.copy_location(ast.Expr(_call(_TURN, node.iter)), node.iter))
    elif isinstance(node, ast.comprehension):
        node.ifs.insert(0, _call(_TURN, node.iter))
    elif isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
        takes_buffer = node.func.id in ("bytearray", "bytes", "memoryview")
        if takes_buffer and len(node.args) == 1 and not isinstance(node.args[0], ast.Starred):
            node.args[0] = _call(_BUFFER, node, node.args[0])
    for decorator in getattr(node, "decorator_list", ()):
        # The board's compiler knows these with no import.
        if ast.unparse(decorator).startswith("micropython."):
            decorator.value = _call("__import__", decorator, ast.Constant("micropython"))


class _Loader(SourceFileLoader):
    def __init__(self, name: str, path: str, board: VirtualBoard) -> None:
        super().__init__(name, path)
        self._board = board

    def get_code(self, name: str) -> CodeType:
        # Never through a .pyc: the user's next plain import would pick up the changed code.
        tree = ast.parse(self.get_data(self.path), self.path)
        for node in ast.walk(tree):
            _adapt(node)
        # A board never evaluates an annotation.
        flags = __future__.annotations.compiler_flag
        return compile(ast.fix_missing_locations(tree), self.path, "exec", flags, True)

    def exec_module(self, module: ModuleType) -> None:
        scope = module.__dict__
        scope.update({_STEP: self._board.step, _TURN: self._board.turn, _BUFFER: buffer_of})
        scope["__builtins__"] = vars(__import__("builtins", scope))
        exec(self.get_code(self.name), scope)


class Program:
    """Finds the user's modules: on the board's flash, and then in the project on `sys.path`."""

    def __init__(self, board: VirtualBoard, libraries: Sequence[Path]) -> None:
        self._board, self._libraries = board, libraries
        self._project: list[str] = []
        self._added: list[str] = []  # to sys.path
        self._loaded: set[str] = set()
        self._hidden: dict[str, ModuleType] = {}
        # Kept, so that the drivers they built outlive their last line, as they do at the REPL.
        self._scripts: list[ModuleType] = []

    @property
    def has_started(self) -> bool:
        return bool(self._loaded or self._scripts)

    def prepare(self, script: Path) -> ModuleType:
        """The module that the script will run in. Its folder becomes the board's flash."""
        self._mount(script.parent)
        sys.argv = [str(script)]
        main = ModuleType("__main__")
        main.__file__ = str(script.absolute())
        self._scripts.append(main)
        return main

    def run(self, script: Path, main: ModuleType) -> None:
        _Loader("__main__", str(script), self._board).exec_module(main)

    def hide_desktop_copy(self, package: str) -> None:
        """A test may have imported this module already. The board must load its own copy."""
        if package in sys.modules and package not in self._loaded:
            for name in [name for name in sys.modules if name.partition(".")[0] == package]:
                self._hidden[name] = sys.modules.pop(name)

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        package = name.partition(".")[0]
        if package == "mbi_drivers" or package in sys.stdlib_module_names:
            return None
        if path is not None and package not in self._loaded:
            return None
        spec = PathFinder.find_spec(name.removeprefix(_OWN), path or self._folders + self._project)
        if spec is None or spec.loader is None:
            # A folder with no __init__.py is a package too, unless an installed one has its name.
            if spec and (installed := PathFinder.find_spec(name, path)) and not installed.loader:
                self._loaded.add(name)
            return None
        if not isinstance(spec.loader, SourceFileLoader):
            return None
        file = Path(spec.loader.path)
        folder = file.parents[bool(spec.submodule_search_locations)]
        if not self.has_started and str(folder) not in self._folders:
            self._mount(folder)  # so that the module finds the files beside it
        self._loaded.add(name)
        loader = _Loader(name, str(file), self._board)
        return spec_from_file_location(name, str(file), loader=loader)

    @contextmanager
    def importable(self) -> Iterator[None]:
        """Lasts past the script's last line, since its threads and timers may import too."""
        path, argv = sys.path[:], sys.argv
        self._project = [entry for entry in path if not is_installed(str(entry))]
        self._mount(Path())
        sys.meta_path.insert(0, self)
        try:
            yield
        finally:
            sys.meta_path.remove(self)
            sys.path[:], sys.argv = path, argv
            for name in self._loaded:
                sys.modules.pop(name, None)
            sys.modules.update(self._hidden)

    def _mount(self, root: Path) -> None:
        flash = self._board.flash
        flash.folders = [folder.absolute() for folder in (root, root / "lib", *self._libraries)]
        sys.path[:] = [entry for entry in sys.path if entry not in self._added]
        self._folders = list(map(str, flash.folders))
        self._added = [folder for folder in self._folders if folder not in sys.path]
        sys.path.extend(self._added)
        for folder in self._folders:
            sys.path_importer_cache.pop(folder, None)  # a test may just have written its files
