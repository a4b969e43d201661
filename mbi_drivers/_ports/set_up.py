"""Checks a driver's pins before any of them is touched."""

from .._checks import refusal
from . import port_of

if False:
    from .._contracts import Given

SET_UP_ONLY = True


def check_pins(named: "list[tuple[str, Given]]", taken: "list[Given]") -> "list[Given]":
    """Refuse what is not a pin, or is used twice. Returns all the pins, as given and resolved."""
    for name, given in named:
        try:
            pin = port_of(given).pins.resolve(given)
        except (ImportError, AttributeError, ValueError):
            pin = None
        if pin is None or isinstance(pin, (int, bool, float, str, list, tuple)):
            allowed = "a board pin, a machine.Pin, a DigitalInOut or MicroPython's GPIO number"
            raise refusal(name, given, int, allowed)
        if given in taken or pin in taken:
            raise ValueError("%s needs a pin of its own: %r is taken" % (name, given))
        taken = taken + [given, pin]
    return taken
