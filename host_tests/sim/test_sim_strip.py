"""The virtual MBI6020, against packets written out here from the datasheet's tables."""

import random

import pytest

from mbi_drivers.sim import Bench


def bits(words, width=16):
    return "".join(format(int(word, 16), f"0{width}b") for word in words.split())


GRAY = bits("FC00 FC00 0000 0003 0002 0001")
CONFIG = "8C00 8C00 C000 %04X %04X %04X"
LIT, DARK = [(1, 2, 3)], [(0, 0, 0)]


class Rig:
    def __init__(self, n=1, slack_ns=0):
        self.bench = Bench(slack_ns=slack_ns)
        self.strip = self.bench.strip(n, clk="clk", sdi="sdi")

    def send(self, stream, rest=200, period=100, jitter=lambda: 0):
        """Both lines rest low for `rest` periods after the last falling edge; then mode 1."""
        bench, start = self.bench, self.bench.now_ns + rest * period
        for index, bit in enumerate(stream):
            bench.drive("clk", 1, start + index * period + jitter())
            bench.drive("sdi", int(bit))
            bench.drive("clk", 0, start + (index + 0.5) * period + jitter())
        bench.advance_to(bench.now_ns + 10)
        bench.drive("sdi", 0)

    @property
    def names(self):
        self.bench.sleep(0.01)
        return [violation.name for violation in self.bench.violations]


def test_16_bit_packets():
    rig, packets = Rig(2), []
    rig.strip.on_packet = lambda *packet: packets.append(packet)
    rig.send(bits("FC00 FC01 9001 CCCC BBBB AAAA 3333 2222 1111"))
    assert rig.strip.levels == [(0x1111, 0x2222, 0x3333), (0xAAAA, 0xBBBB, 0xCCCC)]
    assert packets == [("gray", 16, [0xCCCC, 0xBBBB, 0xAAAA, 0x3333, 0x2222, 0x1111])]
    assert (rig.strip.bits, rig.strip.packets, rig.names) == (16, 1, [])


def test_10_bit_packets_and_the_datasheets_product():
    rig = Rig(2)
    rig.send("0" * 6 + bits("2B9 000 001 155 200 3FF 003 002 001", 10))
    assert (rig.strip.levels, rig.strip.bits) == ([(1, 2, 3), (0x3FF, 0x200, 0x155)], 10)
    assert (rig.strip.dot_correction, rig.names) == ([(63, 63, 63)] * 2, [])
    rig = Rig()
    rig.send(bits("37C 000 000 37E 37E 007", 10))
    rig.send(bits("270 000 000 000 01F 03F", 10))
    rig.send(bits("2B0 000 000 3FF 3FF 3FF", 10))
    assert (rig.strip.config, rig.strip.dot_correction) == ([0x37E], [(0x3F, 0x1F, 0)])
    assert (rig.strip.duty, rig.names) == ([(1023 / 1024, 511 / 1024, 15 / 1024)], [])


def test_dot_correction_can_be_switched_off_and_a_power_cycle_forgets_all():
    rig = Rig()
    rig.send(bits("CC00 CC00 0000 0101 8080 FFFF"))
    rig.send(bits("FC00 FC00 0000 8000 8000 8000"))
    assert rig.strip.duty == [(0.5, 0.5 * 129 / 256, 0.5 * 2 / 256)]
    rig.send(bits(CONFIG % (0x2FE, 0x2FE, 7)))
    assert (rig.strip.duty, rig.names) == ([(0.5, 0.5, 0.5)], [])
    rig.strip.power_cycle()
    assert (rig.strip.levels, rig.strip.config) == (DARK, [0x27E])
    assert rig.strip.dot_correction == [(255, 255, 255)]


@pytest.mark.parametrize("n, preamble", [(40, "FC00 FC27 0027"), (1024, "FC00 FFFF 03FF")])
def test_a_strip_of_unknown_length_learns_it(n, preamble):
    rig, rng = Rig(None), random.Random(n)
    levels = [tuple(rng.getrandbits(16) for _ in "abc") for _ in range(n)]
    rig.send(bits(preamble) + "".join(f"{c:016b}{b:016b}{a:016b}" for a, b, c in levels[::-1]))
    assert (rig.strip.levels, rig.names) == (levels, [])


@pytest.mark.parametrize("period", [100, 700, 5000])
@pytest.mark.parametrize("rest, names", [(172.1, []), (171.8, ["prefix"])])
def test_the_prefix_is_judged_by_the_packets_own_clock(period, rest, names):
    rig = Rig()
    rig.send(bits("FC00 FC00 0000 0000 0000 0000"))
    rig.send(GRAY, rest, period)
    assert (rig.strip.levels, rig.names) == (DARK if names else LIT, names)


def test_zeros_around_a_packet_are_legal_but_are_no_prefix():
    rig = Rig()
    rig.send("0" * 800)
    rig.send("0" * 255 + GRAY + "0" * 8)
    rig.send("0" * 8)
    assert (rig.strip.levels, rig.names) == (LIT, [])
    rig.send(GRAY + "0" * 400 + GRAY)
    assert (rig.strip.packets, rig.names) == (2, ["prefix"])


@pytest.mark.parametrize("cut", [1, 4, 20, 48, 95])
def test_a_pause_drops_the_packet_and_the_next_is_taken(cut):
    rig = Rig()
    rig.send(GRAY[:cut])
    rig.send(GRAY[cut:], rest=94)
    assert (rig.strip.levels, rig.names) == (LIT, [])
    rig.strip.power_cycle()
    rig.send(GRAY[:cut])
    rig.send(GRAY[cut:], rest=97)
    assert (rig.strip.levels, rig.names) == (DARK, ["time-out"])
    rig.send(GRAY)
    assert (rig.strip.levels, rig.names) == (LIT, ["time-out"])


@pytest.mark.parametrize("cut", [1, 2, 3, 5, 6, 30, 70])
def test_a_packet_cut_short_does_not_spoil_the_next(cut):
    rig = Rig()
    rig.send(GRAY[:cut])
    rig.send(GRAY)
    assert (rig.strip.levels, rig.names) == (LIT, ["time-out"])


def test_the_search_goes_on_behind_a_bad_header():
    rig = Rig()
    rig.send("10000000" + GRAY)
    assert (rig.strip.levels, rig.names) == (LIT, ["bad-header"])


@pytest.mark.parametrize(
    "period, names", [(99, ["clock-too-fast"]), (100, []), (5000, []), (5001, ["clock-too-slow"])]
)
def test_the_clock_range(period, names):
    rig = Rig()
    rig.send(GRAY, period=period)
    assert rig.names == names


def test_slack_forgives_jitter():
    rig, rng = Rig(slack_ns=40), random.Random(0)
    for _ in range(30):
        rig.send(GRAY, rest=175, jitter=lambda: rng.uniform(-20, 20))
    assert (rig.strip.packets, rig.names) == (30, [])


@pytest.mark.parametrize(
    "stream, name",
    [
        (bits("FC00 CC00 0000 0003 0002 0001"), "double-check"),
        (bits("FC00 FC00 0001 0003 0002 0001"), "double-check"),
        (bits(CONFIG % (0x37E, 0x17E, 7)), "double-check"),
        (bits("CC00 CC00 0000 0101 8081 0101"), "double-check"),
        (bits("270 000 000 000 05F 03F", 10), "reserved-bits"),
        (bits(CONFIG % (0x27E, 0x27E, 3)), "reserved-bits"),
        (bits("FC01 FC00 A000 0000 0000 0000"), "reserved-bits"),
        (bits("FC00 FC01 9001" + " 0000" * 6), "length"),
    ],
)
def test_a_malformed_packet_is_named(stream, name):
    rig = Rig()
    rig.send(stream)
    strip = rig.strip
    assert (strip.levels, strip.config, strip.dot_correction) == (DARK, [0x27E], [(255,) * 3])
    assert rig.names == [name]


@pytest.mark.parametrize("bit", [1, 2, 6])
def test_cf1_has_reserved_bits(bit):
    rig, cf1 = Rig(), 0x27E & ~(1 << bit)
    rig.send(bits(CONFIG % (cf1, cf1, 7)))
    assert rig.names == ["reserved-bits"]


@pytest.mark.parametrize("cf1, levels", [(0x27E, LIT), (0x27F, DARK)])
def test_wrong_parity_drops_a_packet_only_where_the_check_is_on(cf1, levels):
    rig = Rig()
    rig.send(bits(CONFIG % (cf1, cf1, 7)))
    rig.send(bits("FC00 FC00 8000 0003 0002 0001"))
    assert (rig.strip.levels, rig.names) == (levels, ["parity"])


@pytest.mark.parametrize(
    "settings, traps, names",
    [
        ({"phase": 1}, {"rests": "low"}, []),
        ({"phase": 1}, {"rests": "last"}, ["prefix"]),
        ({"phase": 0}, {"rests": "low"}, ["sdi-hold"] * 2),
        ({"phase": 1}, {"rests": "low", "split": 8}, ["time-out"] * 2),
        ({"phase": 1}, {"rests": "low", "rate": lambda hz: hz * 1.1}, ["clock-too-fast"] * 2),
    ],
)
def test_the_traps_of_real_buses(settings, traps, names):
    rig = Rig()
    spi = rig.bench.spi("clk", "sdi", **traps)
    spi.init(10_000_000, **settings)
    for _ in range(2):
        rig.bench.sleep(0.001)
        spi.write(int(GRAY, 2).to_bytes(12, "big"))
    assert rig.names == names


def test_noise_never_breaks_the_model():
    rig, rng = Rig(), random.Random(7)
    rig.bench.on_violation = lambda violation: None
    for _ in range(300):
        noise = "".join(rng.choices("01", k=rng.randrange(1, 120)))
        rig.send(noise, rng.choice([2, 50, 100, 300]), rng.choice([100, 1000]))
    rig.bench.sleep(0.01)
    rig.send(GRAY)
    assert (rig.strip.levels, rig.bench.violations) == (LIT, [])
