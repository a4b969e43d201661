"""Starts a Dimmer or a Matrix on a sink chain."""

from array import array

from .. import _load, _load_viper
from .._checks import number, refusal
from .._sinks import Sink
from .._sinks.set_up import Loan
from . import Scan

if False:
    from collections.abc import Callable

    from .._contracts import Given, Rows
    from .scanner import Scanner

SET_UP_ONLY = True


def borrow(sink: object) -> Loan:
    if not isinstance(sink, Sink):
        raise refusal("sink", sink, (), "an MBI5025, MBI5035, MBI5124 or MBI5167")
    return Loan(sink)


def start(
    display: "Scanner",
    loan: Loan,
    rows: "Rows",
    bits: int,
    gamma: float,
    timer: "Given",
    cpu_share: "float | None",
    lay_out: "Callable[[], array[int]]",
) -> None:
    """`lay_out()` makes `_levels`, and returns the table of sources.

    That table names, row by row and in wire order, the level that each channel shows.
    """
    gamma = number("gamma", gamma, 0.1, 10)
    display.sink, channels = loan.sink, len(loan.sink)
    display._bits, display._top = bits, (1 << bits) - 1
    scan = Scan(loan.chip, channels, bits, rows, loan.le, loan.oe)
    scan.timer = timer
    scan.cpu_share = None if cpu_share is None else number("cpu_share", cpu_share, 0.05, 0.9)
    try:
        # An engine refuses what would flicker before it changes an LED, or much is allocated.
        display._engine = engine = loan.engine_for(scan)
        display._sources = lay_out()
        _prepare_packing(display, scan, gamma)
        loan.begin(display, engine)
        display._run(loan.oe, loan.sink)
    finally:
        if scan.faulted:
            loan.sink.enabled = False


def _prepare_packing(display: "Scanner", scan: Scan, gamma: float) -> None:
    display._indices = range(display._length)
    display._curve = _curve(display._top, gamma)
    slots = len(scan.rows.steps), scan.clocks >> 3, scan.bits, display._engine.stride
    levels = isinstance(display._levels, array), display._top, gamma != 1
    display._shape = array("H", slots + levels)
    display._pack = (_load_viper("_scan.viper_planes") or _load("_scan.planes")).pack


def _curve(top: int, gamma: float) -> "array[int]":
    """Each stored level's level on the wire; empty where they are the same."""
    curve = array("H", range(0 if gamma == 1 else top + 1))
    for level in range(len(curve)):
        curve[level] = int((level / top) ** gamma * top + 0.5)
    return curve
