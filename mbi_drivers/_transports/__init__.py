"""Transports move bits and know no chip. `_contracts.Transport` says what each one does."""

if False:
    from collections.abc import Callable

    from .._contracts import Chip, Device, Link, PacketLink, Pin, Shifter


class Transport:
    """The life cycle; the pins of one that has its own; the links of one that sends at once."""

    _default_hz = 8_000_000
    _drivers: "tuple[Device, ...] | None" = ()
    _pins: "list[Pin]" = []
    _release: "Callable[..., None]"  # gives back the pins, once no driver is left
    _shifter: "Callable[..., Shifter]"  # (chip, the rate to aim at, the limit)
    _wire: "Callable[..., object]"  # a pin or the bus, to tell its port by

    def __init__(
        self, clk: "Pin", sdi: "Pin", *, sdo: "Pin" = None, baudrate: "int | None" = None
    ) -> None:
        from .set_up import check_baudrate, check_pins

        self._baudrate = check_baudrate(baudrate)
        named = [("clk", clk), ("sdi", sdi), ("sdo", sdo)]
        self._pins = check_pins(named[: 2 if sdo is None else 3], [])
        self._clk, self._sdi, self._sdo = clk, sdi, sdo

    def deinit(self) -> None:
        """Deinitialise the drivers on this transport, which gives back all that it claimed."""
        while self._drivers:
            self._drivers[-1].deinit()
        self._drivers = None

    def __enter__(self) -> "Transport":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    def __repr__(self) -> str:
        return "%s(clk=%r, sdi=%r)" % (type(self).__name__, self._clk, self._sdi)

    def _rates(self, chip: "Chip", chips: int) -> "tuple[int, int]":
        """(the rate to aim at, the limit) for this chain. Raises if this bus cannot serve it."""
        from .set_up import rates

        return rates(self, chip, chips)

    def _latched(self, chip: "Chip", chips: int, le: "Pin") -> "Link":
        from .set_up import latched_link

        return latched_link(self, chip, chips, le)

    def _packets(self, chip: "Chip", bits: int) -> "PacketLink":
        from . import packet_link

        return packet_link.PacketLink(self, chip, bits)

    def _attach(self, driver: "Device") -> None:
        self._drivers = (self._drivers or ()) + (driver,)

    def _detach(self, driver: "Device") -> None:
        self._drivers = tuple([other for other in self._drivers or () if other is not driver])
        if not self._drivers:
            self._release()
