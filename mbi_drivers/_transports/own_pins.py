"""What BitBang and PIOBus share: pins of their own."""

from .._ports.pins import check_pins
from . import Transport

if False:
    from typing import Any


class OwnPins(Transport):
    def __init__(
        self, clk: "Any", sdi: "Any", *, sdo: "Any" = None, baudrate: "int | None" = None
    ) -> None:
        super().__init__(baudrate)
        named = [("clk", clk), ("sdi", sdi), ("sdo", sdo)]
        self._pins = check_pins(named[: 2 if sdo is None else 3], [])
        self._clk, self._sdi, self._sdo = clk, sdi, sdo

    def __repr__(self) -> str:
        return "%s(clk=%r, sdi=%r)" % (type(self).__name__, self._clk, self._sdi)

    def _check_command(self, read: bool) -> None:
        if read and self._sdo is None:
            raise RuntimeError("reading needs the last chip's SDO: wire it and pass sdo=")
