"""The one place that chooses a port.

A pin's or a bus's shape chooses, never the interpreter, so mocks work anywhere. A port is a folder
beside this file that meets `_contracts.Port`.
"""

from .. import _load

if False:
    from .._contracts import Firmware, Line, Pin, Port


class _SliceOf:
    def __getitem__(self, index: slice) -> slice:
        return index


# For copies that allocate nothing: `[:]` may, and MicroPython cannot call slice().
ALL = _SliceOf()[:]
del _SliceOf


def port_of(pin_or_bus: "Pin") -> "Port":
    machine_like = (
        hasattr(pin_or_bus, "init")
        and not (hasattr(pin_or_bus, "switch_to_output") or hasattr(pin_or_bus, "try_lock"))
        # Blinka's board pins have the same methods, but belong in a DigitalInOut.
        and not getattr(type(pin_or_bus), "__module__", "").startswith("adafruit_blinka")
    )
    if machine_like or type(pin_or_bus) is int:
        return _load("_ports.micropython")
    return _load("_ports.circuitpython")  # and Blinka


def line(pin: "Pin", level: "int | None") -> "Line":
    return port_of(pin).Line(pin, level)


def firmware_of(pin_or_bus: "Pin") -> "Firmware":
    own = getattr(pin_or_bus, "_firmware", None)
    # A unittest.mock.Mock has every attribute.
    return own if own and not callable(own) else port_of(pin_or_bus).firmware
