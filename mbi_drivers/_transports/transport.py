"""What every transport has in common: its pins, its clock rate and its drivers."""

from .._checks import refusal, whole
from .._ports import is_digital_in_out, line, port_of
from .._wires import wires_for

if False:
    from .._contracts import Bytes, DirectBus, Given, Job, Link, Pin, Write
    from .._contracts import Transport as AnyTransport
    from .._wires import Wires

SLOWEST_HZ = 1000


class Limits:
    """A chip's timing, each figure at the supply voltage that makes it tightest."""

    def __init__(
        self,
        name: str,
        channels: int,
        max_hz: int,
        chain_hz: int,
        oe_ns: int,
        phase: int = 0,
        min_hz: int = 0,
        rest_periods: int = 0,
    ) -> None:
        self.name, self.channels = name, channels
        self.max_hz = max_hz
        self.chain_hz = chain_hz  # the limit where one chip feeds the next
        self.oe_ns = oe_ns  # the shortest /OE pulse
        self.phase = phase  # as in SPI: with 1, the chip samples on the falling edge
        self.min_hz = min_hz  # 0 for a chip that lets the clock pause
        self.rest_periods = rest_periods  # how long both lines stay low before a frame


def as_transport(bus: "Given") -> "AnyTransport":
    """A driver takes a bare SPI object too."""
    if isinstance(bus, Transport):
        return bus  # type: ignore[return-value]
    if not hasattr(bus, "write"):
        raise refusal("bus", bus, (), "a BitBang, SPIBus, PIOBus or SPI object")
    from .. import SPIBus

    return SPIBus(bus)  # type: ignore[return-value]


def checked_pins(named: "list[tuple[str, Given]]", taken: "list[Pin]") -> "list[Pin]":
    """The firmware's own object for each pin. Refuses what is no pin, or is used twice."""
    taken, pins = taken + [port_of(pin).resolve(pin) for pin in taken], []
    for name, given in named:
        try:
            pin = port_of(given).resolve(given)
        except (ImportError, AttributeError, ValueError):
            if is_digital_in_out(given):
                raise  # the message says what to install
            pin = None
        if pin is None or isinstance(pin, (int, bool, float, str, list, tuple)):
            allowed = "a board pin, a machine.Pin, a DigitalInOut or MicroPython's GPIO number"
            raise refusal(name, given, int, allowed)
        if given in taken or pin in taken:
            raise ValueError("%s needs a pin of its own: %r is taken" % (name, given))
        taken += [given, pin]
        pins.append(pin)
    return pins


def sdo_delay(wires: "Wires", link: "Link", most: int) -> int:
    """How many bytes a marker takes to come back through SDO, or -1 if it takes over `most`."""
    echoes: "list[bytearray]" = []
    probe = bytes(most) + b"\xb2\x6c\xe1\x97" + bytes(most)
    wires.run(lambda: echoes.append(link.transfer(probe, 0, True)))
    echo = bytes(echoes[0])[most:]
    # Software SPI reads after the clock has risen, so it sees the marker one bit early.
    return max(echo.find(b"\xb2\x6c\xe1\x97"), echo.find(b"\x64\xd9\xc3\x2e"))


class Transport:
    """The base of a transport. This constructor is for those that have pins of their own."""

    _default_hz = 8_000_000
    _in_background = False  # send() returns before the frame has left
    _is_ended = False
    _wires: "Wires | None" = None
    _pins: "list[Pin]" = []  # as the user gave them
    _sdi: "Pin" = None

    def __init__(
        self, clk: "Given", sdi: "Given", *, sdo: "Given" = None, baudrate: "int | None" = None
    ) -> None:
        self._set_baudrate(baudrate)
        self._pins = [clk, sdi] if sdo is None else [clk, sdi, sdo]
        pins = checked_pins(list(zip(("clk", "sdi", "sdo"), self._pins)), [])
        self._clk, self._sdi, self._sdo = (pins + [None])[:3]

    def deinit(self) -> None:
        """Deinitialise the drivers on this transport, which gives back all that it claimed."""
        for driver in list(self._wires.drivers.values()) if self._wires else ():
            if getattr(driver, "_bus", None) is self:
                driver.deinit()
        self._is_ended = True

    def __enter__(self) -> "Transport":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    def __repr__(self) -> str:
        return "%s(clk=%r, sdi=%r)" % (type(self).__name__, self._pins[0], self._pins[1])

    def _set_baudrate(self, baudrate: "Given") -> None:
        self._baudrate: "int | None" = None
        if baudrate is not None:
            self._baudrate = whole("baudrate", baudrate, SLOWEST_HZ, 25_000_000)

    def _rates(self, limits: Limits, chips: int) -> "tuple[int, int]":
        if self._is_ended:
            raise RuntimeError("this bus was used after deinit(): build a new one")
        fastest = limits.chain_hz if chips > 1 else limits.max_hz
        name, hz = "baudrate for %d x %s" % (chips, limits.name), self._baudrate or self._default_hz
        return whole(name, hz, limits.min_hz or SLOWEST_HZ, fastest), fastest

    def _take_place(self, le: "Pin") -> "tuple[Wires, object]":
        if not (self._wires and self._wires.drivers):
            self._wires = self._find_wires(le)
        wires, place = self._wires, (id(self._sdi), id(le))
        if place in wires.drivers:
            wires.drivers[place]._make_way()
        return wires, place

    def _find_wires(self, le: "Pin") -> "Wires":
        # A program can make any number of DigitalInOuts, so they must not be remembered.
        return wires_for(None if is_digital_in_out(self._clk) else self._clk)


class DirectLink:
    """A link whose frame has been shifted and latched when `send()` returns."""

    send: "Write"

    def __init__(
        self, bus: "DirectBus", wires: "Wires", limits: Limits, chips: int, le: "Pin"
    ) -> None:
        self._bus, self._wires, self._limits = bus, wires, limits
        self._hz, self._fastest = bus._rates(limits, chips)
        self.le = line(le)

    def open(self, on_stall: "Job") -> None:
        self.shifter = self._bus._shifter(self._wires, self._limits, self._hz, self._fastest)
        self.le.claim(0)
        self.send = self.shifter.latching(self.le, 1)

    def wait(self) -> None:
        pass

    def transfer(self, data: "Bytes", le_clocks: int, read: bool) -> bytearray:
        return self._bus._transfer(self._wires, self._limits, self.le, data, le_clocks, read)

    def close(self) -> None:
        self.le.release()
