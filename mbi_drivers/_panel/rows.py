"""The words on a panel's address pins that select each row. A is the lowest bit."""

from .._checks import refusal
from .._scan import Rows

if False:
    from collections.abc import Sequence

    from .._contracts import Pin

SET_UP_ONLY = True

KINDS = ("binary", "direct", "SM5266P", "SM5368", "shift-AB", "shift-AC")
_A, _B, _C = 1, 2, 4


def selector(kind: str, pins: "list[Pin]", count: int, dead_time_us: float) -> Rows:
    name = kind.lower() if isinstance(kind, str) else None
    if name not in [each.lower() for each in KINDS]:
        raise refusal("rows", kind, str, "one of " + ", ".join(KINDS))
    steps = [_steps(str(name), row, count) for row in range(count)]
    needed = count if name == "direct" else len(bin(max(map(max, steps))).lstrip("0b"))
    if len(pins) < needed:
        message = "%d rows selected as %r need %d address pins, not %d: add the next pin, or see "
        raise ValueError(
            message % (count, kind, needed, len(pins)) + "whether mapping=, tiles= or rows= applies"
        )
    return Rows(pins, (1 << count) - 1 if name == "direct" else 0, steps, dead_time_us)


def _steps(kind: str, row: int, count: int) -> "Sequence[int]":
    if kind == "binary":
        return (row,)
    if kind == "direct":
        return ((1 << count) - 1 ^ 1 << row,)
    if kind == "sm5368":  # the rows come in order, so one clock moves the lit one on
        return _clocked([_C * (row == 0)], _B, 0)
    if kind == "sm5266p":  # eight rows a register, and D and E choose among those
        bank = row >> 3 << 3
        return _clocked([_B * (at == row & 7) for at in range(7, -1, -1)], _C | bank, bank)
    chosen = [at == row for at in range(count - 1, -1, -1)]
    if kind == "shift-ac":
        return _clocked([_C * each for each in chosen], 0, 0)
    # Its outputs are active low, and a clock behind.
    return _clocked([_B * (not each) for each in chosen + chosen[-1:]], 0, 0)


def _clocked(data: "list[int]", meanwhile: int, afterwards: int) -> bytes:
    """A pulse on A for each item of `data`."""
    return bytes([meanwhile | each | a for each in data for a in (0, _A)] + [afterwards])
