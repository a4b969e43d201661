"""`mbi-drivers run`: a board program, unchanged, on virtual chips."""

import argparse
import importlib
import math
import signal
import sys
import traceback
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, contextmanager, redirect_stdout
from pathlib import Path
from typing import Any

from ...sim import Violation
from .. import CommandError
from ..view import seconds_argument
from ..view.camera import FRAME_MS, Camera
from ..view.gif import GifRecorder
from ..view.terminal import LiveView, open_view
from .absent import NotSimulated
from .board import MODELS, Board, Reset, TimeUp
from .imports import STUBS_FOLDER, stand_ins
from .program import Program, imported_names
from .vcd import VcdRecorder
from .wiring import Wiring

_DEFAULT_SECONDS = 5.0
_SHOWN_OF_EACH_VIOLATION = 3


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("script", type=Path, help="the program, as it would go on the board")
    parser.add_argument(
        "--seconds",
        type=seconds_argument,
        help="stop after so much virtual time "
        f"(default: at Ctrl-C when watching live, else {_DEFAULT_SECONDS:g})",
    )
    parser.add_argument(
        "--board", type=str.lower, choices=MODELS, default="pico", help="(default: pico)"
    )
    parser.add_argument(
        "--firmware",
        type=str.lower,
        choices=("micropython", "circuitpython", "blinka"),
        help="(default: circuitpython for a script that imports only its modules, "
        "blinka on a Raspberry Pi, else micropython)",
    )
    parser.add_argument(
        "--lib",
        type=Path,
        action="append",
        default=[],
        metavar="FOLDER",
        help="a folder of modules that the script imports, besides its own",
    )
    parser.add_argument("--gif", type=Path, metavar="FILE", help="save what was lit")
    parser.add_argument("--vcd", type=Path, metavar="FILE", help="save the pins, for PulseView")


def main(arguments: argparse.Namespace) -> int:
    _check(arguments)
    view = open_view(sys.stdout)
    watching = isinstance(view, LiveView) and not (arguments.gif or arguments.vcd)
    seconds = arguments.seconds or (math.inf if watching else _DEFAULT_SECONDS)
    board = Board(MODELS[arguments.board], _choose_firmware(arguments), seconds)
    bench = board.bench
    gif = arguments.gif and GifRecorder()
    vcd = arguments.vcd and VcdRecorder(bench)
    camera = Camera(bench, [view.show, gif.show] if gif else [view.show])
    violations: Counter[str] = Counter()

    def report(violation: Violation) -> None:
        violations[violation.name] += 1
        if violations[violation.name] <= _SHOWN_OF_EACH_VIOLATION:
            view.write(f"violation: {violation}\n")

    bench.on_violation = report
    program = Program(arguments.script, arguments.lib, board)
    with (
        closing(view),
        redirect_stdout(view),
        stand_ins(board),
        program.importable(),
        board,
        _ctrl_c(board),
    ):
        if board.model.has_pio:
            importlib.import_module(".pio", __package__).install()
        elif (board.model.chip, board.firmware) == ("ESP32", "micropython"):
            importlib.import_module(".i2s", __package__).install()
        wiring = Wiring(board, camera.subjects)
        failure = _run(program, board, camera)
    # Only now, or the view's last picture would be drawn over it.
    sys.stdout.flush()
    sys.stderr.write(failure or "")
    failed = failure is not None
    if not camera.subjects and not failed:
        print("The program built no driver, so there was nothing to show.")
    elif not camera.saw_light and not failed:
        print("No LED was seen lit.")
    counts = ", ".join(f"{count} {name}" for name, count in violations.items())
    print(f"Violations: {counts}." if violations else "No violations.")
    try:
        if vcd:
            vcd.save(arguments.vcd, wiring.names)
        if gif and not gif.save(arguments.gif) and not failed:
            raise CommandError(f"no LEDs were seen, so {arguments.gif} was not written")
    except OSError as error:
        raise CommandError(f"cannot save: {error}")
    return 1 if failed or violations else 0


def _check(arguments: argparse.Namespace) -> None:
    for folder in arguments.lib:
        if not folder.is_dir():
            raise CommandError(f"--lib {folder} is not a folder")
    for output in filter(None, (arguments.gif, arguments.vcd)):
        if output.is_dir() or not output.parent.is_dir():
            raise CommandError(f"cannot write {output}: name a file in a folder that exists")
        if output.resolve() == arguments.script.resolve():
            raise CommandError(f"{output} is the script: save under another name")


def _choose_firmware(arguments: argparse.Namespace) -> str:
    try:
        imported = imported_names(arguments.script.read_bytes())
    except OSError as error:
        raise CommandError(f"cannot read {arguments.script}: {error.strerror}")
    except (SyntaxError, ValueError) as error:
        raise CommandError(f"{arguments.script} is not a Python program: {error}")
    has_linux = MODELS[arguments.board].has_linux
    if arguments.firmware and (arguments.firmware == "blinka") != has_linux:
        raise CommandError("--firmware blinka and --board raspberry_pi go only with each other")
    if arguments.firmware or has_linux:
        return arguments.firmware or "blinka"
    circuitpython = imported & {"board", "busio", "digitalio", "microcontroller"}
    return "circuitpython" if circuitpython and "machine" not in imported else "micropython"


@contextmanager
def _ctrl_c(board: Board) -> Iterator[None]:
    """The first Ctrl-C ends the program between frames; a second, wherever it is."""

    def stop(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        board.stop_soon()

    before = signal.signal(signal.SIGINT, stop)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


def _run(program: Program, board: Board, camera: Camera) -> str | None:
    """None if all went well. Else what is still to be said of it."""
    board.at_time_up = camera.stop
    failure = None
    try:
        try:
            _run_to_rest(program, board)
        except Reset as reset:
            failure = "" if reset.args[0] else None
            board.release_pins()
        except NotSimulated:
            failure = ""
        # The chips stay as they were left: take a whole picture of that.
        board.stop_program()
        board.bench.sleep(2 * FRAME_MS / 1000)
    except (TimeUp, KeyboardInterrupt):
        pass
    except SystemExit as exit:
        return f"The program exited with {exit.code!r}.\n"
    except BrokenPipeError:
        raise
    except Exception as error:
        return _traceback(error)
    return failure


def _run_to_rest(program: Program, board: Board) -> None:
    try:
        program.run()
    except SystemExit as exit:
        if exit.code:
            raise
    if board.firmware == "circuitpython":
        # A chip pulls only its LE and /OE, so that is how a sink in use is known.
        if any(net.pull == 1 and net.driven for net in board.bench._nets.values()):
            board.tell(
                "when code.py ends, CircuitPython releases the pins and sinks go dark: "
                "end it with a loop to keep them lit."
            )
        board.release_pins()
    # MicroPython goes to its prompt, where threads and timers run on.
    while board.threads.others or board.timers:
        board.sleep(FRAME_MS / 1000)


def _traceback(error: Exception) -> str:
    """As the board would print it: with none of this command's own frames."""
    report: Any = traceback.TracebackException.from_exception(error)
    ours = (str(Path(__file__).parent), str(STUBS_FOLDER), "<frozen")
    report.stack[:] = [frame for frame in report.stack if not frame.filename.startswith(ours)]
    return "".join(report.format(chain=False))
