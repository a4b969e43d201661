"""Where the datasheets are silent, the wires of every transport stay on the safe side."""

import random
import sys
from itertools import pairwise
from statistics import median

import pytest
from rigs.firmware import BUSES, Rig, on_buses
from rigs.i2s_model.board import Board as I2sBoard
from rigs.panels import as_pins
from rigs.pio_model.board import Board as PioBoard
from rigs.pio_model.board import _unload_package

from mbi_drivers import Panel
from mbi_drivers.sim import Bench

CLK, SDI, LE, SDO = 2, 4, 5, 13
PIN_BUSES = "machine pins", "digitalio pins", "micropython pio", "circuitpython pio"
BYTE_BUSES = "machine spi", "busio spi", "rp2 spi"


@pytest.fixture
def wired(kind, monkeypatch):
    """The bench, the package, a bus of that kind, a maker of pins, and a way to wait."""
    loaded = _unload_package()
    if kind == "i2s":
        board = I2sBoard(monkeypatch)
        monkeypatch.setattr("time.sleep", board.sleep)
        yield board.bench, board.mbi, board.mbi.I2SBus(CLK, SDI, sdo=SDO), int, board.sleep
    elif "pio" in kind:
        board = PioBoard(kind.split()[0], monkeypatch)
        monkeypatch.setattr("time.sleep", board.sleep)
        yield board.bench, board.mbi, board.bus(CLK, SDI, SDO), board.pin, board.sleep
    else:
        import mbi_drivers as mbi

        bench = Bench()
        pin = bench.digital_pin if kind.startswith(("digitalio", "busio")) else bench.pin
        if "pins" in kind:
            bus = mbi.BitBang(pin(CLK), pin(SDI), sdo=pin(SDO))
        elif kind == "rp2 spi":
            monkeypatch.setattr(sys, "platform", "rp2")
            bus = bench.spi(CLK, SDI, rests="low")
        else:
            make = bench.busio_spi if "busio" in kind else bench.spi
            bus = make(CLK, SDI, rests="last")
        yield bench, mbi, bus, pin, bench.sleep
    _unload_package()
    sys.modules.update(loaded)


STRIP_PROGRAM = """
strip.fill(0xFFFFFF)  # so that a packet ends in a 1
strip.fill(0x0000FF)
strip.configure(parity_check=True)
strip.dot_correction.fill((9, 9, 9))
strip.fill(0xFFFFFF)
strip.resync()
"""


class StripWires:
    """Records what a virtual strip's two wires carry."""

    def __init__(self, bench, chips, clk, sdi):
        self._bench, self._chips, self._clk, self._sdi = bench, chips, clk, sdi
        self._falls, self._kinds, self._was_high = [], [], False
        chips.on_packet = lambda kind, *_: self._kinds.append(kind)
        bench.watch(self._note)

    def _note(self, net, level, at_ns):
        if net == self._clk:
            if self._was_high and not level:
                self._falls.append((at_ns, self._bench.level(self._sdi)))
            self._was_high = level

    def check(self, bits, zeros_in_front, zero_bytes):
        """`zero_bytes` says whether the bus may send one to bring SDI down."""
        chips, kinds = self._chips, self._kinds
        assert self._bench.violations == [] and set(chips.levels) == {(2**chips.bits - 1,) * 3}
        assert self._bench.level(self._sdi) == 0 and set(kinds) == {"config", "dot", "gray"}
        period = median(later[0] - fall[0] for fall, later in pairwise(self._falls))
        bursts = [[self._falls[0]]]
        for before, fall in pairwise(self._falls):
            if fall[0] - before[0] > 95 * period:
                bursts.append([])
            bursts[-1].append(fall)
        packets = [burst for burst in bursts if any(level for _, level in burst)]
        assert len(packets) == len(kinds)
        for packet in packets:
            levels = [level for _, level in packet]
            assert (levels.index(1), len(levels)) == (zeros_in_front, zeros_in_front + bits)

        bursts = bursts[bursts.index(packets[0]) :]  # software first times itself on zeros
        assert zero_bytes or bursts == packets
        for before, after in pairwise(bursts):
            if before in packets or after in packets:
                assert after[0][0] - before[-1][0] > 173 * period
        for (first, kind), (second, next_kind) in pairwise(zip(packets, kinds)):
            if (kind, next_kind) != ("gray", "gray"):
                between = bursts[bursts.index(first) : bursts.index(second) + 1]
                assert max(b[0][0] - a[-1][0] for a, b in pairwise(between)) >= 1_000_000


@pytest.mark.parametrize(("pwm_bits", "n"), [(10, 1), (10, 2), (10, 8), (16, 1)])
@pytest.mark.parametrize("kind", [*PIN_BUSES, *BYTE_BUSES])
def test_an_mbi6020_gets_exact_packets_and_long_rests(wired, kind, pwm_bits, n):
    bench, mbi, bus, _, sleep = wired
    wires = StripWires(bench, bench.strip(n, clk=CLK, sdi=SDI), CLK, SDI)
    exec(STRIP_PROGRAM, {"strip": mbi.MBI6020(bus, n, pwm_bits=pwm_bits)})
    sleep(0.003)
    bits = 3 * pwm_bits * (n + 1)
    if kind == "rp2 spi":
        wires.check(bits, max(-bits % 8, 8 * 32 - bits), zero_bytes=False)
    else:
        wires.check(bits, -bits % 8 * (kind in BYTE_BUSES), zero_bytes=kind in BYTE_BUSES)


@on_buses("BitBang", "PIOBus")
def test_an_mbi6020_gets_them_from_real_firmware(target, bus):
    rig = Rig(target)
    chips = rig.strip(8)
    wires = StripWires(rig.bench, chips, rig.pins.clk, rig.pins.sdi)
    rig.run(f"strip = mbi.MBI6020({BUSES[bus]}, 8, pwm_bits=10){STRIP_PROGRAM}", timeout=30)
    is_exact = bus == "PIOBus" or bus == "BitBang" and target.firmware == "micropython"
    wires.check(270, 0 if is_exact else 2, zero_bytes=not is_exact)


@pytest.mark.parametrize("read_delay", [0, 1])
@pytest.mark.parametrize("kind", [*PIN_BUSES, "i2s"])
def test_read_config_finds_the_words_on_either_timing(wired, read_delay):
    bench, mbi, bus, pin, _ = wired
    chain = bench.sinks("MBI5124", clk=CLK, sdi=SDI, le=LE, sdo=SDO, chips=2, read_delay=read_delay)
    leds, rng = mbi.MBI5124(bus, pin(LE), chips=2), random.Random(1)
    for words in [0, 0], [0xFFFF] * 2, [1, 0x8000], [0xFFFE, 0x7FFF], rng.sample(range(65536), 2):
        leds.value = value = rng.getrandbits(32)
        leds.configure(words)
        assert leds.read_config() == chain.config == words and chain.latched == value
    assert bench.violations == []


@pytest.mark.parametrize("kind", ["machine pins"])
@pytest.mark.parametrize(
    "fault",
    [{"chips": 1}, {"chips": 3}, {"sdo": "loose"}, {"le": "loose"}, {"name": "MBI5025"}],
    ids=str,
)
def test_read_config_gives_no_words_from_a_chain_that_is_not_as_stated(wired, fault):
    bench, mbi, bus, pin, _ = wired
    bench.sinks(**dict(name="MBI5124", clk=CLK, sdi=SDI, le=LE, sdo=SDO, chips=2) | fault)
    with pytest.raises(OSError, match="check SDO and LE, and that the chain is 2 x MBI5124"):
        mbi.MBI5124(bus, pin(LE), chips=2).read_config()


def test_shift_ac_rows_keep_their_data_steady_across_both_edges_of_the_clock():
    """Nobody has a datasheet that says which edge these registers take."""
    bench, changes = Bench(), []
    nets = {"rgb": range(10, 16), "address": "ABC", "clk": CLK, "le": LE, "oe": 6}
    leds = bench.panel(8, 8, rows="shift-AC", **nets)
    panel = Panel(8, 8, rows="shift-AC", bits=1, **as_pins(nets, bench.pin))
    panel.pixel(3, 2, 0xFFFF)
    panel.show()
    bench.watch(lambda net, level, _: net == "C" and changes.append(bench.level("A")))
    leds.reset_exposure()
    bench.sleep(0.03)
    assert changes and not any(changes) and any(leds.exposure[2][3]) and not bench.violations
