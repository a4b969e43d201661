"""The one place that chooses a port.

A pin's or a bus's shape chooses, never the interpreter, so mocks work anywhere. A port is a folder
beside this file with a module for each part of `_contracts.Port`, loaded on first use.
"""

from .._loading import load

if False:
    from .._contracts import Firmware, Given, Line, Port


class _Folder:
    def __init__(self, name: str) -> None:
        self._prefix = "_ports.%s." % name

    def __getattr__(self, part: str) -> "Given":
        return load(self._prefix + part)


_MICROPYTHON: "Port" = _Folder("micropython")
_CIRCUITPYTHON: "Port" = _Folder("circuitpython")  # and Blinka


def port_of(pin_or_bus: "Given") -> "Port":
    machine_like = (
        hasattr(pin_or_bus, "init")
        and not (hasattr(pin_or_bus, "switch_to_output") or hasattr(pin_or_bus, "try_lock"))
        # Blinka's board pins have the same methods, but belong in a DigitalInOut.
        and not getattr(type(pin_or_bus), "__module__", "").startswith("adafruit_blinka")
    )
    return _MICROPYTHON if machine_like or type(pin_or_bus) is int else _CIRCUITPYTHON


def line(pin: "Given", level: "int | None") -> "Line":
    return port_of(pin).pins.Line(pin, level)


def firmware_of(pin_or_bus: "Given") -> "Firmware":
    own = getattr(pin_or_bus, "_firmware", None)
    # A unittest.mock.Mock has every attribute.
    return own if own and not callable(own) else port_of(pin_or_bus).firmware
