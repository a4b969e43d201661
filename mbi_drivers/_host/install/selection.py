"""Chooses the files for an install of only some names, such as `install MBI5025 BitBang`."""

import difflib
from collections.abc import Collection, Iterable

from .. import CommandError
from .files import CIRCUITPYTHON, MICROPYTHON, PACKAGE, board_files, module_of
from .imports import imports_of, public_homes


def checked_names(typed: Iterable[str]) -> list[str]:
    """The public names that were typed, in any mix of upper and lower case."""
    known = {name.lower(): name for name in public_homes()}
    names = []
    for word in typed:
        if word.lower() not in known:
            close = difflib.get_close_matches(word.lower(), known, n=1)
            guess = f" Did you mean {known[close[0]]}?" if close else ""
            raise CommandError(
                f"there is no {word!r} to install.{guess} The names are {', '.join(known.values())}"
            )
        names.append(known[word.lower()])
    return names


def files_for(
    names: Iterable[str], firmware: str, processor: str | None = None, installed: Iterable[str] = ()
) -> dict[str, bytes]:
    """The files that these public names and the `installed` modules can import on this board."""
    files = _with_own_port(firmware, processor)
    paths = {module_of(path): path for path in files}
    waiting = [*(public_homes()[name] for name in names), *installed]
    needed = set()
    while waiting:
        module = waiting.pop()
        if module in paths and module not in needed:
            needed.add(module)
            path = paths[module]
            waiting += imports_of(module, files[path], path.endswith("/__init__.py"))
            waiting.append(module.rpartition(".")[0])  # the folder that holds it
    return {path: data for path, data in files.items() if module_of(path) in needed}


def can_add_to(installed: Collection[str], firmware: str) -> bool:
    """Whether a board with these modules can keep what it has in an install of some names.

    If not, it needs everything. Either it had everything, or its files do not tell which names
    it had: they are another version's, or an upgrade stopped before it wrote `__init__`.
    """
    if installed and PACKAGE.name not in installed:
        return False
    return set(installed) <= set(map(module_of, _with_own_port(firmware, None)))


def names_in(files: Iterable[str]) -> list[str]:
    """The public names that a program can import from these files."""
    modules = set(map(module_of, files))
    return [name for name, home in public_homes().items() if home in modules]


def names_from(folder: str) -> list[str]:
    """The public names whose modules are in this folder of the package, such as "_sinks"."""
    return [name for name, home in public_homes().items() if home.split(".")[1] == folder]


def _with_own_port(firmware: str, processor: str | None) -> dict[str, bytes]:
    other = CIRCUITPYTHON if firmware == MICROPYTHON else MICROPYTHON
    files = board_files(firmware, processor)
    return {path: data for path, data in files.items() if f"/_ports/{other}/" not in path}
