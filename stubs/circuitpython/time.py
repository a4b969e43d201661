"""CircuitPython's time, on the virtual clock."""

import time as _time
from typing import Any

from mbi_drivers._host.run.board import running_board

from .. import clock

sleep = running_board().sleep
monotonic_ns = perf_counter_ns = clock.monotonic_ns
localtime, mktime, time = clock.localtime, clock.mktime, clock.seconds


def monotonic() -> float:
    return monotonic_ns() / 1e9


perf_counter = monotonic


def __getattr__(name: str) -> Any:
    # Under Blinka a program has the whole of CPython's module.
    return getattr(_time, name)
