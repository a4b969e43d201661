"""The transport over PIO and DMA."""

from .own_pins import OwnPins

if False:
    from typing import Any

    from .._chips import Chip


class PIOBus(OwnPins):
    """Any pins of an RP2040 or RP2350. show() returns while DMA sends."""

    _default_hz = 10_000_000

    def __init__(
        self, clk: "Any", sdi: "Any", *, sdo: "Any" = None, baudrate: "int | None" = None
    ) -> None:
        self._port = _pio_port()
        super().__init__(clk, sdi, sdo=sdo, baudrate=baudrate)
        self._port.pin_for(clk)
        self._port.pin_for(sdi)

    def _link(self, chip: "Chip", hz: int, limit: int, bits: int, le: "Any") -> "Any":
        from .pio_link import PIOLink

        return PIOLink(self, chip, hz, bits, le)


def _pio_port() -> "Any":
    for firmware, port in (("rp2", "micropython_pio"), ("rp2pio", "circuitpython_pio")):
        try:
            __import__(firmware)
        except ImportError:
            continue
        return __import__("mbi_drivers._ports." + port, None, None, ("Machine",))
    raise RuntimeError("PIOBus needs an RP2040 or RP2350: use SPIBus or BitBang on this board")
