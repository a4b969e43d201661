"""`mbi-drivers run`: a board program, unchanged, on virtual chips."""

import argparse
import math
import re
import signal
import sys
import traceback
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from typing import Any

from ... import testing
from ...sim import Violation
from .. import CommandError
from ..view import seconds_argument
from ..view.camera import FRAME_MS
from ..view.drawing import draw
from ..view.gif import GifRecorder
from ..view.picture import Frame, has_light
from ..view.terminal import LiveView, PlainView, open_view, printable
from .absent import NotSimulated
from .board import WatchdogReset
from .console import PipedConsole
from .imports import STUBS_FOLDER
from .models import FIRMWARES, MODELS
from .program import imported_names
from .vcd import VcdRecorder

_FRAME_S = FRAME_MS / 1000
_OUTPUTS = ("gif", "png", "vcd")
# A picture gets the format that its name ends in.
_FORMATS = {"gif": ("GIF", "PNG", "WEBP"), "png": ("PNG", "GIF", "BMP", "WEBP")}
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
        choices=FIRMWARES,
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
    parser.add_argument(
        "--press",
        type=_press_argument,
        action="append",
        default=[],
        metavar="PIN@SECONDS",
        help="press a button on that GPIO at that time, for 0.1 s; 15@2+1.5 holds it for 1.5 s",
    )
    parser.add_argument("--png", type=Path, metavar="FILE", help="save the last picture")
    parser.add_argument(
        "--gif", type=Path, metavar="FILE", help="save what was lit, as an animation"
    )
    parser.add_argument("--vcd", type=Path, metavar="FILE", help="save the pins, for PulseView")


def _press_argument(text: str) -> tuple[int, float, float]:
    number = r"(\d+\.?\d*|\.\d+)"
    found = re.fullmatch(rf"(?:GP|GPIO|IO|D)?(\d+)@{number}(?:\+{number})?", text, re.IGNORECASE)
    if not found:
        raise argparse.ArgumentTypeError(f"must be a GPIO and a time, as in 15@0.5, not {text!r}")
    return int(found[1]), float(found[2]), float(found[3] or 0.1)


def main(arguments: argparse.Namespace) -> int:
    try:
        return _Run(arguments).main()
    except CommandError as error:
        raise CommandError(printable(str(error))) from None


class _Run:
    def __init__(self, arguments: argparse.Namespace) -> None:
        _check(arguments)
        self._arguments = arguments
        self._view = open_view(sys.stdout)
        saves = arguments.gif or arguments.vcd or arguments.png
        watching = isinstance(self._view, LiveView) and not saves
        self._seconds = arguments.seconds or (math.inf if watching else _DEFAULT_SECONDS)
        try:
            board = testing.Board(arguments.board, firmware=arguments.firmware, lib=arguments.lib)
        except ValueError as error:
            raise CommandError(str(error))
        self._board, virtual = board, board._board
        virtual.options = {name: f"--{name}" for name in virtual.options}
        virtual.console = self._console = PipedConsole(virtual, board._wiring.frames_shown)
        virtual.bench.on_violation = self._report
        self._violations: Counter[str] = Counter()
        self._saw_light = self._interrupted = False
        self._last_frame: Frame = ()
        self._gif = GifRecorder() if arguments.gif else None
        self._vcd = VcdRecorder(virtual.bench) if arguments.vcd else None
        board._camera.screens.append(self._show)

    def main(self) -> int:
        view: Any = self._view
        with closing(view), redirect_stdout(view), redirect_stderr(PlainView(sys.stderr)):  # type: ignore[type-var]
            failure = self._outcome()
        # Only now, or the view's last picture would be drawn over it.
        sys.stdout.flush()
        sys.stderr.write(printable(failure or ""))
        failed = failure is not None
        if not failed and not self._board.chips:
            print("The program built no driver, so there was nothing to show.")
        elif not failed and not self._saw_light:
            print("No LED was seen lit.")
        if self._violations:
            counts = ", ".join(f"{count} {name}" for name, count in self._violations.items())
            print(f"Violations: {counts}.")
        self._save(failed)
        if failed or self._violations:
            return 1
        print("No violations.")
        return 0

    def _outcome(self) -> str | None:
        """None if all went well. Else what is still to be said of it."""
        try:
            with self._board, _on_ctrl_c(self._interrupt), suppress(KeyboardInterrupt):
                self._play()
        except (NotSimulated, WatchdogReset):
            return ""  # a note has said it
        except SystemExit as exit:
            return f"The program exited with {exit.code!r}.\n" if exit.code else None
        except (BrokenPipeError, CommandError):
            raise
        except Exception as error:
            return _traceback(error)
        return None

    def _play(self) -> None:
        board, quiet_s = self._board, 0.0
        for pin, at, seconds in self._arguments.press:
            if at >= self._seconds:
                raise CommandError(f"--press {pin}@{at:g} is too late: give more --seconds")
            try:
                board.press(pin, at=at, seconds=seconds)
            except ValueError as error:
                raise CommandError(f"--press: {error}")
            quiet_s = max(quiet_s, at + seconds)
        try:
            board.run(self._arguments.script, 0)
            self._sleep_while(lambda: board.running or board.now < quiet_s)
        except (NotSimulated, WatchdogReset):
            self._take_last_picture()
            raise
        self._take_last_picture()
        for pin in sorted(board._board.inputs.never_driven, key=str):
            board._board.tell(f"GPIO {pin} has a handler: --press {pin}@0.5 would call it.")

    def _take_last_picture(self) -> None:
        """The chips stay as they were left, so wait for a whole picture of that."""
        end_s = self._board.now + 2 * _FRAME_S
        self._sleep_while(lambda: self._board.now < end_s - 1e-9, end_s)

    def _sleep_while(self, condition: Callable[[], bool], end_s: float = math.inf) -> None:
        board, end_s = self._board, min(end_s, self._seconds)
        while condition() and not self._interrupted and end_s - board.now > 1e-9:
            board.sleep(min(_FRAME_S - board.now % _FRAME_S + 1e-9, end_s - board.now))

    def _interrupt(self) -> None:
        self._interrupted = True

    def _show(self, frame: Frame, seconds: float) -> None:
        self._last_frame = frame
        self._saw_light = self._saw_light or has_light(frame)
        if self._console.has_data and isinstance(self._view, PlainView):
            self._view.hurry()
        self._view.show(frame, seconds)
        if self._gif:
            self._gif.show(frame, seconds)

    def _report(self, violation: Violation) -> None:
        self._violations[violation.name] += 1
        if self._violations[violation.name] <= _SHOWN_OF_EACH_VIOLATION:
            self._view.write(f"violation: {violation}\n")

    def _save(self, failed: bool) -> None:
        arguments, unwritten = self._arguments, []
        try:
            if self._vcd:
                self._vcd.save(arguments.vcd, self._board._wiring.names)
            if self._gif and not self._gif.save(arguments.gif, _format(arguments.gif) or "GIF"):
                unwritten.append(str(arguments.gif))
            if arguments.png and self._last_frame:
                draw(self._last_frame).save(arguments.png, _format(arguments.png) or "PNG")
            elif arguments.png:
                unwritten.append(str(arguments.png))
        except OSError as error:
            raise CommandError(f"cannot save: {error}")
        if unwritten and not failed:
            raise CommandError(f"no LEDs were seen, so {' or '.join(unwritten)} was not written")


def _format(path: Path) -> str:
    return path.suffix[1:].upper()


def _check(arguments: argparse.Namespace) -> None:
    for kind in _OUTPUTS:
        if not (output := getattr(arguments, kind)):
            continue
        if output.is_dir() or not output.parent.is_dir():
            raise CommandError(f"cannot write {output}: name a file in a folder that exists")
        if output.resolve() == arguments.script.resolve():
            raise CommandError(f"{output} is the script: save under another name")
        if kind != "vcd" and output.suffix and _format(output) not in _FORMATS[kind]:
            endings = ", ".join(f".{each.lower()}" for each in _FORMATS[kind])
            raise CommandError(f"--{kind} cannot write {output}: end its name in one of {endings}")
        if kind == "vcd" and _format(output) in ("SR", "CSV", *_FORMATS["png"]):
            raise CommandError(f"--vcd writes only that format, not {output}: end its name in .vcd")
    outputs = [getattr(arguments, kind).resolve() for kind in _OUTPUTS if getattr(arguments, kind)]
    if len(set(outputs)) < len(outputs):
        raise CommandError("--gif, --png and --vcd must each have a file of their own")
    try:
        imported_names(arguments.script)
    except OSError as error:
        raise CommandError(f"cannot read {arguments.script}: {error.strerror}")
    except (SyntaxError, ValueError) as error:
        raise CommandError(f"{arguments.script} is not a Python program: {error}")


@contextmanager
def _on_ctrl_c(stop: Callable[[], None]) -> Iterator[None]:
    """The first Ctrl-C calls `stop`. A second ends the program wherever it is."""

    def first(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        stop()

    before = signal.signal(signal.SIGINT, first)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


def _traceback(error: Exception) -> str:
    """As the board would print it: with none of this command's own frames."""
    report: Any = traceback.TracebackException.from_exception(error)
    ours = (str(Path(__file__).parent), str(STUBS_FOLDER), testing.__file__, "<frozen")
    report.stack[:] = [frame for frame in report.stack if not frame.filename.startswith(ours)]
    return "".join(report.format(chain=False))
