"""CircuitPython and Blinka, and mocks in the shapes of `digitalio` and `busio`.

Every program has pins, so they are here. The other parts load on first use.
"""

import sys

from ... import _load

if False:
    from ..._contracts import Given, Module, Pin

if sys.implementation.name == "circuitpython" and sys.implementation.version < (9,):
    raise RuntimeError("mbi_drivers needs CircuitPython 9.0 or later: update the firmware")

# The board pin of each DigitalInOut that had to give its pin up.
HANDED_OVER: "dict[Pin, Pin]" = {}


def __getattr__(part: str) -> "Module":
    if part[0] == "_":  # inspect and doctest ask
        raise AttributeError(part)
    return _load("_ports.circuitpython." + part)


def resolve(given: "Pin") -> "Pin":
    return HANDED_OVER.get(given, given) if HANDED_OVER else given


def is_lent(pin: "Pin") -> bool:
    return hasattr(pin, "switch_to_output")


class Line:
    pin: "Given" = None
    _owned = _waiting = False

    def __init__(self, given: "Given", level: "int | None") -> None:
        self.given = given
        self.claim(level)

    def claim(self, level: "int | None") -> None:
        self.given = resolve(self.given)
        if is_lent(self.given):
            self.pin = self.given
        elif not self._owned:
            self.pin, self._owned = _digital_in_out(self.given), True
        # Blinka drives a new output low before it takes its value. So a line that must start
        # high is left to its pull-up until it first goes low.
        self._waiting = bool(level) and _is_blinka_input(self.pin)
        if level is None:
            self.pin.switch_to_input()
        elif not self._waiting:
            self.pin.switch_to_output(value=bool(level))

    def set(self, level: int) -> None:
        if not self._waiting:
            self.pin.value = level != 0
        elif not level:
            self.pin.switch_to_output(value=False)
            self._waiting = False

    def get(self) -> int:
        return self.pin.value

    def release(self) -> None:
        if self._owned:
            self._owned = False
            self.pin.deinit()


def _digital_in_out(board_pin: "Given") -> "Given":
    try:
        from digitalio import DigitalInOut

        return DigitalInOut(board_pin)
    except (ImportError, AttributeError, TypeError):
        raise TypeError("%r is not a board pin, a machine.Pin or a DigitalInOut" % board_pin)


def _is_blinka_input(pin: "Given") -> bool:
    return hasattr(pin, "_DigitalInOut__direction") and "INPUT" in repr(pin.direction)
