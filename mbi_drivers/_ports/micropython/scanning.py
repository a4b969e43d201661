"""What a software scan needs from MicroPython: a timer, and the loop on the GPIO registers."""

import io
import os
import sys

from ... import _load_viper
from .boards import chip, registers

if False:
    from collections.abc import Callable

    from ... import _contracts
    from ..._contracts import Job, Module, Pin, Refresher, Route, Scan

_timers_in_use: "set[int]" = set()  # an ESP32 has only hardware timers, and hands any out twice


def refreshers(scan: "Scan", route: "Route") -> "list[Refresher]":
    """First the loop that also shifts the data. A long chain is quicker with the second."""
    controls = _registers_of([scan.oe] + list(scan.rows.pins))
    fast = controls and _load_viper("_ports.micropython.viper_scan")
    if not (controls and fast):
        return []
    from .register_refresher import RegisterRefresher

    bus = route.clk is not None and _registers_of([route.clk, scan.le] + list(route.data))
    found: "list[Refresher]" = [RegisterRefresher(fast, scan, route, controls, bus)] if bus else []
    return found + ([] if scan.lanes else [RegisterRefresher(fast, scan, route, controls, None)])


def _registers_of(pins: "list[Pin]") -> "list[list[int]] | None":
    found = [each for each in map(registers, pins) if each]
    return found if len(found) == len(pins) else None


def timer_callback(tick: "Job") -> "Callable[[object], object]":
    """A timer's callback that runs `tick()`, and passes a Ctrl-C on to the program.

    The RP2 and the ESP32 raise Ctrl-C inside a callback, and then drop it. So this types it again,
    on a terminal that is attached for that moment. The interpreter raises it at its next jump,
    so there must be no jump between there and the callback's end.
    """
    if not hasattr(os, "dupterm_notify"):
        return lambda _: tick()
    terminals: "Module" = os

    def callback(_: object) -> object:
        try:
            return tick()
        except KeyboardInterrupt:
            attached = terminals.dupterm(io.BytesIO(b"\x03"))
            terminals.dupterm_notify(None)
            terminals.dupterm(attached)
            return None

    return callback


def Timer(id: int) -> "_contracts.Timer | None":
    """A timer that exists on this chip, and that no other scan has."""
    try:
        from machine import Timer
    except ImportError:
        return None
    if sys.platform != "esp32":
        return Timer(id)
    for timer_id in _esp32_timer_ids():
        if timer_id not in _timers_in_use:
            try:
                return _HardwareTimer(Timer(timer_id), timer_id)
            except ValueError:
                pass
    raise RuntimeError("no timer is free: pass timer=False and call refresh() from your loop")


def _esp32_timer_ids() -> "tuple[int, ...]":
    """From the top down, since other code counts up from 0."""
    name, version = chip(), sys.implementation.version
    if name not in ("ESP32C3", "ESP32C6"):
        return 3, 2, 1, 0
    # These have two. Old firmware gives the second one id 2, and reboots at an id that it lacks.
    return (2, 0) if version < (1, 24 if name == "ESP32C3" else 25) else (1, 0)


class _HardwareTimer:
    def __init__(self, timer: "_contracts.Timer", timer_id: int) -> None:
        self.PERIODIC = timer.PERIODIC
        self._timer, self._id = timer, timer_id
        # Before 1.26, the C6's timers run twice as fast as the firmware assumes.
        self._speed = 2 if chip() == "ESP32C6" and sys.implementation.version < (1, 26) else 1

    def init(self, *, period: int, mode: int, callback: "Callable[[object], object]") -> None:
        _timers_in_use.add(self._id)
        self._timer.init(period=period * self._speed, mode=mode, callback=callback)

    def deinit(self) -> None:
        self._timer.deinit()
        _timers_in_use.discard(self._id)
