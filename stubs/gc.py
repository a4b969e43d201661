"""The collector. A desktop's objects say nothing of a board's, so the heap never fills."""

from gc import isenabled as isenabled

from mbi_drivers._host.run.board import running_board

_board = running_board()
_threshold = -1


def collect() -> None:
    """CPython has freed it all already."""


enable = disable = collect


def _nominal(size: int) -> int:
    _board.tell("gc's figures are nominal: run does not measure a board's memory.")
    return size


def mem_free() -> int:
    return _nominal(150_000)


def mem_alloc() -> int:
    return _nominal(10_000)


def threshold(amount: int | None = None) -> int | None:
    global _threshold
    if amount is None:
        return _threshold
    _threshold = amount
    return None
