"""MicroPython, and mocks in the shapes of `machine`.

Every program has pins, so they are here. The other parts load on first use.
"""

import sys

from ... import _load

if False:
    from ..._contracts import Given, Module, Pin

if sys.implementation.name == "micropython" and sys.implementation.version < (1, 23):
    raise RuntimeError("mbi_drivers needs MicroPython 1.23 or later: update the firmware")


def __getattr__(part: str) -> "Module":
    if part[0] == "_":  # inspect and doctest ask
        raise AttributeError(part)
    return _load("_ports.micropython." + part)


def resolve(given: "Pin") -> "Given":
    return __import__("machine").Pin(given) if type(given) is int else given


class Line:
    def __init__(self, given: "Given", level: "int | None") -> None:
        self.given = self.pin = resolve(given)
        self.set = self.get = self.pin.value
        self.claim(level)

    def claim(self, level: "int | None") -> None:
        pin = self.pin
        if level is None:
            pin.init(getattr(pin, "IN", 0))
        else:
            pin.init(getattr(pin, "OUT", 1), value=level)

    def release(self) -> None:
        """MicroPython's pins have no owner, and a line is safer left driven than floating."""
