"""A periodic machine.Timer, where there is one."""

import sys

from .._checks import refusal
from .clock import virtual_firmware
from .pins import is_machine_pin

if False:
    from typing import Any

_ids_in_use: "list[int]" = []  # the ESP32 has hardware timers only, and hands out any twice


class Ticker:
    def __init__(self, timer: "Any", timer_id: "int | None") -> None:
        self._timer = timer
        self._id = timer_id
        self.running = False

    def start(self, period_ms: int, callback: "Any") -> None:
        self._timer.init(period=period_ms, mode=self._timer.PERIODIC, callback=callback)
        self.running = True
        if self._id is not None:
            _ids_in_use.append(self._id)

    def stop(self) -> None:
        if self.running:
            self.running = False
            self._timer.deinit()
            if self._id is not None:
                _ids_in_use.remove(self._id)


def ticker_for(pin: "Any", timer: "Any") -> "Ticker | None":
    """`timer` is a machine.Timer, False for none, or None to find one on the firmware of `pin`."""
    if timer is False:
        return None
    if timer is not None:
        if not hasattr(timer, "PERIODIC"):
            raise refusal("timer", timer, (), "a machine.Timer, None to pick one, or False")
        return Ticker(timer, None)
    if not is_machine_pin(pin):
        return None
    try:
        make = (virtual_firmware(pin) or __import__("machine")).Timer
    except (ImportError, AttributeError):
        return None
    # From the top down, since other code counts up from 0.
    for timer_id in (3, 2, 1, 0) if sys.platform == "esp32" else (-1,):
        if timer_id < 0 or timer_id not in _ids_in_use:
            try:
                return Ticker(make(timer_id), timer_id)
            except ValueError:
                pass
    raise RuntimeError("no timer is free: pass timer=False and call refresh() from your loop")
