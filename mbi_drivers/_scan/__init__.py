"""Gray scale and multiplexing for the on/off sinks, by binary code modulation.

A refresh is a run of slots: for each row, one for each bit of the level. A slot shifts and
latches that bit of every channel, then holds /OE low for a time that doubles with each bit.
A driver describes that in a `Scan`, and its transport gives it the engine that plays it.
"""

from .._driver import SCANNING, Device

if False:
    from collections.abc import Sequence

    from .. import _contracts
    from .._contracts import Chip, Engine, Given, Pin

FLICKER_HZ = 100
STEADY_HZ = 200
SHORTEST_ROW_US = 100  # faster gains nothing, and ghosts more


class Rows:
    """See `_contracts.Rows`."""

    def __init__(
        self,
        pins: "Sequence[Pin]",
        idle: int,
        steps: "Sequence[Sequence[int]]",
        dead_time_us: float,
    ) -> None:
        from .._checks import number

        self.pins, self.idle, self.steps = pins, idle, steps
        self.dead_time_us = number("dead_time_us", dead_time_us, 0, 1000)


class Scan:
    """Change the class's defaults on an instance, before an engine is made for it."""

    lanes: "Sequence[Pin]" = ()  # up to six data pins; with none, the bus's own SDI
    dark = 1  # the level of /OE that puts the LEDs out
    settle_ns = 350  # the slowest outputs, MBI5167's, are off this long after /OE rises
    rate = STEADY_HZ  # PIO gives up no more of its refresh rate for light, if it reaches this
    timer: "Given" = None  # for the software scan: a machine.Timer, None to find one, or False
    cpu_share: "float | None" = None
    faulted = False  # an engine found its hardware failing, so the LEDs are to stay dark

    def __init__(
        self,
        chip: "Chip",
        clocks: int,
        bits: int,
        rows: "_contracts.Rows",
        le: "Pin",
        oe: "Pin",
    ) -> None:
        self.chip, self.clocks, self.bits, self.rows = chip, clocks, bits, rows
        self.le, self.oe = le, oe


class Scanned(Device):
    """A display that an engine refreshes. A subclass's `_give_back()` follows the engine's end."""

    _engine: "Engine"
    _oe: "Pin" = None  # while it scans

    @property
    def refresh_rate(self) -> float:
        """Whole pictures a second: counted in cycles on PIOBus, and measured elsewhere."""
        return 0 if self._unusable else self._engine.rate()

    def refresh(self) -> None:
        """Scan the picture once, and end dark. It does nothing where PIO or a timer scans."""
        self._check_usable()
        self._engine.refresh()

    def _run(self, oe: "Pin", owner: "_contracts.Device") -> None:
        """`oe` is the pin as `check_pins` resolved it. Ending `owner` frees all the pins."""
        self._oe, SCANNING[oe] = oe, owner
        try:
            self._engine.start()
        except BaseException:
            self._close()
            raise

    def _dim(self, brightness: float) -> None:
        self._engine.dim(brightness)
        self._brightness = brightness

    def _close(self) -> None:
        if self._oe is not None:
            self._engine.close()
            del SCANNING[self._oe]
            self._oe = None
            self._give_back()

    def _give_back(self) -> None:
        pass
