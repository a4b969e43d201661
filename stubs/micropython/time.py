"""MicroPython's time, on the virtual clock."""

from mbi_drivers._host.run.board import running_board

from .. import clock

_board = running_board()
_firmware = _board.bench._firmware

sleep = _board.sleep
ticks_add = _firmware.ticks_add
ticks_diff = _firmware.ticks_diff
ticks_us = _firmware.ticks_us
time_ns = clock.time_ns


def sleep_ms(ms: int) -> None:
    sleep(max(0, ms) / 1000)


def sleep_us(us: int) -> None:
    sleep(max(0, us) / 1_000_000)


def ticks_ms() -> int:
    return ticks_add(0, clock.monotonic_ns() // 1_000_000)


def time() -> int:
    return time_ns() // 1_000_000_000


def localtime(seconds: int | None = None) -> tuple[int, ...]:
    return tuple(clock.localtime(seconds))[:8]


gmtime = localtime
