"""What both ports know of the computer that they run on: its time, and whether it is a board."""

import sys
import time

_DESKTOPS = ("linux", "darwin", "win", "cygwin", "freebsd", "emscripten", "webassembly")

sleep_us = getattr(time, "sleep_us", None) or (lambda us: time.sleep(us / 1e6))
ticks_us = getattr(time, "ticks_us", None) or (lambda: time.monotonic_ns() // 1000)
ticks_diff = getattr(time, "ticks_diff", None) or (lambda later, earlier: later - earlier)


def on_a_board() -> bool:
    return sys.platform.rstrip("0123456789") not in _DESKTOPS
