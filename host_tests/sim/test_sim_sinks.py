"""The virtual sinks and matrix, against waveforms made here from the datasheets' figures."""

import random

import pytest

from mbi_drivers.sim import Bench

WIDTHS = {"MBI5025": 16, "MBI5035": 16, "MBI5124": 16, "MBI5167": 8}


class Rig:
    def __init__(self, name="MBI5025", slack_ns=0, **options):
        self.bench = Bench(slack_ns=slack_ns)
        options = {"oe": "oe", "sdo": "sdo", "power_up": 0, **options}
        self.chain = self.bench.sinks(name, clk="clk", sdi="sdi", le="le", **options)

    def play(self, *steps):
        """Each step is (ns after the step before, net, level)."""
        for delay, net, level in steps:
            self.bench.drive(net, level, self.bench.now_ns + delay)

    def shift(self, value, bits, period=200):
        for bit in reversed(range(bits)):
            self.play((0, "sdi", value >> bit & 1), (period / 2, "clk", 1), (period / 2, "clk", 0))

    def command(self, clocks=0, value=0):
        self.play((100, "le", 1))
        self.shift(value, clocks)
        self.play((100, "le", 0))

    def show(self, value):
        self.shift(value, self.chain.channels)
        self.command()

    @property
    def names(self):
        return [violation.name for violation in self.bench.violations]


@pytest.mark.parametrize("name", WIDTHS)
@pytest.mark.parametrize("chips", [1, 2, 5])
def test_the_last_bit_lands_on_channel_0(name, chips):
    rig, rng = Rig(name.lower(), chips=chips, oe=None), random.Random(chips)
    channels = WIDTHS[name] * chips
    for _ in range(10):
        value = rng.getrandbits(channels)
        rig.show(value)
        assert rig.chain.lit == [i for i in range(channels) if value >> i & 1]
    assert (rig.chain.latches, rig.chain.clocks, rig.names) == (10, 10 * channels, [])


def test_the_latch_holds_and_oe_is_pulled_up():
    rig = Rig()
    rig.show(0b101)
    rig.shift(0xFFFF, 16)
    assert (rig.chain.latched, rig.chain.lit) == (0b101, [])
    rig.play((0, "oe", 0))
    assert rig.chain.lit == [0, 2]
    rig.play((500, "oe", None))
    assert rig.chain.lit == []


def test_registers_power_up_as_repeatable_noise_or_as_told():
    noise = Rig(chips=4, power_up=None).chain.latched
    assert 16 < bin(noise).count("1") < 48
    assert Rig(chips=4, power_up=None).chain.latched == noise
    assert Rig(power_up=-1, oe=None).chain.lit == list(range(16))


def test_the_latch_is_transparent_while_le_is_high():
    rig = Rig(oe=None)
    rig.play((100, "le", 1))
    rig.shift(0b110, 3)
    assert (rig.chain.lit, rig.names) == ([1, 2], ["clock-under-le"])


def test_sdo_feeds_a_second_chain_on_the_same_clock():
    rig = Rig("MBI5167")
    far = rig.bench.sinks("MBI5025", clk="clk", sdi="sdo", le="le")
    rig.shift(0xBEEF42, 24)
    rig.command()
    assert (far.latched, rig.chain.latched, rig.names) == (0xBEEF, 0x42, [])


@pytest.mark.parametrize(
    "name, vdd, chips, period, violation",
    [
        ("MBI5025", 3.3, 1, 40, "clock-too-fast"),
        ("MBI5035", 3.3, 1, 50, "clock-too-fast"),
        ("MBI5035", 5.0, 1, 40, "clock-too-fast"),
        ("MBI5167", 3.3, 2, 40, "clock-too-fast"),
        ("MBI5025", 5.0, 2, 43, "clock-to-sdo"),
        ("MBI5124", 3.3, 2, 53, "clock-to-sdo"),
    ],
)
def test_the_shortest_clock_period(name, vdd, chips, period, violation):
    rig = Rig(name, vdd=vdd, chips=chips)
    rig.shift(0x55, 8, period)
    assert rig.names == []
    rig.shift(0x55, 8, period - 1)
    assert rig.names.count(violation) == 1


LIMITS = [
    ("clock-pulse", 20, ("clk", 1), ("clk", 0)),
    ("sdi-setup", 3, ("sdi", 1), ("clk", 1)),
    ("sdi-hold", 5, ("clk", 1), ("sdi", 1)),
    ("le-hold", 30, ("clk", 1), ("le", 1)),
    ("le-pulse", 20, ("le", 1), ("le", 0)),
    ("oe-pulse", 100, ("oe", 0), ("oe", 1)),
]


@pytest.mark.parametrize("violation, least, first, second", LIMITS)
def test_each_limit_is_exact_and_slack_loosens_it(violation, least, first, second):
    for gap, slack, expected in (least, 0, []), (least - 1, 0, [violation]), (least - 1, 1, []):
        rig = Rig(slack_ns=slack)
        rig.play((1000, *first), (gap, *second))
        assert rig.names == expected


def test_le_falls_before_the_next_clock():
    rig = Rig("MBI5035")
    rig.play((0, "le", 1), (100, "le", 0), (9, "clk", 1))
    (violation,) = rig.bench.violations
    assert str(violation) == (
        "le-setup at 0.109 us: MBI5035: LE's setup before CLK was 9.0 ns; it needs 10 ns"
    )


def test_mbi5167_needs_a_long_oe_pulse():
    rig = Rig("MBI5167")
    rig.play((0, "oe", 0), (300, "oe", 1), (10, "oe", 0), (299, "oe", 1))
    assert [(v.name, v.time_ns) for v in rig.bench.violations] == [("oe-pulse", 609)]


@pytest.mark.parametrize("read_delay", [0, 1])
def test_mbi5124_writes_and_reads_its_configuration_and_keeps_the_picture(read_delay):
    rig, frames = Rig("MBI5124", chips=2, oe=None, read_delay=read_delay), []
    rig.chain.on_frame = lambda *frame: frames.append(frame)
    rig.show(0b11)
    rig.shift(0xF16B7D6, 28)
    rig.command(4, 0xB)
    rig.shift(0, 32)
    rig.command(5)
    rig.shift(0, read_delay)
    read = 0
    for _ in range(32):
        read = read << 1 | rig.bench.level("sdo")
        rig.shift(0, 1)
    words = [0x7D6B, 0xF16B]
    assert (read, rig.chain.config, rig.chain.lit, rig.names) == (0xF16B7D6B, words, [0, 1], [])
    assert frames == [("latch", 3), ("write-config", words), ("read-config", words)]


@pytest.mark.parametrize("clocks", [1, 2, 3, 6, 16])
def test_mbi5124_latches_on_one_clock_and_refuses_other_counts(clocks):
    rig = Rig("MBI5124")
    rig.command(clocks, 1)
    assert (rig.chain.latched, rig.names) == ((1, []) if clocks == 1 else (0, ["bad-command"]))


def test_exposure_is_the_time_lit_over_many_patterns():
    rig, rng = Rig(), random.Random(1)
    lit_ns = [0] * 16
    for _ in range(700):
        value, pulse = rng.getrandbits(16), rng.randrange(100, 5000)
        rig.show(value)
        rig.play((0, "oe", 0), (pulse, "oe", 1))
        lit_ns = [total + pulse * (value >> i & 1) for i, total in enumerate(lit_ns)]
    assert rig.chain.exposure == pytest.approx([total / rig.bench.now_ns for total in lit_ns])
    rig.chain.reset_exposure()
    rig.bench.sleep(1)
    assert rig.chain.exposure == [0] * 16


@pytest.mark.parametrize(
    "wiring, levels",
    [
        ({"rows": "abc"}, {"c": 0}),
        ({"rows": "abc", "active_high": True}, {"c": 1}),
        ({"address": "ab"}, {"b": 1}),
        ({"address": "ab", "active_high": False}, {"b": 0}),
    ],
)
def test_a_matrix_lights_the_selected_row(wiring, levels):
    rig = Rig()
    panel = rig.bench.matrix(rig.chain, **wiring)
    rig.show(0b10010)
    rig.play(*[(0, net, level) for net, level in levels.items()])
    panel.reset_exposure()
    rig.play((3000, "oe", 0))
    assert panel.lit == [(1, 2), (4, 2)]
    rig.play((1000, "oe", 1))
    assert panel.exposure[2][:5] == [0, 0.25, 0, 0, 0.25]
    assert (sum(map(sum, panel.exposure)), panel.lit, rig.names) == (0.5, [], [])


def test_a_matrix_reports_ghosts_and_two_rows():
    rig = Rig()
    panel = rig.bench.matrix(rig.chain, rows="ab")
    rig.show(1)
    rig.play((0, "a", 0), (100, "oe", 0), (100, "b", 0))
    assert (panel.lit, rig.names) == ([(0, 0), (0, 1)], ["row-change-while-lit", "two-rows-lit"])


@pytest.mark.parametrize("active_high, row_1", [(None, 0x0200), (True, 0x0200), (False, 0x0500)])
def test_channels_of_the_chain_switch_the_rows(active_high, row_1):
    rig = Rig()
    panel = rig.bench.matrix(rig.chain, row_channels=[10, 9, 8], active_high=active_high)
    rig.show(row_1 | 0b101)
    panel.reset_exposure()
    assert panel.lit == []
    rig.play((3000, "oe", 0))
    assert panel.lit == [(0, 1), (2, 1)]
    rig.play((1000, "oe", 1))
    assert panel.exposure[1][:3] == [0.25, 0, 0.25]
    assert (sum(map(sum, panel.exposure)), panel.lit, rig.names) == (0.5, [], [])


@pytest.mark.parametrize(
    "frames, names",
    [
        ([0x0101, 0x0102, 0x0100, 0x0201, 0x0001, 0x0101], []),
        ([0x0101, 0x0201], ["row-change-while-lit"]),
        ([0x0300, 0x0301], ["two-rows-lit"]),
    ],
)
def test_rows_in_the_chain_ghost_when_one_latch_goes_from_row_to_row(frames, names):
    rig = Rig(oe=None)
    rig.bench.matrix(rig.chain, row_channels=[8, 9])
    for frame in frames:
        rig.show(frame)
    assert rig.names == names


@pytest.mark.parametrize(
    "build, message",
    [
        (lambda: Rig("MBI6020"), "MBI5025, MBI5035, MBI5124, MBI5167"),
        (lambda: Rig(chips=0), "1 to 65536"),
        (lambda: Rig("MBI5124", read_delay=2), "0 or 1"),
        (lambda: Rig(vdd=12), "3.0 to 5.5"),
        (lambda: Bench().matrix(Rig().chain), "either rows"),
        (lambda: Bench().matrix(Rig().chain, rows=[1], address=[2]), "either rows"),
        (lambda: Bench().matrix(Rig().chain, row_channels=[15, 16]), "0 to 15"),
    ],
)
def test_bad_wiring_is_refused(build, message):
    with pytest.raises(ValueError, match=message):
        build()
