"""Ports hide the differences between firmwares. This file chooses one, and has what both share.

The shape of a pin or bus makes the choice, not the interpreter, so mocks work anywhere.
"""

import sys
import time

from .. import _ON_MICROPYTHON, _load

if False:
    from .._contracts import Clock, Line, MockFirmware, Module, Pin, Port


class _SliceOf:
    def __getitem__(self, index: slice) -> slice:
        return index


# `buffer[ALL]` is `buffer[:]` without allocating a slice. MicroPython cannot call slice().
ALL = _SliceOf()[:]
del _SliceOf

_DESKTOPS = ("linux", "darwin", "win", "cygwin", "freebsd", "emscripten", "webassembly")

sleep_us = getattr(time, "sleep_us", None) or (lambda us: time.sleep(us / 1e6))
ticks_us = getattr(time, "ticks_us", None) or (lambda: time.monotonic_ns() // 1000)
ticks_diff = getattr(time, "ticks_diff", None) or (lambda later, earlier: later - earlier)


def port_of(pin_or_bus: "Pin") -> "Port":
    like_machine = (
        hasattr(pin_or_bus, "init")
        # A sink's channel has the methods of both firmwares.
        and (_ON_MICROPYTHON or not is_digital_in_out(pin_or_bus))
        and not hasattr(pin_or_bus, "try_lock")
        # Blinka's board pins have the same methods, but belong in a DigitalInOut.
        and not getattr(type(pin_or_bus), "__module__", "").startswith("adafruit_blinka")
    )
    if like_machine or type(pin_or_bus) is int:
        return _load("_ports.micropython")
    return _load("_ports.circuitpython")


def is_digital_in_out(pin: "Pin") -> bool:
    return hasattr(pin, "switch_to_output")


def line(pin: "Pin") -> "Line":
    """One pin, not yet claimed."""
    return port_of(pin).Line(pin)


def mock_firmware(pin_or_bus: "Pin") -> "MockFirmware | None":
    """The virtual time, PWM and timers that a mock pin brings with it."""
    firmware = getattr(pin_or_bus, "_firmware", None)
    return None if callable(firmware) else firmware  # a unittest Mock has every attribute


def clock_of(pin_or_bus: "Pin") -> "Clock":
    return mock_firmware(pin_or_bus) or port_of(pin_or_bus).clock


def on_a_board() -> bool:
    return sys.platform.rstrip("0123456789") not in _DESKTOPS


def firmware_framebuf() -> "Module":
    return __import__("framebuf") if _ON_MICROPYTHON else None


def firmware_constant(module: str, kind: str, name: str, default: object) -> object:
    """Such as machine.Pin.OUT, or `default` where the firmware lacks it."""
    try:
        return getattr(getattr(__import__(module), kind), name)
    except (ImportError, AttributeError, NotImplementedError):  # the last is Blinka with no board
        return default
