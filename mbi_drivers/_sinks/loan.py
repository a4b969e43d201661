"""Lends a chain to a Dimmer or Matrix, and takes it back."""

from .._checks import refusal
from . import Sink

if False:
    from .._contracts import Device, Engine, Given, Scan


class Loan:
    """Until `begin()`, the chain is as it was."""

    borrower: "Device"
    engine: "Engine"

    def __init__(self, sink: "Given") -> None:
        if not isinstance(sink, Sink):
            raise refusal("sink", sink, (), "an MBI5025, MBI5035, MBI5124 or MBI5167")
        sink._check_usable()
        if sink._oe is None:
            raise RuntimeError("scanning needs /OE: wire it and pass oe= to the sink")
        self.sink, self._oe = sink, sink._oe
        self.chip, self.pins = sink._chip, sink._pins
        self.le, self.oe = sink._pins[-3], sink._pins[-1]

    def engine_for(self, scan: "Scan") -> "Engine":
        self.engine = self.sink._bus._engine(scan, self.sink._link)
        return self.engine

    def begin(self, borrower: "Device") -> None:
        sink = self.sink
        sink._go_dark()
        sink._blank()
        self._oe.release()
        self.borrower, sink._loan, sink._indices = borrower, self, None
        sink._unusable = "a %s drives this sink: use that, or deinit() it" % type(borrower).__name__

    def end(self) -> None:
        sink = self.sink
        sink._loan, sink._indices, sink._unusable = None, range(len(sink)), ""
        self._oe.claim(1)
        sink._blank()
        sink._drive_oe(sink._enabled, sink._brightness)
