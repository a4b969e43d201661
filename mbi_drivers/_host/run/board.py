"""The board that a program finds itself on."""

from collections.abc import Callable, Hashable, Iterable
from contextlib import ExitStack
from itertools import groupby
from typing import Any, NoReturn

from ...sim import Bench
from .flash import Flash
from .models import MODELS as MODELS
from .models import Model
from .threads import Threads

# What one turn of a `while` loop costs. With none, `while True: pass` would freeze the clock.
_STEP_NS = 20_000
_SLICE_NS = 50_000_000
# How long a busy thread may keep the others waiting.
_TURN_NS = 1_000_000


class TimeUp(BaseException):
    """Ends the program. Not an Exception, so that the program's own handlers let it by."""


class Reset(BaseException):
    """Ends the program as the board's own reset does. Its argument: whether that is a failure."""


class Board:
    """A bench, posing as one model under one firmware for so many seconds."""

    running: "Board | None" = None

    def __init__(self, model: Model, firmware: str, seconds: float) -> None:
        self.bench = Bench()
        self.model = model
        self.firmware = firmware
        self.flash = Flash(read_only=firmware == "circuitpython")
        self.threads = Threads()
        self.timers: list[Any] = []  # the program's own, while they run
        self.at_reset = ExitStack()
        self.at_power_off = ExitStack()
        self.at_time_up: Callable[[], None] = lambda: None
        self.on_note: Callable[[str], object] = print
        self._told: set[str] = set()
        self._end_ns = seconds * 1e9 + 1
        self._turn_ends_ns = 0.0
        self._reset: Reset | None = None

    def __enter__(self) -> "Board":
        Board.running = self
        return self

    def __exit__(self, *exception: object) -> None:
        try:
            self.threads.stop()
            self.at_power_off.close()
        finally:
            Board.running = None

    def tell(self, sentence: str) -> None:
        """Say, once, where the program meets what only a real board has or does."""
        if sentence not in self._told:
            self._told.add(sentence)
            self.on_note(f"note: {sentence}")

    def sleep(self, seconds: float) -> None:
        """Every wait of the program's comes here, so time never runs out inside a frame."""
        if seconds < 0:
            raise ValueError("seconds must be >= 0")
        wake_ns = self.bench.now_ns + seconds * 1e9
        # In slices, so that stop_soon(), or a thread that a timer starts, cuts into a long sleep.
        while True:
            if self.threads.others and not self.bench._in_timer:
                self.threads.give_way(wake_ns)
                self._turn_ends_ns = wake_ns + _TURN_NS
            self._run_until(min(wake_ns, self.bench.now_ns + _SLICE_NS))
            if wake_ns - self.bench.now_ns < 1:
                return

    def step(self) -> None:
        wake_ns = self.bench.now_ns + _STEP_NS
        if self.threads.others and wake_ns > self._turn_ends_ns:
            self.sleep(_STEP_NS / 1e9)
        else:
            self._run_until(wake_ns)

    def _run_until(self, wake_ns: float) -> None:
        bench = self.bench
        if self._reset:
            raise self._reset
        bench._run_until(min(wake_ns, self._end_ns))
        if self._end_ns - bench.now_ns < 1:
            self.at_time_up()
            raise TimeUp

    def stop_soon(self) -> None:
        """End the program at its next wait."""
        self._end_ns = 0

    def reset(self, sentence: str, failed: bool = False) -> NoReturn:
        self.tell(sentence)
        self._reset = Reset(failed)
        raise self._reset

    def stop_program(self) -> None:
        """End the program's threads and timers. A driver's scan goes on."""
        self.threads.stop()
        while self.timers:
            self.timers.pop().deinit()

    def release_pins(self) -> None:
        """As a reset does. Each net goes where its chips pull it, which for /OE is dark."""
        self.stop_program()
        self._reset = None
        self.bench._timers.clear()
        self.at_reset.close()
        # Those that pull high come first, so that nothing shows while the rest settle.
        for net in sorted(self.bench._nets.values(), key=lambda net: net.pull != 1):
            self.bench._spend(1000)
            if net.pwm:
                net.pwm.deinit()
            net.is_output = False
            net.release()

    def gpio(self, number: object, complaint: str = "invalid pin") -> int:
        if not isinstance(number, int) or number not in self.model.gpios:
            raise ValueError(
                f"{complaint}: {self.model.board_id} has no pin {number!r}; "
                "--board chooses another board"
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


def running_board() -> Board:
    if Board.running is None:
        raise ImportError("the stand-ins work only under `mbi-drivers run`")
    return Board.running
