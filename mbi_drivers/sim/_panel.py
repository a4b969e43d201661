"""A HUB75, HUB12 or HUB08 panel: a chain of sinks on each data line, under shared rows."""

from ._matrix import Matrix
from ._rows import panel_rows
from ._sinks import DATASHEETS, Chain, noise
from ._violations import Reporter

if False:
    from collections.abc import Hashable, Sequence
    from typing import Any

    from ._layouts import Layout
    from ._timeline import Timeline

_FM6126A_LATCH_CLOCKS = 3
_FM6126A_GAIN_CLOCKS = 11
_FM6126A_ENABLE_CLOCKS = 12
_FM6126A_ENABLE = 0x0040


class _SharedReporter(Reporter):
    """Every chain sees a fault on CLK, LE or /OE. The panel reports it once."""

    def next_frame(self) -> None:
        pass

    def after_le(self, level: int) -> None:
        if not level:
            self._reported.clear()


class _Columns(Chain):
    """A chain behind the panel's input buffers, which may invert."""

    _awake = -1  # the channels whose chips will light

    def __init__(self, oe_active_high: bool, data_active_high: bool, *wiring: "Any") -> None:
        self._oe_dark = int(not oe_active_high)
        self._inverted = 0 if data_active_high else -1
        super().__init__(*wiring)

    def _obey(self, clocks: int) -> None:
        if clocks == 1:
            detail = "CLK rose while LE was high, which panels of this chip are known to misread"
            self._faults.report("clock-under-le", detail)
        super()._obey(clocks)

    def _outputs(self) -> int:
        return (self.latched ^ self._inverted) & self._awake & self._mask


class _FM6126A(_Columns):
    """Each chip is dark until it has a gain in one register and its enable bit in another."""

    _awake = _gains = _enables = 0

    def _obey(self, clocks: int) -> None:
        if clocks <= _FM6126A_LATCH_CLOCKS:
            super()._obey(0)
            return
        if clocks == _FM6126A_GAIN_CLOCKS:
            self._gains = self._shift
        elif clocks == _FM6126A_ENABLE_CLOCKS:
            self._enables = self._shift
        else:
            detail = "%d clocks under LE; the commands are 0 to 3, 11 and 12" % clocks
            self._faults.report("bad-command", detail)
        self._awake = sum(
            0xFFFF << first
            for first in range(0, self.channels, 16)
            if self._gains >> first & 0xFFFF and self._enables >> first & _FM6126A_ENABLE
        )
        self._light()


class _PWMChip(_Columns):
    """A chip with its own PWM wants gray-scale words and a gray-scale clock, so it stays dark."""

    _awake = 0

    def _obey(self, clocks: int) -> None:
        pass


class _AnyChip(_Columns):
    """Does only what all plain panel chips do. It serves for a capture of unknown chips."""

    def _obey(self, clocks: int) -> None:
        if clocks <= _FM6126A_LATCH_CLOCKS:
            super()._obey(0)


# With no datasheets for these, they have the MBI5124's timing.
_OTHER_CHIPS = {"ANY": _AnyChip, "FM6126A": _FM6126A, "PWM": _PWMChip}


class Panel:
    """Made by Bench.panel(). Pixel (0, 0) is at the top left, seen from the front."""

    def __init__(
        self,
        timeline: "Timeline",
        layout: "Layout",
        rgb: "Sequence[Hashable]",
        address: "Sequence[Hashable]",
        control: "tuple[Hashable, Hashable, Hashable]",
        chip: str,
        rows: str,
        order: str,
        polarities: "tuple[bool, bool]",
        vdd: float,
        power_up: "int | None",
    ) -> None:
        chip, order = str(chip).upper(), str(order).upper()
        if chip not in DATASHEETS and chip not in _OTHER_CHIPS:
            names = ", ".join(sorted(DATASHEETS) + sorted(_OTHER_CHIPS))
            raise ValueError("a panel's chips are %s, not %r" % (names, chip))
        if sorted(order) != ["B", "G", "R"]:
            raise ValueError("order must have R, G and B once each, not %r" % order)
        self.width, self.height = len(layout.places[0]), len(layout.places)
        self.scan = layout.scan
        self._places = layout.places
        # Random rows are on at power-up, to catch a driver that lights up before it sets them.
        switches = noise(64, 4) if power_up is None else power_up
        self._rows = panel_rows(timeline, rows, self.scan, address, switches)
        self._rows.faults = Reporter(timeline, "panel")

        clk, le, oe = control
        timing = chip if chip in DATASHEETS else "MBI5124"
        chips = -(-layout.clocks // DATASHEETS[timing][0])
        faults = _SharedReporter(timeline, "panel" if chip == "ANY" else chip)
        self.chains: "list[Chain | None]" = [None] * len(rgb)
        self._leds: "dict[tuple[int, str], Matrix]" = {}  # by set of data lines, and colour
        for line, net in enumerate(rgb):
            if net is not None:
                wiring = (timeline, timing, clk, net, le, oe, None, chips, vdd, power_up)
                chain = _OTHER_CHIPS.get(chip, _Columns)(polarities[0], polarities[1], *wiring)
                chain.name, chain._faults = chip, faults
                self.chains[line] = chain
                self._leds[line // 3, order[line % 3]] = Matrix(chain, self._rows)
        timeline._net(le).inputs.append(faults.after_le)
        self._parts = [faults, self._rows] + self.chains  # all that listens to a net

    @property
    def lit(self) -> "list[tuple[int, int, str]]":
        """(x, y, "R", "G" or "B") of each LED that is lit now."""
        lit = {key: set(leds.lit) for key, leds in self._leds.items()}
        return [
            (x, y, colour)
            for y, line in enumerate(self._places)
            for x, (half, address, channel) in enumerate(line)
            for colour in "RGB"
            if (channel, address) in lit.get((half, colour), ())
        ]

    @property
    def exposure(self) -> "list[list[tuple[float, ...]]]":
        """[y][x]: for red, green and blue, the fraction of the time since reset_exposure()."""
        channels = max(leds._chain.channels for leds in self._leds.values())
        dark = [[0.0] * channels] * self.scan
        seen = {key: leds.exposure for key, leds in self._leds.items()}
        halves = [[seen.get((half, colour), dark) for colour in "RGB"] for half in (0, 1)]
        return [
            [
                tuple([colour[address][channel] for colour in halves[half]])
                for half, address, channel in line
            ]
            for line in self._places
        ]

    @property
    def config(self) -> "dict[str, list[int]]":
        """For "R", "G" and "B", the configuration word of each MBI5124 on LEDs of that colour."""
        words: "dict[str, list[int]]" = {"R": [], "G": [], "B": []}
        for half, colour in sorted(self._leds):
            words[colour] += self._leds[half, colour]._chain.config
        return words

    def reset_exposure(self) -> None:
        for leds in self._leds.values():
            leds.reset_exposure()

    def __repr__(self) -> str:
        return "<virtual %d x %d panel, 1/%d scan>" % (self.width, self.height, self.scan)
