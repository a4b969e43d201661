"""A virtual chain of on/off sinks. It watches its pins and checks their timing."""

from ._exposure import Exposure, ones
from ._timeline import LONG_AGO
from ._violations import Reporter

if False:
    from collections.abc import Callable, Hashable
    from typing import Any

    from ._timeline import Timeline

# Each chip has its number of channels, its times at 3.3 V, and its times at 5 V. The times are in
# ns: clock period, CLK to SDO, LE setup, LE hold and /OE pulse. `decode` accepts every chip here.
DATASHEETS = {
    "MBI5025": (16, (40, 40, 5, 30, 100), (40, 40, 5, 30, 70)),
    "MBI5035": (16, (50, 50, 10, 10, 100), (40, 40, 10, 10, 70)),
    "MBI5124": (16, (40, 50, 5, 5, 50), (40, 35, 5, 5, 45)),
    "MBI5167": (8, (40, 35, 5, 5, 300), (40, 35, 5, 5, 300)),
}
_PULSE_NS = 20
# MBI5167's table leaves these two out; its three siblings agree on them.
_SDI_SETUP_NS = 3
_SDI_HOLD_NS = 5
_WRITE_CONFIG_CLOCKS = 4
_READ_CONFIG_CLOCKS = 5


def noise(bits: int, seed: int) -> int:
    """Arbitrary bits that are the same in every run, on every interpreter."""
    value = 0
    for _ in range(bits // 8):
        seed = (seed * 1103515245 + 12345) & 0x7FFFFFFF
        value = value << 8 | seed >> 16 & 0xFF
    return value


class Chain:
    """Made by Bench.sinks(). Channel 0 is OUT0 of the chip nearest the board."""

    _oe_dark = 1

    def __init__(
        self,
        timeline: "Timeline",
        name: str,
        clk: "Hashable",
        sdi: "Hashable",
        le: "Hashable",
        oe: "Hashable",
        sdo: "Hashable",
        chips: int,
        vdd: float,
        power_up: "int | None",
        read_delay: int = 0,
    ) -> None:
        self.name = str(name).upper()
        if self.name not in DATASHEETS:
            raise ValueError("the sinks are %s, not %r" % (", ".join(sorted(DATASHEETS)), name))
        if not isinstance(chips, int) or not 1 <= chips <= 65536:
            raise ValueError("chips must be 1 to 65536, not %r" % (chips,))
        if not 3.0 <= vdd <= 5.5:
            raise ValueError("vdd must be 3.0 to 5.5 V, not %r" % vdd)
        if read_delay not in (0, 1):
            raise ValueError("read_delay must be 0 or 1 clocks, not %r" % (read_delay,))
        width, at_3v3, at_5v = DATASHEETS[self.name]
        limits = at_5v if vdd >= 4.5 else at_3v3
        self._period_ns, self._sdo_ns, self._le_setup_ns, self._le_hold_ns, self._oe_ns = limits
        # In a chain, each chip's SDO must settle before its neighbour's next clock.
        self._relay_ns = self._sdo_ns + _SDI_SETUP_NS if chips > 1 else 0
        self._safe_period_ns = max(self._period_ns, self._relay_ns)
        self._takes_commands = self.name == "MBI5124"
        self._read_delay = read_delay
        self._read_is_pending = False

        self.chips = chips
        self.channels = width * chips
        self.clocks = 0
        self.latches = 0
        # Gets ("latch", int), ("write-config", words) or ("read-config", words) as LE falls.
        self.on_frame: "Callable[[str, Any], None] | None" = None
        self._mask = (1 << self.channels) - 1
        self._shift, self.latched, self._config = (
            noise(self.channels, seed) if power_up is None else power_up & self._mask
            for seed in (1, 2, 3)
        )

        self._timeline = timeline
        self._faults = Reporter(timeline, self.name)
        self._exposure = Exposure(timeline, self.channels)
        self._panels: "list[Callable[[], None]]" = []
        self._clocks_under_le = 0
        self._clk_rose_at = self._clk_moved_at = self._le_moved_at = self._oe_fell_at = LONG_AGO
        self._connect(clk, sdi, le, oe, sdo)

    @property
    def lit(self) -> "list[int]":
        """The channels that sink current now."""
        return ones(self._exposure.pattern)

    @property
    def config(self) -> "list[int]":
        """Each MBI5124's configuration word, nearest first; empty for the other chips."""
        chips = self.chips if self._takes_commands else 0
        return [self._config >> 16 * chip & 0xFFFF for chip in range(chips)]

    @property
    def exposure(self) -> "list[float]":
        """For each channel, the fraction of the time since reset_exposure() that it was lit."""
        return self._exposure.fractions()

    def reset_exposure(self) -> None:
        self._exposure.reset()

    def __repr__(self) -> str:
        return "<%d virtual %s, lit %r>" % (self.chips, self.name, self.lit)

    def _connect(
        self, clk: "Hashable", sdi: "Hashable", le: "Hashable", oe: "Hashable", sdo: "Hashable"
    ) -> None:
        net = self._timeline._net
        self._sdi, self._le = net(sdi), net(le)
        self._le.pull_to(0)
        self._le.inputs.append(self._on_le)
        self._sdi.inputs.append(self._on_sdi)
        net(clk).inputs.append(self._on_clk)
        self._enabled = True
        if oe is not None:
            net(oe).pull_to(self._oe_dark)
            # Real Python code is too slow to break MBI5167's 300 ns limit, so slow the mock too.
            net(oe).write_ns = self._timeline._pin_ns * max(1, self._oe_ns // 100)
            net(oe).inputs.append(self._on_oe)
            self._enabled = net(oe).logic != self._oe_dark
        if sdo is not None:
            self._sdo = net(sdo)
            self._sdo.drive(self._shift >> self.channels - 1)
            net(clk).afterwards.append(self._move_sdo)
            self._le.afterwards.append(self._move_sdo)
        self._light()

    def _on_clk(self, level: int) -> None:
        now = self._timeline.now_ns
        # Adding the bench's slack here loosens every check below.
        late = now + self._timeline._slack_ns
        if late - self._clk_moved_at < _PULSE_NS:
            took = now - self._clk_moved_at
            self._faults.too_short("clock-pulse", "a CLK pulse", took, _PULSE_NS)
        self._clk_moved_at = now
        if not level:
            return
        if late - self._clk_rose_at < self._safe_period_ns:
            self._report_period(now - self._clk_rose_at)
        if late - self._sdi.changed_at < _SDI_SETUP_NS:
            took = now - self._sdi.changed_at
            self._faults.too_short("sdi-setup", "SDI's setup before CLK", took, _SDI_SETUP_NS)
        if late - self._le_moved_at < self._le_setup_ns:
            took = now - self._le_moved_at
            self._faults.too_short("le-setup", "LE's setup before CLK", took, self._le_setup_ns)
        self._clk_rose_at = now
        self.clocks += 1
        if self._read_is_pending:
            # This clock loads the configuration instead of shifting, so its SDI bit is lost.
            self._shift, self._read_is_pending = self._config, False
        else:
            self._shift = (self._shift << 1 | self._sdi.logic) & self._mask
        if self._le.logic:
            self._clocks_under_le += 1
            if not self._takes_commands:
                detail = "CLK rose while LE was high, so the outputs show the shifting"
                self._faults.report("clock-under-le", detail)
                self._latch()

    def _room(self, half_ns: float, edge: int) -> int:
        """See `_bursts`."""
        is_safe = edge and half_ns >= _PULSE_NS and 2 * half_ns >= self._safe_period_ns
        return 1 << 30 if is_safe and not (self._le.logic or self._read_is_pending) else 0

    def _take(self, word: int, count: int, sampled_ns: float) -> None:
        self.clocks += count
        self._shift = (self._shift << count | word) & self._mask

    def _report_period(self, period_ns: float) -> None:
        if period_ns + self._timeline._slack_ns < self._period_ns:
            self._faults.too_short("clock-too-fast", "a CLK period", period_ns, self._period_ns)
        else:
            what = "in a chain, where SDO must settle, a CLK period"
            self._faults.too_short("clock-to-sdo", what, period_ns, self._relay_ns)

    def _on_sdi(self, level: int) -> None:
        held = self._sdi.changed_at - self._clk_rose_at
        if held + self._timeline._slack_ns < _SDI_HOLD_NS:
            self._faults.too_short("sdi-hold", "SDI's hold after CLK", held, _SDI_HOLD_NS)

    def _on_le(self, level: int) -> None:
        now, slack = self._timeline.now_ns, self._timeline._slack_ns
        held, width = now - self._clk_rose_at, now - self._le_moved_at
        self._le_moved_at = now
        if held + slack < self._le_hold_ns:
            self._faults.too_short("le-hold", "LE's hold after CLK", held, self._le_hold_ns)
        if level:
            self._clocks_under_le = 0
            if not self._takes_commands:
                self._latch()
            return
        if width + slack < _PULSE_NS:
            self._faults.too_short("le-pulse", "an LE pulse", width, _PULSE_NS)
        self._obey(self._clocks_under_le if self._takes_commands else 0)
        self._faults.next_frame()

    def _obey(self, clocks: int) -> None:
        frame: "tuple[str, Any]"
        if clocks <= 1:
            self._latch()
            self.latches += 1
            frame = ("latch", self.latched)
        elif clocks == _WRITE_CONFIG_CLOCKS:
            self._config = self._shift
            frame = ("write-config", self.config)
        elif clocks == _READ_CONFIG_CLOCKS:
            if self._read_delay:
                self._read_is_pending = True
            else:
                self._shift = self._config
            frame = ("read-config", self.config)
        else:
            detail = "%d clocks under LE; the commands are 0, 1, 4 and 5" % clocks
            self._faults.report("bad-command", detail)
            return
        if self.on_frame:
            self.on_frame(*frame)

    def _on_oe(self, level: int) -> None:
        now = self._timeline.now_ns
        self._enabled = level != self._oe_dark
        if self._enabled:
            self._oe_fell_at = now
        elif now + self._timeline._slack_ns - self._oe_fell_at < self._oe_ns:
            took = now - self._oe_fell_at
            self._faults.too_short("oe-pulse", "a low pulse on /OE", took, self._oe_ns)
        self._light()

    def _move_sdo(self) -> None:
        self._sdo.drive(self._shift >> self.channels - 1, self._sdo_ns)

    def _latch(self) -> None:
        self.latched = self._shift
        self._light()

    def _outputs(self) -> int:
        return self.latched

    def _light(self) -> None:
        pattern = self._outputs() if self._enabled else 0
        if pattern != self._exposure.pattern:
            self._exposure.show(pattern)
            for update in self._panels:
                update()
