"""Keeping interrupts out of a write, and getting Ctrl-C out of a timer."""

import io
import os

from ..clock import on_a_board

if False:
    from collections.abc import Callable

    from ..._contracts import Bytes, Given, Pin, Write


def on_hardware(pin_or_bus: "Pin") -> bool:
    return on_a_board()


def without_interrupts(write: "Write") -> "Write | None":
    try:
        from machine import disable_irq, enable_irq
    except ImportError:
        return None

    def masked(data: "Bytes") -> None:
        state = disable_irq()
        try:
            write(data)
        finally:
            enable_irq(state)

    return masked


def interruptible(tick: "Callable[[], None]") -> "Callable[[object], None]":
    """RP2 and ESP32 raise Ctrl-C inside a timer's callback, and then drop it.

    So it is typed again, on a terminal that is attached for that moment. The VM raises it at its
    next jump, and there must be none from there to the callback's end.
    """
    if not hasattr(os, "dupterm_notify"):
        return lambda _: tick()
    terminals: "Given" = os

    def callback(_: object) -> None:
        try:
            return tick()
        except KeyboardInterrupt:
            attached = terminals.dupterm(io.BytesIO(b"\x03"))
            terminals.dupterm_notify(None)
            terminals.dupterm(attached)
            return None

    return callback
