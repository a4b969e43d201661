"""Finds a timer that is free, and that exists."""

import sys

from .boards import chip

if False:
    from collections.abc import Callable

    from ... import _contracts

_in_use: "list[int]" = []  # the ESP32 has hardware timers only, and hands out any twice


def free_timer() -> "_contracts.Timer | None":
    try:
        from machine import Timer
    except ImportError:
        return None
    if sys.platform != "esp32":
        return Timer(-1)
    for timer_id in _esp32_ids():
        if timer_id not in _in_use:
            try:
                return _HardwareTimer(Timer(timer_id), timer_id)
            except ValueError:
                pass
    raise RuntimeError("no timer is free: pass timer=False and call refresh() from your loop")


def _esp32_ids() -> "tuple[int, ...]":
    """From the top down, since other code counts up from 0."""
    name, version = chip(), sys.implementation.version
    if name not in ("ESP32C3", "ESP32C6"):
        return 3, 2, 1, 0
    # These have two. Old firmware calls the second one 2, and reboots at the ids that it lacks.
    return (2, 0) if version < (1, 24 if name == "ESP32C3" else 25) else (1, 0)


class _HardwareTimer:
    def __init__(self, timer: "_contracts.Timer", timer_id: int) -> None:
        self.PERIODIC = timer.PERIODIC
        self._timer, self._id = timer, timer_id
        # Before 1.26, the C6's timers run twice as fast as the firmware takes them to.
        self._haste = 2 if chip() == "ESP32C6" and sys.implementation.version < (1, 26) else 1

    def init(self, *, period: int, mode: int, callback: "Callable[[object], object]") -> None:
        self._timer.init(period=period * self._haste, mode=mode, callback=callback)
        _in_use.append(self._id)

    def deinit(self) -> None:
        self._timer.deinit()
        _in_use.remove(self._id)
