"""A virtual board, for testing a whole board program on a desktop. See docs/testing.md."""

import math
import os
import sys
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from functools import partial
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

from ._host.run.board import VirtualBoard, listed
from ._host.run.imports import STUBS, drivers_swapped, stand_ins
from ._host.run.inputs import PRESSED
from ._host.run.models import FIRMWARES, MODELS
from ._host.run.modules import firmware_for
from ._host.run.program import Program, imported_names
from ._host.run.wiring import Wiring
from ._host.view.camera import FRAME_NS, Camera
from ._host.view.picture import Frame
from .sim import Violation

if TYPE_CHECKING:
    from PIL.Image import Image

__all__ = ["Board"]
__tracebackhide__ = True  # pytest then shows the program's own lines

_Path = str | os.PathLike[str]


class Board:
    """Inside its `with` block, board code runs on virtual chips and a virtual clock.

    `model` is "pico", "pico2", "esp32", "esp32s3", "esp32c3" or "raspberry_pi". `firmware` is
    "micropython", "circuitpython" or "blinka"; by default it follows the script's imports.
    `lib` names a folder, or several, with more of the program's modules.
    """

    def __init__(
        self,
        model: str = "pico",
        *,
        firmware: str | None = None,
        lib: _Path | Iterable[_Path] = (),
    ) -> None:
        kind = MODELS[_one_of("model", model, MODELS)]
        self._follows_script = firmware is None and not kind.has_linux
        if firmware is None:
            firmware = "blinka" if kind.has_linux else "micropython"
        firmware = _one_of("firmware", firmware, FIRMWARES)
        if (firmware == "blinka") != kind.has_linux:
            raise ValueError("the firmware blinka and the board raspberry_pi go only together")
        folders = [Path(each) for each in ([lib] if isinstance(lib, (str, os.PathLike)) else lib)]
        for folder in folders:
            if not folder.is_dir():
                raise ValueError(f"lib {folder} is not a folder")
        self._board = VirtualBoard(kind, firmware)
        self._camera = Camera(self._board.bench)
        self._wiring = Wiring(self._board, self._camera.subjects)
        self._program = Program(self._board, folders)
        self._cleanup, self._firmware_cleanup = ExitStack(), ExitStack()
        self._used = False

    def __enter__(self) -> "Board":
        if self._used:
            raise RuntimeError("this Board has been used: make a new one")
        with ExitStack() as cleanup:
            cleanup.enter_context(self._board)
            self._used = True
            cleanup.enter_context(self._program.importable())
            cleanup.push(self._firmware_cleanup)
            self._load_firmware()
            cleanup.callback(self._board.power_off)
            cleanup.callback(self._camera.stop)
            self._cleanup = cleanup.pop_all()
        return self

    def __exit__(self, *exception: object) -> None:
        self._cleanup.close()

    @property
    def chips(self) -> list[Any]:
        """What a Bench would give for each sink chain, Matrix, strip and Panel, in order built."""
        return self._wiring.chips

    @property
    def violations(self) -> list[Violation]:
        """Each breach of a datasheet so far. Clear the list to accept them."""
        return self._board.bench.violations

    @property
    def notes(self) -> list[str]:
        """Where the program met something that only a real board has."""
        return self._board.notes

    @property
    def now(self) -> float:
        """The virtual seconds since the board started."""
        return self._board.bench.now_ns / 1e9

    @property
    def running(self) -> bool:
        """Whether the program, or one of its threads or timers, has yet to end."""
        board = self._board
        return bool(board.program or board.threads.others or board.timers)

    def run(self, script: _Path, seconds: float = 1) -> ModuleType:
        """Start a program, and pause it after `seconds`. Returns its module, with its variables.

        A relative path counts from the current folder, or else from the calling file's folder.
        """
        self._check_idle()
        _number("seconds", seconds)
        path = Path(script)
        beside_caller = Path(sys._getframe(1).f_globals.get("__file__") or "").parent / path
        if not path.exists() and beside_caller.exists():
            path = beside_caller
        firmware = firmware_for(imported_names(path))
        in_use = self._program.has_started or self.chips
        if self._follows_script and firmware != self._board.firmware and not in_use:
            self._board.firmware = firmware
            self._load_firmware()
        main = self._program.prepare(path)
        self._board.program = partial(self._run_script, path, main)
        self.sleep(seconds)
        return main

    def start(self, function: Callable[..., object], *arguments: object) -> None:
        """Have the board call a function that may never return. It runs during sleep()."""
        self._check_idle()
        if not callable(function):
            raise TypeError(f"start() takes a function, not {function!r}; run() takes a file")
        self._board.program = partial(function, *arguments)

    def sleep(self, seconds: float) -> None:
        """Let the board run on. An exception in the program is raised here."""
        self._check_on()
        self._board.run_for(round(_number("seconds", seconds) * 1e9))

    def drive(self, pin: int, level: int | None, *, at: float | None = None) -> None:
        """Hold an input at 0 or 1, now or when `now` is `at`. None lets it go."""
        if level not in (0, 1, None):
            raise ValueError(f"level must be 0, 1 or None, not {level!r}")
        hold = partial(self._board.inputs.hold, self._gpio(pin), level and int(level))
        self._plan(at, hold)

    def press(self, pin: int, *, at: float | None = None, seconds: float = 0.1) -> None:
        """Press a button for `seconds`: it holds the input against its pull."""
        hold = partial(self._board.inputs.hold, self._gpio(pin))
        start = self.now if at is None else _number("at", at)
        end = start + _number("seconds", seconds)
        self._plan(at, partial(hold, PRESSED))
        self._board.inputs.plan(round(end * 1e9), partial(hold, None))

    def analog(self, pin: int, fraction: float, *, at: float | None = None) -> None:
        """Set what an ADC reads on that pin, from 0 to 1 of its full scale."""
        adc_pins, readings = self._board.model.adc_pins, self._board.inputs.analog
        if self._gpio(pin) not in adc_pins:
            raise ValueError(f"GPIO {pin} has no ADC; those that do: {listed(adc_pins) or 'none'}")
        self._plan(at, partial(readings.update, {pin: _number("fraction", fraction, 1)}))

    def send(self, data: bytes | str, *, at: float | None = None) -> None:
        """Send bytes over USB serial, for the program to read with `sys.stdin` or input()."""
        data = data.encode() if isinstance(data, str) else bytes(memoryview(data))
        self._board.console.is_wired = True
        self._plan(at, partial(self._board.console.arrived.extend, data))

    def level(self, pin: int) -> int | None:
        """A pin's level: 0 or 1, or None while it floats."""
        return self._board.bench.level(self._gpio(pin))

    def picture(self) -> "Image":
        """All the displays as they look now. A scanned one is averaged over a refresh."""
        from ._host.view.drawing import draw  # Pillow takes a while to import

        return draw(self._look())

    def _look(self) -> Frame:
        self._check_on()
        camera = self._camera
        if not camera.subjects:
            raise RuntimeError("no driver has been built, so there is nothing to picture")
        # A paused program's last picture stands. Otherwise the test may just have drawn one.
        if camera.has_scans and not (self._board.program and camera.has_seen_all):
            self._board.run_for(2 * FRAME_NS - self._board.bench.now_ns % FRAME_NS)
        return camera.look()

    def _load_firmware(self) -> None:
        board, cleanup = self._board, self._firmware_cleanup
        cleanup.close()
        cleanup.enter_context(stand_ins(board, self._program))
        if board.firmware == "micropython":
            import_module(f"{STUBS}.micropython.framebuf")._put_under_the_drivers()
        import_module("mbi_drivers._host.run.pin_loop").install()
        if board.model.has_pio:
            import_module("mbi_drivers._host.run.pio").install()
        elif (board.model.chip, board.firmware) == ("ESP32", "micropython"):
            import_module("mbi_drivers._host.run.i2s").install()
        self._wiring.watch_drivers()
        cleanup.enter_context(drivers_swapped())

    def _run_script(self, path: Path, main: ModuleType) -> None:
        board = self._board
        try:
            self._program.run(path, main)
        except SystemExit as exit:
            if exit.code:
                raise
        # MicroPython goes to its prompt, where pins hold and threads and timers run on.
        if board.firmware == "circuitpython":
            if self._wiring.drives_an_oe_pin():
                board.tell(
                    "when code.py ends, CircuitPython releases the pins and sinks go dark: "
                    "end it with a loop to keep them lit."
                )
            board.release_pins()

    def _plan(self, at: float | None, change: Callable[[], None]) -> None:
        self._check_on()
        now_ns = self._board.bench.now_ns
        at_ns = now_ns if at is None else round(_number("at", at) * 1e9)
        if at_ns < now_ns - 1:
            raise ValueError(f"at={at} has passed: the board has run for {self.now:g} s")
        self._board.inputs.plan(at_ns, change)
        if at is None:
            self.sleep(0)  # so that the pin's handler has run

    def _gpio(self, pin: int) -> int:
        model = self._board.model
        if type(pin) is not int or pin not in model.gpios:
            raise ValueError(f"pin must be a GPIO number, of {listed(model.gpios)}, not {pin!r}")
        return pin

    def _check_on(self) -> None:
        if VirtualBoard.running is not self._board:
            raise RuntimeError("use the Board inside its block: `with Board() as board:`")

    def _check_idle(self) -> None:
        self._check_on()
        if self._board.program:
            raise RuntimeError("a program is still running: sleep() lets it go on")


def _one_of(name: str, value: object, choices: Iterable[str]) -> str:
    if not isinstance(value, str) or value.lower() not in choices:
        raise ValueError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
    return value.lower()


def _number(name: str, value: float, most: float = math.inf) -> float:
    if isinstance(value, (int, float)) and math.isfinite(value) and 0 <= value <= most:
        return value
    allowed = "0 or more" if most == math.inf else f"from 0 to {most}"
    raise ValueError(f"{name} must be a number, {allowed}, not {value!r}")
