"""The transport over any two pins."""

from .._ports import line, port_of
from .blocking import Blocking

if False:
    from .._contracts import Chip, Engine, Given, Scan, Shifter, Transfer
    from .blocking import LatchedLink


class BitBang(Blocking):
    """Any pins, by the fastest safe way: GPIO registers, software SPI, or a pin loop.

    `baudrate` is a ceiling. `sdo`, from the last chip, lets a sink chain be read.
    """

    _held: "tuple[Given, ...]" = ()  # the lines CLK and SDI, or one bus that holds both pins

    def _wire(self) -> "Given":
        return self._held[0].pin if len(self._held) == 2 else self._clk

    def _shifter(self, chip: "Chip", hz: int, limit: int) -> "Shifter":
        port = port_of(self._clk).bitbang
        if not self._held:
            own_bus = port.own_bus(self._clk, self._sdi)
            self._held = (own_bus or line(self._clk, 0),)
            if not own_bus:  # one by one, so that a failure releases the first
                self._held += (line(self._sdi, 0),)
        if len(self._held) == 1:
            return self._held[0].shifter(chip.phase, hz)
        clk, sdi = self._held
        shifter = port.shifter(clk, sdi, chip.phase, hz)
        if shifter:
            return shifter
        from .pin_loop import PinLoop

        # Pauses would push a packet's clock under its floor.
        return PinLoop(clk, sdi, None if chip.phase else hz)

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
