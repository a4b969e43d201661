"""Reads a board module's source to find which modules of the package it can import.

Module names are written in full here, such as "mbi_drivers._transports.spi".
"""

import ast
from collections.abc import Iterator
from importlib.util import resolve_name
from pathlib import Path

import mbi_drivers

PACKAGE = Path(mbi_drivers.__file__).resolve().parent
_ROOT = mbi_drivers.__name__
_PORTS = (f"{_ROOT}._ports.micropython", f"{_ROOT}._ports.circuitpython")
_FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda)


def public_homes() -> dict[str, str]:
    """For each name that a board program can import from the package, the module that holds it."""
    homes = {name: mbi_drivers._home(name) for name in mbi_drivers.__all__}
    homes["electrical"] = "electrical"
    return {name: f"{_ROOT}.{home}" for name, home in homes.items()}


def imports_of(module_name: str, source: bytes, is_package: bool) -> set[str]:
    """The modules of the package that this one can import, on any firmware and at any time.

    That covers import statements, `_load("x")`, `_load_viper("x")` and `port_of(pin).part`.
    The folders above an imported module are not listed. Two kinds of import do not count:

    - one under `if False:`, which is for type checkers;
    - a public name that a function takes from the package's root, such as `from .. import SPIBus`.
      Only some programs need it, and their owners install it by name.

    Raises ValueError for an import whose target cannot be read from the source.
    """
    folder = module_name if is_package else module_name.rpartition(".")[0]
    found: set[str] = set()
    for node, parent, in_function in _running_nodes(ast.parse(source), False):
        if isinstance(node, ast.Import):
            found.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            found.update(_imported_from(node, folder, in_function))
        elif isinstance(node, ast.Call) and module_name != _ROOT:  # the root loads what users name
            try:
                found.update(_loaded_by(node, parent))
            except ValueError as error:
                if module_name not in _PORTS:  # a port loads the parts that its callers name
                    raise ValueError(f"{module_name}, line {node.lineno}: {error}")
    return {name for name in found if name.partition(".")[0] == _ROOT} - {module_name}


def _running_nodes(parent: ast.AST, in_function: bool) -> Iterator[tuple[ast.AST, ast.AST, bool]]:
    """Each node that can run, with its parent, and whether it is inside a function."""
    children = list(ast.iter_child_nodes(parent))
    if isinstance(parent, ast.If) and ast.unparse(parent.test) == "False":
        children = list(parent.orelse)
    for node in children:
        yield node, parent, in_function
        yield from _running_nodes(node, in_function or isinstance(node, _FUNCTIONS))


def _imported_from(node: ast.ImportFrom, folder: str, in_function: bool) -> Iterator[str]:
    origin = resolve_name("." * node.level + (node.module or ""), folder)
    yield origin
    for alias in node.names:
        if _exists(f"{origin}.{alias.name}"):
            yield f"{origin}.{alias.name}"
        elif origin == _ROOT and not in_function and alias.name in public_homes():
            yield public_homes()[alias.name]


def _loaded_by(call: ast.Call, parent: ast.AST) -> list[str]:
    function = ast.unparse(call.func)
    if function in ("_load", "_load_viper"):
        return [f"{_ROOT}.{name}" for name in _literals(call.args[0])]
    if function == "__import__" and isinstance(call.args[0], ast.Constant):
        return _literals(call.args[0])
    if function == "port_of":
        if not isinstance(parent, ast.Attribute):
            raise ValueError("write port_of(pin).part, so that the installer can see the part")
        return [f"{port}.{parent.attr}" for port in _PORTS if _exists(f"{port}.{parent.attr}")]
    return []


def _literals(node: ast.expr) -> list[str]:
    if isinstance(node, ast.IfExp):
        return _literals(node.body) + _literals(node.orelse)
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        return [node.value]
    raise ValueError("give the module's name as a literal, so that the installer can see it")


def _exists(module_name: str) -> bool:
    root, *folders, name = module_name.split(".")
    folder = PACKAGE.joinpath(*folders)
    # Compared as text, since on Windows and macOS the class Panel would match a file panel.py.
    files = [*folder.glob("*.py"), *(path.parent for path in folder.glob("*/__init__.py"))]
    return root == _ROOT and name in {path.stem for path in files}
