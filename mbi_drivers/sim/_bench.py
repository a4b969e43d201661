"""The bench: mock pins and buses, and virtual chips, on one timeline."""

from ._buses import BusioSPI, MachineSPI
from ._firmware import Firmware
from ._layouts import Layout
from ._matrix import Matrix, matrix
from ._panel import Panel
from ._pins import DigitalPin, Pin
from ._sinks import Chain
from ._strip import Strip
from ._timeline import Timeline

if False:
    from collections.abc import Hashable, Sequence
    from typing import Any


class Bench(Timeline):
    """Give a driver the bench's pins, wire virtual chips to the same nets, and ask what is lit.

    A net is named by its GPIO number, or by anything hashable. Each use of a mock pin takes
    `pin_ns` of virtual time. `slack_ns` loosens the timing checks, for edges that jitter.
    """

    def __init__(self, *, pin_ns: float = 100, slack_ns: float = 0) -> None:
        super().__init__(pin_ns, slack_ns)
        self._firmware = Firmware(self)
        self._timerless_firmware = Firmware(self, has_timers=False)  # as CircuitPython is

    def pin(self, net: "Hashable") -> Pin:
        """A mock machine.Pin."""
        return Pin(self, net)

    def digital_pin(self, net: "Hashable") -> DigitalPin:
        """A mock digitalio.DigitalInOut."""
        return DigitalPin(self, net)

    def spi(
        self, sck: "Hashable", mosi: "Hashable", miso: "Hashable" = None, **traps: "Any"
    ) -> MachineSPI:
        """A mock machine.SPI, which can play the traps of real buses.

        `rate` maps the rate asked for to the real one. `split` breaks a write every so many bytes,
        for `gap_ns`. `rests` is where MOSI stays after a write: "last", "low" or "high".
        """
        return MachineSPI(self, sck, mosi, miso, **traps)

    def busio_spi(
        self, sck: "Hashable", mosi: "Hashable", miso: "Hashable" = None, **traps: "Any"
    ) -> BusioSPI:
        """A mock busio.SPI, with the options of spi()."""
        return BusioSPI(self, sck, mosi, miso, **traps)

    def sinks(
        self,
        name: str,
        *,
        clk: "Hashable",
        sdi: "Hashable",
        le: "Hashable",
        oe: "Hashable" = None,
        sdo: "Hashable" = None,
        chips: int = 1,
        vdd: float = 3.3,
        power_up: "int | None" = None,
        read_delay: int = 0,
    ) -> Chain:
        """A chain of sinks. With no `oe`, /OE is tied low.

        The registers start as `power_up` (-1 for all ones), or else as repeatable noise.
        An MBI5124 puts the first bit of its configuration on SDO as the read command ends, or
        one clock later with `read_delay=1`. Its datasheet does not say which is right.
        """
        return Chain(self, name, clk, sdi, le, oe, sdo, chips, vdd, power_up, read_delay)

    def strip(self, n: "int | None", *, clk: "Hashable", sdi: "Hashable") -> Strip:
        """A chain of `n` MBI6020; with None, of as many as its first packet names."""
        return Strip(self, n, clk, sdi)

    def matrix(
        self,
        chain: Chain,
        rows: "Sequence[Hashable] | None" = None,
        *,
        address: "Sequence[Hashable] | None" = None,
        row_channels: "Sequence[Any] | None" = None,
        active_high: "bool | None" = None,
    ) -> Matrix:
        """Rows of LEDs over `chain`.

        `rows` has a net for each row, and is active low unless told. `address` has the lines of a
        row decoder, lowest bit first, and is active high unless told. `row_channels` has a channel
        of the chain itself for each row, which a 1 turns on unless told.
        """
        return matrix(chain, rows, address, row_channels, active_high)

    def panel(
        self,
        width: int,
        height: int,
        *,
        rgb: "Sequence[Hashable]",
        address: "Sequence[Hashable]",
        clk: "Hashable",
        le: "Hashable",
        oe: "Hashable",
        chip: str = "MBI5124",
        mapping: "Any" = None,
        rows: str = "binary",
        tiles: "tuple[int, int]" = (1, 1),
        serpentine: "str | None" = None,
        from_bottom: bool = False,
        order: str = "RGB",
        oe_active_high: bool = False,
        data_active_high: bool = True,
        vdd: float = 5.0,
        power_up: "int | None" = None,
    ) -> Panel:
        """A HUB75, HUB12 or HUB08 display, of `width` x `height` pixels over all its tiles.

        `rgb` is R1, G1, B1 and, if the lower half has lines of its own, R2, G2, B2; None stands
        for a colour that the panel lacks. docs/testing.md has the options.
        """
        if len(rgb) not in (3, 6) or all(net is None for net in rgb):
            raise ValueError("rgb has 3 or 6 nets, with None for a missing colour, not %r" % (rgb,))
        layout = Layout(width, height, len(rgb) // 3, mapping, tiles, serpentine, from_bottom)
        control, polarities = (clk, le, oe), (oe_active_high, data_active_high)
        return Panel(
            self, layout, rgb, address, control, chip, rows, order, polarities, vdd, power_up
        )
