"""Pins, in whichever form they were given, as lines to set and read."""

from .._checks import refusal

if False:
    from typing import Any


class Line:
    """A machine.Pin as `set(level)`, `get()` and `release()`; a level of None makes an input."""

    def __init__(self, pin: "Any", level: "int | None") -> None:
        self.pin = pin
        self.set = self.get = pin.value
        if level is None:
            pin.init(getattr(pin, "IN", 0))
        else:
            pin.init(getattr(pin, "OUT", 1), value=level)

    def release(self) -> None:
        """MicroPython's pins have no owner, and a line is safer left driven than floating."""


def line(pin: "Any", level: "int | None") -> "Any":
    pin = resolve(pin)
    if is_machine_pin(pin):
        return Line(pin, level)
    from .digitalio_line import DigitalLine

    return DigitalLine(pin, level)


def resolve(pin: "Any") -> "Any":
    """A GPIO number as a machine.Pin, left as it is set up; anything else unchanged."""
    return __import__("machine").Pin(pin) if type(pin) is int else pin


def is_machine_pin(pin: "Any") -> bool:
    if hasattr(pin, "switch_to_output") or not hasattr(pin, "init"):
        return False
    # Blinka's board pins have the same methods, but belong in a DigitalInOut.
    return not getattr(type(pin), "__module__", "").startswith("adafruit_blinka")


def check_pins(named: "list[tuple[str, Any]]", taken: "list[Any]") -> "list[Any]":
    """Refuse what is not a pin, or is used twice, touching none. Returns all the pins."""
    for name, given in named:
        try:
            pin = resolve(given)
        except (ImportError, AttributeError, ValueError):
            pin = None
        if pin is None or isinstance(pin, (int, bool, float, str, list, tuple)):
            allowed = "a board pin, a machine.Pin, a DigitalInOut or MicroPython's GPIO number"
            raise refusal(name, given, int, allowed)
        if given in taken or pin in taken:
            raise ValueError("%s needs a pin of its own: %r is taken" % (name, given))
        taken = taken + [given, pin]
    return taken
