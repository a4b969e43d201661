"""CircuitPython and Blinka, and mocks in the shapes of `digitalio` and `busio`.

Pins, time and interrupts are here. Each other part is a file that loads on first use.

CircuitPython can raise Ctrl-C after a call like `x.f()`, before its result is stored, but not after
one like `f()`. So a call that claims or frees hardware is a plain one, in the statement that
records it.
"""

import sys

from ... import _load
from .. import is_digital_in_out, on_a_board, sleep_us, ticks_diff, ticks_us

if False:
    from ..._contracts import Bytes, Given, Module, Native, Pin, Write

if sys.implementation.name == "circuitpython" and sys.implementation.version < (9,):
    raise RuntimeError("mbi_drivers needs CircuitPython 9.0 or later: update the firmware")

# The board pin of each DigitalInOut that had to give its pin to PIO.
HANDED_OVER: "dict[Pin, Pin]" = {}

scanning = None  # there are no timers and no native code, so the program calls refresh()


class _Clock:
    def __init__(self) -> None:
        self.sleep_us, self.ticks_us, self.ticks_diff = sleep_us, ticks_us, ticks_diff
        # CircuitPython's time.sleep() rounds to milliseconds, so a short sleep would vanish.
        if sys.implementation.name == "circuitpython":
            self.sleep_us = __import__("microcontroller").delay_us


clock = _Clock()


def __getattr__(part: str) -> "Module":
    if part[0] == "_":  # inspect and doctest look for such names
        raise AttributeError(part)
    return _load("_ports.circuitpython." + part)


def resolve(given: "Pin") -> "Given":
    return HANDED_OVER.get(given, given) if is_digital_in_out(given) and HANDED_OVER else given


class Line:
    """On a board pin it makes a DigitalInOut of its own. It never ends one that the user gave."""

    pin: "Native" = None
    _digitalio: "Module" = None
    _owned = _is_output = False
    _left_to_pull_up = False

    def __init__(self, given: "Pin") -> None:
        self.given = given
        # It is imported now, since show() and deinit() can claim a line too.
        if not is_digital_in_out(given) or HANDED_OVER or on_a_board():
            try:
                self._digitalio = __import__("digitalio")
            except ImportError:
                pass

    def claim(self, level: "int | None") -> None:
        if self._is_output and level is not None:
            return self.set(level)  # Blinka would drive it low for a moment
        self._is_output, self.given = False, resolve(self.given)
        if is_digital_in_out(self.given):
            self.pin = self.given
        elif not self._owned:
            try:
                make = self._digitalio.DigitalInOut
                self.pin, self._owned = make(self.given), True
            except (AttributeError, TypeError):
                message = "%r is not a board pin, a machine.Pin or a DigitalInOut"
                raise TypeError(message % self.given)
        # Blinka drives a new output low before it takes its value. So a line that must start
        # high is left to its pull-up until it first goes low.
        self._left_to_pull_up = bool(level) and _is_blinka_input(self.pin)
        if level is None:
            self.pin.switch_to_input()
        elif not self._left_to_pull_up:
            self.pin.switch_to_output(value=bool(level))
        self._is_output = level is not None

    def set(self, level: int) -> None:
        if not self._left_to_pull_up:
            self.pin.value = level != 0
        elif not level:
            self.pin.switch_to_output(value=False)
            self._left_to_pull_up = False

    def get(self) -> int:
        return self.pin.value

    def release(self) -> None:
        self._is_output = False
        if self._owned:
            deinit = self.pin.deinit
            self._owned, _ = False, deinit()


def _is_blinka_input(pin: "Native") -> bool:
    return hasattr(pin, "_DigitalInOut__direction") and "INPUT" in repr(pin.direction)


def blinka_board() -> str:
    """The name of the hardware that Blinka has found, or "" if there is none."""
    board = getattr(sys.modules.get("adafruit_blinka.agnostic"), "board_id", None)
    return "" if board in (None, "OS_AGNOSTIC_BOARD", "GENERIC_LINUX_PC") else str(board)


def on_hardware(pin_or_bus: "Pin") -> bool:
    if on_a_board():
        return True
    module = type(pin_or_bus).__module__.split(".")[0]
    return bool(blinka_board()) and module in (
        "digitalio",
        "busio",
        "bitbangio",
        "adafruit_bitbangio",
    )


def without_interrupts(write: "Write") -> "Write | None":
    if sys.implementation.name != "circuitpython":
        return None  # Linux can pause a program at any bit
    from microcontroller import disable_interrupts, enable_interrupts

    def uninterrupted(data: "Bytes") -> None:
        disable_interrupts()
        try:
            write(data)
        finally:
            enable_interrupts()

    return uninterrupted
