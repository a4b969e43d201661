"""What the `time` modules of both firmwares share."""

import time

from mbi_drivers._host.run.board import running_board

_board = running_board()
# A fixed start makes every run, and every GIF, the same: 2025-01-01 12:34:56.
_BOOT_NS = 1_735_734_896 * 1_000_000_000


def monotonic_ns() -> int:
    return int(_board.bench.now_ns)


def time_ns() -> int:
    return _BOOT_NS + monotonic_ns()


def localtime(seconds: float | None = None) -> time.struct_time:
    return time.gmtime(time_ns() / 1e9 if seconds is None else seconds)
