"""The faults of single boards and versions, played by stand-ins on a desktop that poses as each."""

import importlib
import sys
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

import mbi_drivers
from mbi_drivers import MBI5025, MBI6020, BitBang, Dimmer, SPIBus
from mbi_drivers._ports.circuitpython import boards as circuitpython_boards
from mbi_drivers._ports.micropython import pwm, scanning
from mbi_drivers.sim import Bench

CLK, SDI, LE, OE = 2, 3, 4, 5


def load_with_no_executable_ram(name, *more, load=mbi_drivers._load):
    if "viper" in name:
        raise MemoryError
    return load(name, *more)


def read_the_version_again():
    importlib.reload(pwm)
    importlib.reload(scanning)


@pytest.fixture
def bench(monkeypatch):
    bench = Bench()
    monkeypatch.setattr("time.sleep", bench.sleep)
    yield bench
    assert bench.violations == []


@pytest.fixture
def pose_as(monkeypatch):
    """`machine` gets the given names."""

    def pose_as(platform, chip="", version=(1, 28, 0), name="micropython", **machine):
        firmware = {"name": name, "version": version, "_machine": f"A board with {chip}"}
        firmware = SimpleNamespace(**vars(sys.implementation) | firmware)
        monkeypatch.setattr(sys, "implementation", firmware)
        monkeypatch.setattr(sys, "platform", platform)
        monkeypatch.setitem(sys.modules, "machine", SimpleNamespace(**machine))
        monkeypatch.setattr(mbi_drivers, "_ON_MICROPYTHON", name == "micropython")
        monkeypatch.setattr(mbi_drivers, "_load", load_with_no_executable_ram)
        read_the_version_again()

    yield pose_as
    monkeypatch.undo()
    read_the_version_again()


@pytest.mark.parametrize(
    ("name", "version", "needed"),
    [("micropython", (1, 22, 2), "MicroPython 1.23"), ("circuitpython", (8, 2, 10), "Python 9.0")],
)
def test_old_firmware_is_told_the_version_that_it_needs(pose_as, name, version, needed):
    port = importlib.util.find_spec(f"mbi_drivers._ports.{name}")
    pose_as("rp2", "RP2040", version, name)
    with pytest.raises(RuntimeError, match=f"{needed} or later"):
        port.loader.exec_module(importlib.util.module_from_spec(port))


@pytest.mark.parametrize("lacking", [{"bits"}, {"bits", "firstbit"}], ids=["samd", "esp8266"])
def test_an_spi_whose_init_takes_fewer_keywords(bench, lacking):
    spi = bench.spi(CLK, SDI)
    init = spi.init

    def strict_init(**settings):
        if lacking & set(settings):
            raise TypeError("extra keyword arguments given")
        init(**settings)

    spi.init = strict_init
    chain = bench.sinks("MBI5025", clk=CLK, sdi=SDI, le=LE)
    MBI5025(spi, bench.pin(LE)).value = 0x1234
    assert chain.latched == 0x1234


def test_full_executable_ram_falls_back_to_the_portable_code(bench, pose_as):
    pose_as("esp32", "ESP32")
    chips = bench.strip(2, clk=CLK, sdi=SDI)
    MBI6020(bench.spi(CLK, SDI), 2)[1] = 0x00FF00
    assert chips.levels == [(0, 0, 0), (0, 65535, 0)]


def test_an_esp32s_spi_is_rebuilt_since_a_soft_reset_leaves_its_pins_unrouted(bench, pose_as):
    spi = bench.spi(CLK, SDI)
    write, spi.write = spi.write, lambda data: routed and write(data)
    routed, spi.deinit = [], lambda: routed.append(True)
    pose_as("esp32", "ESP32")
    chain = bench.sinks("MBI5025", clk=CLK, sdi=SDI, le=LE)
    MBI5025(spi, bench.pin(LE))[5] = 1
    assert chain.lit == [5]


class Plain:
    """A bench's pin that brings no timers or PWM of its own, as a board's does not."""

    def __init__(self, bench, net):
        pin, self._net = bench.pin(net), net
        self.init, self.value = pin.init, pin.value

    def __repr__(self):
        return f"Pin({self._net})"


@pytest.mark.parametrize(
    ("chip", "version", "real", "haste"),
    [
        ("ESP32", (1, 23, 0), {0, 1, 2, 3}, 1),
        ("ESP32C3", (1, 23, 0), {0, 2}, 1),
        ("ESP32C3", (1, 24, 0), {0, 1}, 1),
        ("ESP32C6", (1, 24, 1), {0, 2}, 2),
        ("ESP32C6", (1, 25, 0), {0, 1}, 2),
        ("ESP32C6", (1, 26, 0), {0, 1}, 1),
    ],
)
def test_each_scan_gets_a_timer_that_exists_at_its_true_period(
    bench, pose_as, chip, version, real, haste
):
    running = {}

    class Timer:
        PERIODIC = 1

        def __init__(self, id):
            assert id in real, "the board would reboot"
            self._id = id

        def init(self, *, period, mode, callback):
            running[self._id] = period / haste, callback

        def deinit(self):
            del running[self._id]

    def dimmer(oe):
        return Dimmer(MBI5025(bus, bench.pin(oe + 10), Plain(bench, oe)), bits=1)

    pose_as("esp32", chip, version, Timer=Timer, Pin=None)
    bus = BitBang(bench.pin(CLK), bench.pin(SDI))
    chain = bench.sinks("MBI5025", clk=CLK, sdi=SDI, le=20, oe=10)
    with bus:
        dimmers = [dimmer(10 + index) for index in range(len(real))]
        with pytest.raises(RuntimeError, match="no timer is free: pass timer=False"):
            dimmer(15)
        dimmers[0][3] = 1
        chain.reset_exposure()
        for period, callback in running.values():
            assert period == 8
            callback(None)
        assert [channel for channel, lit in enumerate(chain.exposure) if lit] == [3]
    assert running == {}


class Slices:
    """An RP2040's PWM: two pins to a slice, which has one rate and stops as a whole."""

    def __init__(self, bench):
        self.bench, self.pins, self.hz, self.duty = bench, set(), {}, {}

    def machine(self):
        slices = self

        class Pin(Plain):
            def __init__(self, net):
                super().__init__(slices.bench, net)
                init = self.init
                self.init = lambda *mode, **level: (slices.pins.discard(net), init(*mode, **level))

            def __repr__(self):
                return f"Pin(GPIO{self._net}, {'alt=PWM' * (self._net in slices.pins)})"

        class PWM:
            def __init__(self, pin, *, duty_u16, freq=None):
                self._net = pin._net
                slices.pins.add(self._net)
                slices.hz[self._net >> 1 & 7] = freq or slices.hz[self._net >> 1 & 7]
                self.duty_u16(duty_u16)

            def duty_u16(self, high):
                slices.duty[self._net & 15] = high / 65535

            def deinit(self):
                del slices.hz[self._net >> 1 & 7]

        return {"Pin": Pin, "PWM": PWM, "mem32": self, "freq": lambda: 125_000_000}

    def __getitem__(self, address):
        index, offset = divmod(address - 0x40050000, 0x14)
        hz = self.hz.get(index)
        return hz and {0: 1, 4: 16 * 50, 0x10: 2_500_000 // hz - 1}[offset] or 0

    def output(self, net):
        """(its rate, its high share), or None for a pin that no running slice drives."""
        hz = net in self.pins and self.hz.get(net >> 1 & 7)
        return (hz, round(self.duty[net & 15], 2)) if hz else None


@pytest.fixture
def slices(bench, pose_as):
    slices = Slices(bench)
    pose_as("rp2", "RP2040", **slices.machine())
    return slices


def sink(bench, oe):
    return MBI5025(bench.spi(CLK, SDI), bench.pin(oe + 30), oe)


def test_two_sinks_share_a_slice_and_either_may_go(bench, slices):
    first, second = sink(bench, 6), sink(bench, 7)
    first.brightness, second.brightness = 0.25, 0.5
    assert (slices.output(6), slices.output(7)) == ((2000, 0.75), (2000, 0.5))
    first.deinit()
    assert (slices.output(6), bench.level(6), slices.output(7)) == (None, 1, (2000, 0.5))


@pytest.mark.parametrize(("other", "hz"), [(4, 50), (21, 2000)], ids=["servo", "same-output"])
def test_a_slice_that_cannot_be_shared_is_refused_and_left(bench, slices, other, hz):
    machine = sys.modules["machine"]
    machine.PWM(machine.Pin(other), freq=hz, duty_u16=6554)
    leds = sink(bench, 5)
    with pytest.raises(RuntimeError, match=f"GP5 .* GP{other}"):
        leds.brightness = 0.5
    assert (slices.output(other), leds.brightness, bench.level(5)) == ((hz, 0.1), 1, 0)


def test_an_old_esp32s_dark_sink_leaves_pwm_whose_top_duty_still_pulses(bench, pose_as):
    slices = Slices(bench)
    pose_as("esp32", "ESP32", (1, 24, 1), **slices.machine())
    leds = sink(bench, 6)
    leds.brightness = 0.25
    leds.enabled = False
    assert (slices.output(6), bench.level(6)) == (None, 1)
    leds.enabled = True
    assert slices.output(6) == (2000, 0.75)


def test_an_stm32s_lost_ticks_do_not_pass_a_slow_bus_for_a_fast_one(bench, pose_as, monkeypatch):
    masked_at = []
    monkeypatch.setattr("time.monotonic_ns", lambda: int(min([bench.now_ns, *masked_at])))
    irq = {
        "disable_irq": lambda: masked_at.append(bench.now_ns),
        "enable_irq": lambda state: masked_at.clear(),
    }
    pose_as("pyboard", **irq)
    spi = bench.spi(CLK, SDI)
    spi.init(baudrate=100_000)
    slow = type("SoftSPI", (), {"init": lambda _, **settings: None, "write": spi.write})()
    chips = bench.strip(1, clk=CLK, sdi=SDI)
    with pytest.raises(RuntimeError, match="software cannot hold .* use hardware SPI"):
        MBI6020(slow, 1)
    assert chips.packets == 0


def test_bitbang_takes_hardware_spi_for_a_strip_where_bitbangio_cannot_write(bench, monkeypatch):
    broken = Mock()
    broken.SPI().write.side_effect = OSError(5)
    busio = SimpleNamespace(SPI=lambda clock, MOSI: bench.busio_spi(clock.net, MOSI.net))
    monkeypatch.setitem(sys.modules, "bitbangio", broken)
    monkeypatch.setitem(sys.modules, "busio", busio)
    monkeypatch.setattr(sys, "platform", "Espressif")
    chips = bench.strip(2, clk=CLK, sdi=SDI)
    MBI6020(BitBang(SimpleNamespace(net=CLK), SimpleNamespace(net=SDI)), 2)[1] = 0x0000FF
    assert chips.levels == [(0, 0, 0), (0, 0, 65535)]


def test_a_packet_from_psram_goes_with_interrupts_off(bench, pose_as, monkeypatch):
    """There the CPU feeds busio.SPI, and runs background tasks between bytes if it may."""
    spi = bench.busio_spi(CLK, SDI, split=1, rests="low")
    irq = SimpleNamespace(
        disable_interrupts=lambda: setattr(spi, "_split", None),
        enable_interrupts=lambda: setattr(spi, "_split", 1),
    )
    chips = bench.strip(8, clk=CLK, sdi=SDI)
    importlib.import_module("adafruit_bus_device.spi_device")
    monkeypatch.setitem(sys.modules, "microcontroller", irq)
    monkeypatch.setattr(circuitpython_boards, "id", lambda _: 0x1100_0000, raising=False)
    pose_as("RP2350", version=(10, 2, 1), name="circuitpython")
    MBI6020(spi, 8)[7] = 0xFF0000
    assert chips.levels[7] == (65535, 0, 0)


def nearest_to_80_mhz_divided(hz):
    return min((80_000_000 // divider for divider in range(1, 999)), key=lambda r: abs(r - hz))


def test_an_s3s_spi_is_used_within_its_rules(bench, pose_as):
    """It rounds a rate either way, splits long writes, and refuses empty ones and an ended bus."""
    spi = bench.spi(CLK, SDI, rate=nearest_to_80_mhz_divided, split=4092, rests="low")
    write = spi.write

    def strict_write(data):
        if not len(data):
            raise ValueError("buffer too short")
        write(data)

    spi.write = strict_write
    pose_as("esp32", "ESP32S3")
    chips = bench.strip(681, clk=CLK, sdi=SDI)
    with pytest.raises(ValueError, match="at most 681 pixels"):
        MBI6020(spi, 682)
    MBI6020(SPIBus(spi, baudrate=9_900_000), 681)[680] = 0xFF0000
    assert chips.levels[680] == (65535, 0, 0) and "baudrate=8888888" in repr(spi)


def test_espressifs_busio_is_asked_for_its_real_rate_so_that_it_is_not_rebuilt(bench, monkeypatch):
    spi = bench.busio_spi(CLK, SDI, rate=nearest_to_80_mhz_divided)
    monkeypatch.setattr(sys, "platform", "Espressif")
    chain = bench.sinks("MBI5025", clk=CLK, sdi=SDI, le=LE)
    MBI5025(SPIBus(spi, baudrate=7_000_000), bench.digital_pin(LE))[4] = 1
    assert chain.lit == [4] and spi._asked_rate == spi.frequency == 6_666_666
