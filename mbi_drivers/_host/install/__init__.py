"""`mbi-drivers install`: put the package, or a part of it, on a board or into a folder."""

import argparse
import errno
import sys
from contextlib import ExitStack
from pathlib import Path

from ... import __version__
from .. import CommandError
from .board import Board
from .compiler import compile_for
from .discovery import choose
from .drive import Drive
from .files import (
    CIRCUITPYTHON,
    MICROPYTHON,
    PACKAGE,
    board_files,
    installed_modules,
    library_files,
)
from .folder import Folder
from .selection import can_add_to, checked_names, files_for, names_from, names_in
from .update import Survey, Target, update

_NO_SPACE = (errno.ENOSPC, errno.EDQUOT)
_READ_ONLY = (errno.EROFS, errno.EACCES, errno.EPERM)
_SPI_LIBRARY = "adafruit_bus_device"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "names",
        nargs="*",
        metavar="NAME",
        help="what your program imports, such as MBI5025 BitBang; with no names, everything",
    )
    parser.add_argument("--port", help="the board's serial port, such as /dev/ttyACM0 or COM3")
    parser.add_argument("--drive", type=Path, help="where the CIRCUITPY drive is mounted")
    parser.add_argument(
        "--to",
        type=Path,
        metavar="FOLDER",
        help="write into this folder, in place of a board's lib",
    )
    parser.add_argument(
        "--firmware",
        type=str.lower,
        choices=(MICROPYTHON, CIRCUITPYTHON),
        help="the firmware that the files in --to are for",
    )
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--source", action="store_true", help="install .py files, to read or change")
    form.add_argument(
        "--mpy-cross", metavar="PROGRAM", help="the compiler to use; CircuitPython needs its own"
    )


def main(arguments: argparse.Namespace) -> int:
    arguments.names = checked_names(arguments.names)
    if arguments.to is not None:
        _to_folder(arguments)
    elif arguments.firmware:
        raise CommandError("--firmware goes with --to FOLDER. A board reports its own firmware")
    else:
        _to_board(arguments)
    return 0


def _to_folder(arguments: argparse.Namespace) -> None:
    package = arguments.to / PACKAGE.name
    if arguments.port or arguments.drive:
        raise CommandError("--to writes to a folder, not to a board: leave out --port and --drive")
    if not arguments.firmware:
        raise CommandError(f"--to needs --firmware {MICROPYTHON} or --firmware {CIRCUITPYTHON}")
    # An install removes the desktop's files, which would ruin a checkout or a pip install.
    if (package / "_host").exists():
        raise CommandError(f"{package} is a computer's copy of the package: choose another folder")
    _install(Folder(arguments.to, arguments.firmware), None, arguments)
    print(f"Wrote mbi_drivers {__version__} to {package}. Copy that folder into the board's lib.")


def _to_board(arguments: argparse.Namespace) -> None:
    port, drive_path = arguments.port, arguments.drive
    if port is None and drive_path is None:
        port, drive_path = choose()
    with ExitStack() as stack:
        target: Drive | Board
        board: Board | None
        if drive_path is None:
            target = board = stack.enter_context(Board(port))
        else:
            target = Drive(drive_path)
            board = stack.enter_context(Board(port)) if arguments.port else None
            if board and board.firmware != CIRCUITPYTHON:
                raise CommandError(f"{port} runs MicroPython: {drive_path} is another board's")
        print(f"Found {target.description}")

        names = _install(target, board, arguments)

        if board is None and port is not None:
            try:
                board = stack.enter_context(Board(port))
            except CommandError as error:  # an editor often holds the port; the drive was enough
                print(f"mbi-drivers: {error}", file=sys.stderr)
        if board is not None:
            board.check_import(names)
        elif isinstance(target, Drive):
            target.check_nothing_shadows()
    checked = "it imports on the board" if board else "no REPL, so the import is unchecked"
    print(f"Installed mbi_drivers {__version__} in {target.lib}/{PACKAGE.name}; {checked}.")


def _install(target: Target, board: Board | None, arguments: argparse.Namespace) -> list[str]:
    """Write the files. Returns the public names that the target then has."""
    try:
        found = target.survey()
        files = _choose_files(arguments.names, target, found)
        names = names_in(files)
        if board and _lacks_spi_library(board, files):
            files |= library_files(_SPI_LIBRARY)
        if not arguments.source:
            mpy = (board or target).mpy
            files, form = compile_for(files, target.firmware, mpy, arguments.mpy_cross)
            print(f"Installing {form}")
        update(target, found, files)
    except OSError as error:
        raise CommandError(_explain(error, target))
    if arguments.names:
        _report(names)
    return names


def _choose_files(names: list[str], target: Target, found: Survey) -> dict[str, bytes]:
    if names:
        installed = installed_modules(found.files)
        if can_add_to(installed, target.firmware):
            return files_for(names, target.firmware, target.processor, installed)
        print(
            f"{target.lib}/{PACKAGE.name} holds the whole package or another version of it, so "
            "everything goes on. For a small install, delete that folder first."
        )
    return board_files(target.firmware, target.processor)


def _lacks_spi_library(board: Board, files: dict[str, bytes]) -> bool:
    """All but the smallest builds of CircuitPython have it built in. Only the REPL can tell."""
    needed = any(_SPI_LIBRARY.encode() in source for source in files.values())
    return board.firmware == CIRCUITPYTHON and needed and not board.has_module(_SPI_LIBRARY)


def _report(names: list[str]) -> None:
    print(f"A program can now import {', '.join(names)}.")
    chips = [name for name in names_from("_sinks") + names_from("_strip") if name in names]
    transports = names_from("_transports")
    if chips and not set(transports) & set(names):
        print(
            f"A chip also needs a transport: one of {', '.join(transports)}. Add yours, as in "
            "`mbi-drivers install BitBang`. A bare SPI object needs SPIBus."
        )


def _explain(error: OSError, target: Target) -> str:
    if type(target) is Folder:
        return f"cannot write to {target.lib}: {error}"
    if error.errno in _NO_SPACE:
        return "the board's disk filled up, and the package is incomplete: free space and run again"
    if error.errno in _READ_ONLY and isinstance(target, Board) and target.firmware == CIRCUITPYTHON:
        return "CircuitPython lets only USB write its files: mount CIRCUITPY and give --drive"
    if error.errno in _READ_ONLY:
        return f"{target.lib} is read-only: check that boot.py does not remount it, then replug"
    return f"writing to {target.lib} failed ({error}): check the cable and run again"
