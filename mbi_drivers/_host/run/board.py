"""The board that a program finds itself on: its clock, its pins, and how it starts and ends."""

import threading
from collections.abc import Callable, Hashable, Iterable
from contextlib import ExitStack
from itertools import groupby
from typing import Any, NoReturn

from ...sim import Bench
from .console import Console
from .flash import Flash
from .inputs import Inputs
from .models import Model
from .runner import Runner
from .threads import Threads

__tracebackhide__ = True
# What one turn of a `while` loop costs. With none, `while True: pass` would freeze the clock.
_STEP_NS = 20_000
# A `for` loop usually draws a frame, so it costs nothing until it seems to be endless.
_FREE_TURNS = 20_000
_SLICE_NS = 50_000_000
# How long a busy thread may keep the others waiting.
_TURN_NS = 1_000_000


class PowerOff(BaseException):
    """Ends the program. Not an Exception, so that the program's own handlers let it by."""


class Reset(BaseException):
    """Ends the program as the board's own reset does."""


class WatchdogReset(RuntimeError):
    """What a test gets when the program did not feed its watchdog."""


class VirtualBoard:
    """A bench that poses as one model of board, under one firmware.

    Its time passes in a thread of its own, which pauses when the time given to run_for() is up.
    """

    running: "VirtualBoard | None" = None

    def __init__(self, model: Model, firmware: str) -> None:
        self.bench = Bench()
        self.model = model
        self.firmware = firmware
        self.flash = Flash(read_only=lambda: self.firmware == "circuitpython")
        self.inputs = Inputs(self.bench, self.tell, self.fail)
        self.console = Console(self)
        self.threads = Threads()
        self.timers: list[Any] = []  # the program's own, while they run
        self.program: Callable[[], object] | None = None  # until its last line has run
        self.notes: list[str] = []
        # What advice calls each choice. The command puts its own options here.
        self.options = {"board": "Board(model)", "firmware": "firmware=", "lib": "lib="}
        self.at_reset = ExitStack()
        self.at_power_off = ExitStack()
        self._runner = Runner(self._live)
        self._caller = threading.get_ident()
        self._pause_ns = self._turn_ends_ns = 0.0
        self._free_turns = _FREE_TURNS
        self._ending: PowerOff | Reset | None = None
        self._failure: Exception | None = None

    def __enter__(self) -> "VirtualBoard":
        if VirtualBoard.running:
            raise RuntimeError("another Board is in use: leave its `with` block first")
        VirtualBoard.running = self
        self._caller = threading.get_ident()
        return self

    def __exit__(self, *exception: object) -> None:
        VirtualBoard.running = None

    def power_off(self) -> None:
        """End the program. Its `finally` and `with` blocks run, and may raise."""
        self._ending = PowerOff()
        with self.at_power_off:
            try:
                self._runner.stop()
            finally:
                self.threads.stop()

    def tell(self, sentence: str) -> None:
        """Say, once, where the program meets what only a real board has or does."""
        if sentence not in self.notes:
            self.notes.append(sentence)
            print(f"note: {sentence}")

    def fail(self, error: Exception) -> None:
        """Pause at the next wait, and raise `error` in the test, out of the program's reach."""
        self._failure = self._failure or error
        self._pause_ns = min(self._pause_ns, self.bench.now_ns)

    def run_for(self, ns: float) -> None:
        """For the test: let time pass. Raises the exception that ended the program."""
        if not self._failure:
            self._pause_ns = self.bench.now_ns + ns
            self._runner.resume()
        failure, self._failure = self._failure, None
        if failure:
            raise failure

    def sleep(self, seconds: float) -> None:
        if seconds < 0:
            raise ValueError("seconds must be >= 0")
        self.sleep_until(self.bench.now_ns + seconds * 1e9)

    def sleep_until(self, wake_ns: float) -> None:
        """Every wait of the program comes here, so the board never pauses inside a frame."""
        self._free_turns = _FREE_TURNS
        if threading.get_ident() == self._caller and not self._ending:
            # The test has called board code itself.
            self._turn_ends_ns = wake_ns + _TURN_NS
            self.run_for(wake_ns - self.bench.now_ns)
            return
        # In slices, so that a thread that a timer starts can cut into a long sleep.
        while True:
            if self.threads.others and not self.bench._in_timer:
                self.threads.give_way(wake_ns)
                self._turn_ends_ns = wake_ns + _TURN_NS
            self._run_until(min(wake_ns, self.bench.now_ns + _SLICE_NS))
            if wake_ns - self.bench.now_ns < 1:
                return

    def step(self) -> None:
        """One turn of a `while` loop."""
        bench = self.bench
        wake_ns = bench.now_ns + _STEP_NS
        self._free_turns = _FREE_TURNS
        if wake_ns < self._pause_ns and not (self.threads.others or self._ending):
            if bench._timers or wake_ns >= bench._next_alarm_ns:
                self._run_until(wake_ns)
            else:
                bench.now_ns = wake_ns
        elif wake_ns > self._turn_ends_ns:
            self.sleep_until(wake_ns)
        elif threading.get_ident() != self._caller:
            self._run_until(wake_ns)
        elif any(timer._due_ns <= wake_ns for timer in bench._timers):
            self.sleep_until(wake_ns)
        else:  # a change of thread for each turn would be slow
            bench._advance(wake_ns)

    def turn(self) -> bool:
        """One turn of a `for` loop or a comprehension. True, so that it can be its condition."""
        self._free_turns -= 1
        if self._free_turns < 0 or self._ending:
            self.step()
            self._free_turns = 0
        return True

    def _run_until(self, wake_ns: float) -> None:
        bench = self.bench
        while True:
            if self._ending:
                raise self._ending.with_traceback(None)
            # It stops at each change of an input, so that the pin's handler is called on time.
            until_ns = min(wake_ns, self._pause_ns, self.inputs.next_ns)
            bench._run_until(until_ns)
            if until_ns >= self._pause_ns:
                self._runner.pause()
            if until_ns >= wake_ns and not self._ending:
                return

    def _live(self) -> None:
        """The board's thread: it runs each program that it is given, and idles in between."""
        while not isinstance(self._ending, PowerOff):
            try:
                if self.program:
                    try:
                        self.program()
                    finally:
                        self.program = None
                else:
                    self.sleep_until(self._pause_ns)
            except PowerOff:
                pass
            except Reset:
                self.release_pins()
            except BaseException as failure:
                self.stop_program()
                self._runner.pause(failure)

    def reset(self, sentence: str, failed: bool = False) -> NoReturn:
        self.tell(sentence)
        if failed:
            self._failure = WatchdogReset(sentence)
        self._ending = self._ending or Reset()
        raise self._ending

    def stop_program(self) -> None:
        """End the program's threads and timers. A driver's scan goes on."""
        self.threads.stop()
        while self.timers:
            self.timers.pop().deinit()

    def release_pins(self) -> None:
        """As a reset does. Each net goes where its chips pull it, which for /OE is dark."""
        self.stop_program()
        if isinstance(self._ending, Reset):
            self._ending = None
        self.bench._timers.clear()
        self.at_reset.close()
        # Those that pull high come first, so that nothing shows while the rest settle.
        for net in sorted(self.bench._nets.values(), key=lambda net: net.pull != 1):
            self.bench._spend(1000)
            if net.pwm:
                net.pwm.deinit()
            net.is_output = False
            net.release()

    def advice(self, choice: str) -> str:
        """How to choose another "board" or "firmware"."""
        return f"{self.options[choice]} chooses another {choice}"

    def gpio(self, number: object, complaint: str = "invalid pin") -> int:
        if not isinstance(number, int) or number not in self.model.gpios:
            raise ValueError(
                f"{complaint}: {self.model.board_id} has no pin {number!r}; {self.advice('board')}"
            )
        return number

    def check_output(self, gpio: Hashable) -> None:
        model = self.model
        if gpio in model.input_only:
            raise ValueError(f"pin can only be input: GPIO {listed(model.input_only)} cannot drive")
        if gpio in model.flash_pins:
            self.tell(f"GPIO {listed(model.flash_pins)} carry the flash, and crash a board.")


def listed(numbers: Iterable[int]) -> str:
    """Such as "2, 4, 12-15"."""
    groups = groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0])
    runs = [[number for _, number in group] for _, group in groups]
    return ", ".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)


def net_of(pin: Any) -> Hashable:
    """The net behind a GPIO number, a board pin, a machine.Pin or a DigitalInOut."""
    if pin is None or isinstance(pin, int):
        return pin
    name: Hashable = pin._net.name if hasattr(pin, "_net") else pin.id
    return name


def running_board() -> VirtualBoard:
    if VirtualBoard.running is None:
        raise ImportError("the stand-ins work only under `mbi-drivers run`, or inside a Board")
    return VirtualBoard.running
