"""MicroPython's time, on the virtual clock."""

from mbi_drivers._host.run.board import running_board

from .. import clock
from .arguments import whole

_board = running_board()
_firmware = _board.bench._firmware

ticks_add = _firmware.ticks_add
ticks_diff = _firmware.ticks_diff
ticks_us = ticks_cpu = _firmware.ticks_us
mktime, time, time_ns = clock.mktime, clock.seconds, clock.time_ns


def sleep(seconds: float) -> None:
    _board.sleep(max(0, seconds))


def sleep_ms(ms: int) -> None:
    sleep(whole(ms) / 1000)


def sleep_us(us: int) -> None:
    sleep(whole(us) / 1_000_000)


def ticks_ms() -> int:
    return ticks_add(0, clock.monotonic_ns() // 1_000_000)


def localtime(seconds: int | None = None) -> tuple[int, ...]:
    return tuple(clock.localtime(seconds and whole(seconds)))[:8]


gmtime = localtime
