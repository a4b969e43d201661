"""`mbi-drivers install`: put the package on an attached board."""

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
from .files import CIRCUITPYTHON, PACKAGE, board_files, library_files
from .update import Target, update

_NO_SPACE = (errno.ENOSPC, errno.EDQUOT)
_READ_ONLY = (errno.EROFS, errno.EACCES, errno.EPERM)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", help="the board's serial port, such as /dev/ttyACM0 or COM3")
    parser.add_argument("--drive", type=Path, help="where the CIRCUITPY drive is mounted")
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--source", action="store_true", help="install .py files, to read or change")
    form.add_argument(
        "--mpy-cross", metavar="PROGRAM", help="the compiler to use; CircuitPython needs its own"
    )


def main(arguments: argparse.Namespace) -> int:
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

        files = _gather(target, board, arguments)
        try:
            update(target, files)
        except OSError as error:
            raise CommandError(_explain(error, target))

        if board is None and port is not None:
            try:
                board = stack.enter_context(Board(port))
            except CommandError as error:  # an editor often holds the port; the drive was enough
                print(f"mbi-drivers: {error}", file=sys.stderr)
        if board is not None:
            board.check_import()
        elif isinstance(target, Drive):
            target.check_nothing_shadows()
    checked = "it imports on the board" if board else "no REPL, so the import is unchecked"
    print(f"Installed mbi_drivers {__version__} in {target.lib}/{PACKAGE.name}; {checked}.")
    return 0


def _gather(target: Target, board: Board | None, arguments: argparse.Namespace) -> dict[str, bytes]:
    """The package in the form that the board takes, and the library for SPI if it lacks that."""
    files = board_files(target.firmware)
    # All but the smallest builds have it built in, which a drive cannot tell.
    if board and board.firmware == CIRCUITPYTHON and not board.has_module("adafruit_bus_device"):
        files |= library_files("adafruit_bus_device")
    if arguments.source:
        return files
    files, form = compile_for(files, target.firmware, (board or target).mpy, arguments.mpy_cross)
    print(f"Installing {form}")
    return files


def _explain(error: OSError, target: Target) -> str:
    if error.errno in _NO_SPACE:
        return "the board's disk filled up, and the package is incomplete: free space and run again"
    if error.errno in _READ_ONLY and isinstance(target, Board) and target.firmware == CIRCUITPYTHON:
        return "CircuitPython lets only USB write its files: mount CIRCUITPY and give --drive"
    if error.errno in _READ_ONLY:
        return f"{target.lib} is read-only: check that boot.py does not remount it, then replug"
    return f"writing to {target.lib} failed ({error}): check the cable and run again"
