"""The traps of real boards' buses, played by mocks on a desktop that poses as each board."""

import sys
from types import SimpleNamespace
from unittest.mock import MagicMock, Mock

import pytest

from mbi_drivers import MBI5025, MBI5124, MBI6020, BitBang
from mbi_drivers.sim import Bench

CLK, SDI, LE = 2, 3, 4


@pytest.fixture
def bench():
    bench = Bench()
    yield bench
    assert bench.violations == []


class OwnPin:
    """A user's mock, which has only what machine.Pin documents."""

    def __init__(self, bench, net):
        self._pin = bench.pin(net)

    def init(self, mode, value=None):
        self._pin.init(mode, value=value)

    def value(self, level=None):
        return self._pin.value(level)


@pytest.mark.parametrize(("platform", "kind"), [("esp32", "spi"), ("Espressif", "busio_spi")])
def test_an_esp32_never_splits_a_packet(monkeypatch, platform, kind):
    """Adafruit_DotStar_Pi #10. Each way out that the error names works."""
    monkeypatch.setattr(sys, "platform", platform)
    for n, pwm_bits in (681, 16), (700, 10):
        bench = Bench()
        spi = getattr(bench, kind)(CLK, SDI, split=4092)
        chips = bench.strip(n, clk=CLK, sdi=SDI)
        with pytest.raises(ValueError, match="pwm_bits=10, or at most 681 pixels.*BitBang"):
            MBI6020(spi, max(n, 682))
        assert chips.packets == 0
        MBI6020(spi, n, pwm_bits=pwm_bits)[0] = 0x0000FF
        assert chips.levels[0] == (0, 0, (1 << pwm_bits) - 1) and bench.violations == []


def test_a_mock_bus_takes_any_length(bench):
    chips = bench.strip(700, clk=CLK, sdi=SDI)
    MBI6020(bench.spi(CLK, SDI), 700)[699] = 0xFF0000
    assert chips.levels[699] == (65535, 0, 0)


@pytest.mark.parametrize("pwm_bits", [16, 10])
def test_an_rp2_gets_no_write_so_short_that_the_cpu_feeds_it(bench, monkeypatch, pwm_bits):
    monkeypatch.setattr(sys, "platform", "rp2")
    spi, chips = bench.spi(CLK, SDI, rests="low"), bench.strip(1, clk=CLK, sdi=SDI)
    write = spi.write

    def stalling_write(data):
        spi._split = 1 if len(data) < 32 else None
        write(data)

    spi.write = stalling_write
    MBI6020(spi, 1, pwm_bits=pwm_bits)[0] = 0xFF0000
    assert chips.levels == [((1 << pwm_bits) - 1, 0, 0)]


def test_a_pin_loop_on_a_board_serves_sinks_and_refuses_a_strip(bench, monkeypatch):
    monkeypatch.setattr(sys, "platform", "pyboard")
    bus = BitBang(OwnPin(bench, CLK), OwnPin(bench, SDI))
    with pytest.raises(RuntimeError, match="200000 Hz.*use hardware SPI"):
        MBI6020(bus, 1)
    chain = bench.sinks("MBI5025", clk=CLK, sdi=SDI, le=LE)
    MBI5025(bus, OwnPin(bench, LE))[3] = 1
    assert chain.lit == [3]


def test_a_users_own_mocks_need_no_stand_ins(bench, monkeypatch):
    for name in "machine", "digitalio", "board", "busio", "micropython":
        monkeypatch.setitem(sys.modules, name, None)
    monkeypatch.setattr("time.sleep", bench.sleep)
    chips = bench.strip(1, clk=8, sdi=9)
    MBI6020(BitBang(OwnPin(bench, 8), OwnPin(bench, 9)), 1)[0] = 0x00FF00
    chain = bench.sinks("MBI5124", clk=CLK, sdi=SDI, le=LE)
    leds = MBI5124(BitBang(OwnPin(bench, CLK), OwnPin(bench, SDI)), OwnPin(bench, LE))
    leds[15] = 1
    leds.configure("red")
    assert (chips.levels, chain.lit, chain.config) == ([(0, 65535, 0)], [15], [0x7D6B])


@pytest.mark.parametrize("mock", [Mock, MagicMock])
def test_unittests_mocks_serve_as_pins_and_buses(mock):
    sent, spi = [], mock()
    spi.write.side_effect = lambda data: sent.append(bytes(data).hex().strip("0"))
    MBI5025(spi, mock(), mock()).value = 0x1234
    assert sent[-1] == "1234"
    MBI6020(spi, 1)[0] = (0x11, 0x22, 0x33)
    assert sent[-2].endswith("333322221111") and sent[-1] == ""  # a zero byte follows
    with MBI5025(BitBang(mock(), mock()), mock(), mock()) as leds:
        leds[2] = 1
        assert leds.value == 4


def test_bitbang_on_micropython_without_registers_uses_softspi(monkeypatch):
    bench = Bench(pin_ns=4000)  # a pin loop would be under the MBI6020's floor

    class SoftSPI:
        def __init__(self, *, sck, mosi, miso, **settings):
            self._spi = bench.spi(CLK, SDI)
            self._spi.init(**settings)
            self.write = self._spi.write
            miso.init(miso.IN)

    machine = SimpleNamespace(Pin=type(bench.pin(CLK)), SoftSPI=SoftSPI)
    monkeypatch.setitem(sys.modules, "machine", machine)
    chips = bench.strip(2, clk=CLK, sdi=SDI)
    MBI6020(BitBang(bench.pin(CLK), bench.pin(SDI)), 2)[0] = 0xFF0000
    assert chips.levels == [(65535, 0, 0), (0, 0, 0)] and bench.level(SDI) == 0
    assert bench.violations == []


def test_bitbang_falls_back_where_circuitpythons_software_spi_always_fails(bench, monkeypatch):
    taken = set()

    class BrokenSPI:
        try_lock = unlock = configure = Mock()
        write = Mock(side_effect=OSError(5))

        def __init__(self, clock, MOSI):
            taken.update((clock.net, MOSI.net))

        def deinit(self):
            taken.clear()

    def digital_in_out(pin):
        assert pin.net not in taken, "a pin has one owner"
        return bench.digital_pin(pin.net)

    monkeypatch.setitem(sys.modules, "bitbangio", SimpleNamespace(SPI=BrokenSPI))
    monkeypatch.setitem(sys.modules, "digitalio", SimpleNamespace(DigitalInOut=digital_in_out))
    clk, sdi, le = [SimpleNamespace(net=net) for net in (CLK, SDI, LE)]
    chain = bench.sinks("MBI5025", clk=CLK, sdi=SDI, le=LE)
    MBI5025(BitBang(clk, sdi), le)[9] = 1
    assert chain.lit == [9]
