"""The transport over any two pins."""

from .._ports import line, port_of
from .transport import DirectLink, Transport

if False:
    from .._contracts import Bytes, Line, Link, Pin, Shifter
    from .._wires import Wires
    from .transport import Limits


class BitBang(Transport):
    """Any pins, by the fastest safe way: GPIO registers, software SPI, or a pin loop.

    `baudrate` is a ceiling. `sdo`, from the last chip, lets a sink chain be read.
    """

    def _link(self, wires: "Wires", limits: "Limits", chips: int, bits: int, le: "Pin") -> "Link":
        return DirectLink(self, wires, limits, chips, le)

    def _shifter(self, wires: "Wires", limits: "Limits", hz: int, fastest: int) -> "Shifter":
        pins = self._held_pins(wires)
        if pins.claim(0) and pins.bus:
            return pins.bus.shifter(limits.phase, hz)
        shifter = port_of(self._clk).bitbang.shifter(pins.clk, pins.sdi, limits.phase, hz)
        if shifter:
            return shifter
        from .pin_loop import PinLoop

        # A pin loop is slow already. Pacing it would break a chip's lowest rate.
        return PinLoop(pins.clk, pins.sdi, None if limits.min_hz else hz)

    def _wire(self, wires: "Wires") -> "Pin":
        return self._held_pins(wires).clk.pin or self._clk

    def _transfer(
        self,
        wires: "Wires",
        limits: "Limits",
        le: "Line",
        data: "Bytes",
        le_clocks: int,
        read: bool,
    ) -> bytearray:
        from .pin_loop import PinLoop, sdo_line

        pins, sdo = self._held_pins(wires), sdo_line(wires, self._sdo) if read else None
        try:
            pins.claim_lines()
            echo = PinLoop(pins.clk, pins.sdi, self._baudrate).transfer(data, le, le_clocks, sdo)
            wires.let_go(id(self._sdo))
            pins.claim(0)
        except BaseException:
            pins.claim(0)
            raise
        return echo

    def _held_pins(self, wires: "Wires") -> "_HeldPins":
        key = id(self._clk), id(self._sdi)
        return wires.keep(key, lambda: _HeldPins(self._clk, self._sdi))  # type: ignore[return-value]


class _HeldPins:
    """CLK and SDI, held by an SPI object of the firmware's where there is one, or else as lines."""

    def __init__(self, clk: "Pin", sdi: "Pin") -> None:
        self.clk, self.sdi = line(clk), line(sdi)
        self.bus = port_of(clk).bitbang.own_bus(clk, sdi)

    def claim(self, level: "int | None") -> bool:
        """Returns whether the SPI object has them."""
        if self.bus:
            self.clk.release()
            self.sdi.release()
            if self.bus.claim():
                return True
            self.bus = None
        self.claim_lines()
        return False

    def claim_lines(self) -> None:
        if self.bus:
            self.bus.release()
        self.clk.claim(0)
        self.sdi.claim(0)

    def release(self) -> None:
        for held in self.bus, self.clk, self.sdi:
            if held:
                held.release()
