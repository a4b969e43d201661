"""Opens a chain; lends it to a Dimmer or Matrix, and takes it back."""

from .._checks import whole
from .._driver import SCANNING
from .._ports import line
from .._transports import Transport
from .._transports.set_up import check_pins

if False:
    from .._contracts import Device, Engine, Given, Pin, Scan
    from . import Sink

SET_UP_ONLY = True


def open_chain(sink: "Sink", bus: "Given", le: "Pin", oe: "Pin", chips: int) -> None:
    sink._chips = chips = whole("chips", chips, 1, 4096)
    sink._length = chips * sink._chip.channels
    sink._indices = range(sink._length)
    if not isinstance(bus, Transport):
        from .._transports.spi import bare_bus

        bus = bare_bus(bus)
    bus._rates(sink._chip, chips)  # which refuses before a pin is touched
    sink._bus = bus
    sink._pins = check_pins([("le", le), ("oe", oe)][: 1 if oe is None else 2], bus._pins)
    sink._frame = sink._open = bytearray(sink._length >> 3)  # in wire order: channel 0 goes last
    if oe is not None:
        if sink._pins[-1] in SCANNING:
            SCANNING[sink._pins[-1]].deinit()  # a program run again takes its pins back
        # The registers power up random: /OE goes high first, and low once zeros are latched.
        sink._oe = line(oe, 1)
    try:
        sink._link = bus._latched(sink._chip, chips, le)
        bus._attach(sink)
        sink._blank()
        sink._drive_oe(True, 1)
    except BaseException:
        sink._release()
        raise


class Loan:
    """Until `begin()`, the chain is as it was."""

    def __init__(self, sink: "Sink") -> None:
        sink._check_usable()
        if sink._oe is None:
            raise RuntimeError("scanning needs /OE: wire it and pass oe= to the sink")
        self.sink, self._oe = sink, sink._oe
        self.chip, self.pins = sink._chip, sink._pins
        self.le, self.oe = sink._pins[-3], sink._pins[-1]

    def engine_for(self, scan: "Scan") -> "Engine":
        return self.sink._bus._engine(scan, self.sink._link)

    def begin(self, borrower: "Device", engine: "Engine") -> None:
        sink = self.sink
        sink._go_dark()
        sink._blank()
        self._oe.release()
        sink._loan, sink._indices, sink._open = (borrower, engine), None, None
        sink._unusable = "a %s drives this sink: use that, or deinit() it" % type(borrower).__name__


def take_back(sink: "Sink") -> None:
    sink._loan, sink._indices, sink._unusable = None, range(len(sink)), ""
    sink._open = sink._frame
    sink._go_dark()
    sink._blank()
    sink._drive_oe(sink._enabled, sink._brightness)
