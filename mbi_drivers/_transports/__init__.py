"""Transports move bits and know no chip. `_contracts.Transport` says what each one does."""

from .._checks import whole

if False:
    from collections.abc import Callable

    from .._contracts import Chip, Device, Given


class Transport:
    """The life cycle, and the pins of a transport that has its own."""

    _default_hz = 8_000_000
    _drivers: "tuple[Device, ...] | None" = ()
    _pins: "list[Given]" = []
    _release: "Callable[..., None]"  # gives back the pins, once no driver is left

    def __init__(
        self, clk: "Given", sdi: "Given", *, sdo: "Given" = None, baudrate: "int | None" = None
    ) -> None:
        from .._ports.set_up import check_pins

        self._baudrate = (
            baudrate if baudrate is None else whole("baudrate", baudrate, 1000, 25_000_000)
        )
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
        if self._drivers is None:
            raise RuntimeError("this bus was used after deinit(): build a new one")
        limit = chip.chain_hz if chips > 1 else chip.max_hz
        name = "baudrate for %d x %s" % (chips, chip.name)
        return whole(name, self._baudrate or self._default_hz, chip.min_hz, limit), limit

    def _attach(self, driver: "Device") -> None:
        self._drivers = (self._drivers or ()) + (driver,)

    def _detach(self, driver: "Device") -> None:
        self._drivers = tuple([other for other in self._drivers or () if other is not driver])
        if not self._drivers:
            self._release()
