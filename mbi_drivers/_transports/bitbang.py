"""The transport over any two pins."""

from . import Transport

if False:
    from .._contracts import Chip, Engine, Given, Scan, Shifter, Transfer
    from .set_up import LatchedLink


class BitBang(Transport):
    """Any pins, by the fastest safe way: GPIO registers, software SPI, or a pin loop.

    `baudrate` is a ceiling. `sdo`, from the last chip, lets a sink chain be read.
    """

    _held: "tuple[Given, ...]" = ()  # the lines CLK and SDI, or one bus that holds both pins

    def _wire(self) -> "Given":
        return self._held[0].pin if len(self._held) == 2 else self._clk

    def _shifter(self, chip: "Chip", hz: int, limit: int) -> "Shifter":
        from .set_up import bitbang_shifter

        return bitbang_shifter(self, chip, hz)

    def _by_hand(self, link: "LatchedLink", chip: "Chip", command: bool, read: bool) -> "Transfer":
        from .by_hand import over_held_pins

        pins = self._clk, self._sdi, self._sdo
        return over_held_pins(pins, self._baudrate, read, self._held, link.le)

    def _engine(self, scan: "Scan", link: "LatchedLink | None") -> "Engine":
        from .._scan.software_engine import software_engine

        hz, limit = self._rates(scan.chip, 1)
        shifter = self._shifter(scan.chip, hz, limit) if link else None
        return software_engine(scan, (self._clk, self._sdi), hz, link, shifter)

    def _release(self) -> None:
        for held in self._held:
            held.release()
        self._held = ()
