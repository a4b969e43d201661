"""What the `time` modules of both firmwares share."""

import calendar
import time
from collections.abc import Sequence

from mbi_drivers._host.run.board import running_board

_board = running_board()
_SECOND = 1_000_000_000
_from_2000 = _board.firmware == "micropython" and not _board.model.has_pio
_EPOCH_S = calendar.timegm((2000 if _from_2000 else 1970, 1, 1, 0, 0, 0))


def mktime(moment: Sequence[int]) -> int:
    """A field that is too large carries into the next."""
    years, month = divmod(moment[1] - 1, 12)
    return calendar.timegm((moment[0] + years, month + 1, *moment[2:6])) - _EPOCH_S


# A fixed start makes every run, and every GIF, the same.
_boot_ns = mktime((2025, 1, 1, 12, 34, 56)) * _SECOND


def set_time(moment: Sequence[int]) -> None:
    global _boot_ns
    _boot_ns = mktime(moment) * _SECOND - monotonic_ns()


def monotonic_ns() -> int:
    return int(_board.bench.now_ns)


def time_ns() -> int:
    return _boot_ns + monotonic_ns()


def seconds() -> int:
    return time_ns() // _SECOND


def localtime(at: float | None = None) -> time.struct_time:
    return time.gmtime((seconds() if at is None else at) + _EPOCH_S)
