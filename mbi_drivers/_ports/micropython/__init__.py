"""MicroPython, and mocks in the shapes of `machine`.

Pins, time and interrupts are here. Each other part is a file that loads on first use.
"""

import sys

from ... import _load
from .. import on_a_board

if False:
    from ..._contracts import Bytes, Clock, Given, Module, Pin, Write

if sys.implementation.name == "micropython" and sys.implementation.version < (1, 23):
    raise RuntimeError("mbi_drivers needs MicroPython 1.23 or later: update the firmware")

clock: "Clock" = sys.modules["mbi_drivers._ports"]

rgbmatrix = None  # only CircuitPython has one


def __getattr__(part: str) -> "Module":
    if part[0] == "_":  # inspect and doctest look for such names
        raise AttributeError(part)
    return _load("_ports.micropython." + part)


def resolve(given: "Pin") -> "Given":
    return __import__("machine").Pin(given) if type(given) is int else given


class Line:
    def __init__(self, given: "Pin") -> None:
        self.given = self.pin = resolve(given)
        # A sink's channel can serve as a pin, and its `value` may be a plain bool.
        self.set = self.get = self.pin.value if callable(self.pin.value) else self.pin

    def claim(self, level: "int | None") -> None:
        pin = self.pin
        if level is None:
            pin.init(getattr(pin, "IN", 0))
        else:
            pin.init(getattr(pin, "OUT", 1), value=level)

    def release(self) -> None:
        """MicroPython's pins have no owner, and a line is safer left driven than floating."""


def on_hardware(pin_or_bus: "Pin") -> bool:
    return on_a_board()


def without_interrupts(write: "Write") -> "Write | None":
    try:
        from machine import disable_irq, enable_irq
    except ImportError:
        return None

    def uninterrupted(data: "Bytes") -> None:
        state = disable_irq()
        try:
            write(data)
        finally:
            enable_irq(state)

    return uninterrupted
