"""Picks the boards and the rows, and prints the table."""

import argparse
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from rigs.emulator import BoardError, Unavailable, targets

from mbi_drivers._host import CommandError
from mbi_drivers._host.install.board import Board
from mbi_drivers._host.install.compiler import CompileError

from . import calls, decoding, virtual_board
from .boards import EmulatedBoard, RealBoard, Skipped
from .rows import ROWS

ON_THIS_COMPUTER = decoding, virtual_board
NAMES = list(dict.fromkeys(name for rows in ROWS.values() for name in rows))
NAMES += [row.NAME for row in ON_THIS_COMPUTER]


def parse(argv):
    parser = argparse.ArgumentParser(
        prog="python3 dev.py bench",
        description="Measure the drivers against their targets, on emulated boards or a real one.",
        epilog="The emulators run each file that the variables in docs/checked.md name.",
    )
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"only these of: {', '.join(NAMES)}")
    where = parser.add_mutually_exclusive_group()
    where.add_argument(
        "--firmware", choices=ROWS, help="emulate only this: a Pico's firmware, or another board"
    )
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


def measure(board, name):
    """The lines of one row, and whether it ran without an error."""
    lines = []
    try:
        board.restart()
        for figure in ROWS[board.kind][name](board):
            lines.append(str(figure))
    except Skipped as reason:
        lines.append(f"skipped: {reason}")
    except (BoardError, TimeoutError) as error:
        return lines + f"FAILED: {error}".splitlines(), False
    return lines, True


def measure_emulated(target, peers, name):
    return measure(EmulatedBoard(target, peers), name)


def report(board, wanted, measure_all):
    """Print the rows as they come; returns whether all ran without an error."""
    names = [name for name in ROWS[board.kind] if name in (wanted or NAMES)]
    print(f"\n{board.description}\n{'row':81}{'figure':>10}  target", flush=True)
    all_ran = True
    for name, (lines, ran) in zip(names, measure_all(names)):
        print("\n".join(f"{name:19}{line}".rstrip() for line in lines), flush=True)
        all_ran &= ran
    return all_ran


def on_real_board(arguments):
    with Board(arguments.port) as connection:
        board = RealBoard(connection, arguments.pins)
        return report(board, arguments.rows, partial(map, partial(measure, board)))


def on_emulator(arguments):
    results = []
    kinds = [arguments.firmware] if arguments.firmware else ROWS
    for target in targets(*kinds):
        if arguments.rows and not set(arguments.rows) & set(ROWS[target.kind]):
            continue
        try:
            board = EmulatedBoard(target, arguments.peers)
        except Unavailable as reason:
            print(f"{target} skipped: {reason}", file=sys.stderr)
            continue
        # Emulated time does not feel the computer's load, so rows can run side by side.
        with ProcessPoolExecutor(min(len(arguments.rows or NAMES), os.cpu_count() or 1)) as pool:
            job = partial(measure_emulated, target, arguments.peers)
            results.append(report(board, arguments.rows, partial(pool.map, job)))
    for row in ON_THIS_COMPUTER:
        if row.NAME in arguments.rows or results and not (arguments.rows or arguments.firmware):
            results.append(row.report())
    return bool(results) and all(results)


def main(argv=None):
    """Exits with 1 if no board ran, a row broke, or a call has no row. A missed target is fine."""
    arguments = parse(argv)
    if missing := calls.uncovered():
        message = "benchmark: these public calls need a line or a reason in calls.py:"
        print(message, ", ".join(missing), file=sys.stderr)
        return 1
    try:
        return 0 if (on_real_board if arguments.port else on_emulator)(arguments) else 1
    except (CommandError, CompileError, FileNotFoundError) as error:
        print(f"benchmark: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
