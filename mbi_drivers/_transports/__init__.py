"""Transports move bits and know no chip: the driver hands them its limits.

`transport._connect(driver, chip, chips, bits, le)` returns the driver's own link:

- `send(data)` moves one frame of `bits` bits, padded in front to whole bytes. With an `le` pin it
  latches after the last bit. With none, the frame is a packet: unbroken, and after a rest. The
  caller may change `data` as soon as this returns.
- `wait()` returns when what was sent has left, and `close(driver)` gives back what was claimed.
- A packet link's `shortest` and `tail` are the zero padding that its bus needs, in bytes.
"""

from .._checks import refusal, whole

if False:
    from typing import Any

    from .._chips import Chip


class Link:
    """A link that has sent by the time it returns."""

    def __init__(self, bus: "Transport", shifter: "Any", le: "Any") -> None:
        self.bus = bus
        self.shifter = shifter
        self.le = le
        if le:
            self.send = shifter.latching(le, 1)

    def rehearsal(self) -> "Any":
        """A send() that takes as long, but leaves LE low."""
        return self.shifter.latching(self.le, 0)

    def wait(self) -> None:
        pass

    def close(self, driver: "Any") -> None:
        if self.le:
            self.le.release()
        self.bus._disconnect(driver)


class Transport:
    """A subclass has `_shifter(chip, hz, limit)`, or else a `_link()` of its own."""

    _default_hz = 4_000_000  # inside every chip's limits, and clean on jumper wires
    _pins: "list[Any]" = []
    _shifter: "Any"

    def __init__(self, baudrate: "int | None") -> None:
        self._baudrate = baudrate
        if baudrate is not None:
            whole("baudrate", baudrate, 1000, 25_000_000)
        self._drivers: "Any" = []

    def deinit(self) -> None:
        """Deinitialise the drivers on this transport, which gives back all that it claimed."""
        while self._drivers:
            self._drivers[-1].deinit()
        self._drivers = None

    def __enter__(self) -> "Any":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    def _connect(self, driver: "Any", chip: "Chip", chips: int, bits: int, le: "Any") -> "Any":
        try:
            link = self._link(
                chip, self._baudrate or self._default_hz, _limit(chip, chips), bits, le
            )
        except BaseException:
            self._disconnect(None)
            raise
        self._drivers.append(driver)
        return link

    def _disconnect(self, driver: "Any") -> None:
        self._drivers = [other for other in self._drivers if other is not driver]
        if not self._drivers:
            self._release()

    def _link(self, chip: "Chip", hz: int, limit: int, bits: int, le: "Any") -> "Any":
        if le is None:
            from .packet_link import PacketLink

            return PacketLink(self, self._shifter(chip, hz, limit), chip, bits)
        from .._ports.pins import line

        return Link(self, self._shifter(chip, hz, limit), line(le, 0))

    def _release(self) -> None:
        """Give back the pins, now that no driver is left."""


def as_transport(bus: "Any", chip: "Chip", chips: int) -> "Any":
    """`bus` as a transport that suits this chain, with no pin touched yet."""
    if not isinstance(bus, Transport):
        if not hasattr(bus, "write"):
            raise refusal("bus", bus, Transport, "a BitBang, SPIBus, PIOBus or SPI object")
        from .spi import SPIBus

        bus = SPIBus(bus)
    if bus._drivers is None:
        raise RuntimeError("this bus was used after deinit(): build a new one")
    if bus._baudrate:
        name = "baudrate for %d x %s" % (chips, chip.name)
        whole(name, bus._baudrate, chip.min_hz, _limit(chip, chips))
    return bus


def _limit(chip: "Chip", chips: int) -> int:
    return chip.chain_hz if chips > 1 else chip.max_hz
