"""Picks the boards and the rows, and prints the table."""

import argparse
import sys
from contextlib import ExitStack
from pathlib import Path

from emulator import BoardError, Unavailable

from mbi_drivers._host import CommandError
from mbi_drivers._host.install.board import Board
from mbi_drivers._host.install.compiler import CompileError

from .boards import EmulatedBoard, RealBoard, Skipped
from .rows import ROWS

NAMES = list(dict.fromkeys(name for rows in ROWS.values() for name in rows))


def parse(argv):
    parser = argparse.ArgumentParser(
        prog="python3 dev.py bench",
        description="Measure the drivers against their targets, on an emulated Pico or on a board.",
        epilog="The emulator runs the files in MBI_MICROPYTHON_UF2 and MBI_CIRCUITPYTHON_UF2.",
    )
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"only these of: {', '.join(NAMES)}")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--firmware", choices=ROWS, help="emulate only this one")
    where.add_argument("--port", help="use the board on this serial port, as it is installed")
    parser.add_argument(
        "--pins",
        nargs=5,
        type=int,
        metavar=("CLK", "SDI", "LE", "OE", "ROW"),
        help="GPIOs to drive on that board; ROW is the first of four (default: 2 3 4 5 6)",
    )
    parser.add_argument(
        "--peers",
        type=Path,
        metavar="FOLDER",
        help="holds adafruit_tlc59711.py and adafruit_74hc595.py, for the emulator",
    )
    arguments = parser.parse_args(argv)
    if unknown := set(arguments.rows) - set(NAMES):
        parser.error(f"no row is called {min(unknown)}; choose from {', '.join(NAMES)}")
    if arguments.pins and not arguments.port:
        parser.error("--pins goes with --port")
    if arguments.peers and arguments.port:
        parser.error("a real board uses its own copy of the peers: install them with circup")
    if arguments.peers and not arguments.peers.is_dir():
        parser.error(f"--peers: {arguments.peers} is not a folder")
    return arguments


def report(board, names):
    """Print the rows; returns how many could not be measured for an error."""
    print(f"\n{board.description}\n{'row':12}{'':62}{'figure':>10}  {'target':12}")
    failures = 0
    for name, row in ROWS[board.firmware].items():
        if names and name not in names:
            continue
        try:
            board.restart()
            for figure in row(board):
                numbers = f"{figure.amount(figure.value):>10}  {figure.target:12}"
                line = f"{name:12}{figure.what:62}{numbers}{figure.verdict:8}{figure.detail}"
                print(line.rstrip(), flush=True)
        except Skipped as reason:
            print(f"{name:12}skipped: {reason}", flush=True)
        except (BoardError, TimeoutError) as error:
            print(f"{name:12}FAILED: {error}".strip().replace("\n", "\n" + " " * 12), flush=True)
            failures += 1
    return failures


def boards(arguments, stack):
    if arguments.port:
        yield RealBoard(stack.enter_context(Board(arguments.port)), arguments.pins)
        return
    for firmware in [arguments.firmware] if arguments.firmware else ROWS:
        try:
            yield EmulatedBoard(firmware, arguments.peers)
        except Unavailable as reason:
            print(f"{firmware} skipped: {reason}", file=sys.stderr)


def main(argv=None):
    """Exits with 1 if no board ran or a row broke. A missed target is a result, not an error."""
    arguments = parse(argv)
    try:
        with ExitStack() as stack:
            failures = [report(board, arguments.rows) for board in boards(arguments, stack)]
    except (CommandError, CompileError, FileNotFoundError) as error:
        print(f"benchmark: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return int(not failures or any(failures))
