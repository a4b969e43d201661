"""The real Blinka, busdevice and LED animation packages, with virtual chips under Blinka's pins."""

import atexit
import ctypes
import errno
import importlib
import io
import struct
import sys
import time
from types import SimpleNamespace

import pytest

from mbi_drivers import MBI5025, MBI5124, MBI6020, BitBang, SPIBus
from mbi_drivers._ports.circuitpython import spi as port_spi
from mbi_drivers.sim import Bench
from mbi_drivers.sim._firmware import PWM

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Blinka's spidev is for Linux")

CLK, SDI, LE, OE = 0, 1, 2, 3
BLINKA = {"adafruit_blinka", "adafruit_bus_device", "board", "busio", "digitalio"}
BLINKA |= {"microcontroller", "bitbangio", "pwmio", "adafruit_led_animation"}


class Spidev:
    """The kernel's side of /dev/spidev, in place of ioctl()."""

    def __init__(self, bench, codes):
        self._spi, self._codes = bench.spi(CLK, SDI), codes
        self._bench = bench
        self.bufsiz = 4096
        self.refills_by_interrupt = False  # as spi-bcm2835 does from 65 to 95 bytes
        self.sizes = set()

    def __call__(self, handle, code, argument, mutate=False):
        if code == self._codes._IOC_WR_MAX_SPEED_HZ[1]:
            self._spi.init(struct.unpack("=I", argument)[0])
        elif code == self._codes._IOC_WR_MODE[1]:
            self._spi.init(polarity=argument[0] >> 1, phase=argument[0] & 1)
        elif code == self._codes._IOC_MESSAGE:
            address, _, size, *_ = struct.unpack(self._codes._IOC_TRANSFER_FORMAT, argument)
            assert size <= self.bufsiz
            self.sizes.add(size)
            self._spi._split = 64 if self.refills_by_interrupt and size < 96 else None
            self._spi._gap_ns = 100_000
            self._bench.sleep(50e-6)
            self._spi.write(ctypes.string_at(address, size))


def forget_blinka():
    names = [name for name in sys.modules if name.split(".")[0] in BLINKA]
    return {name: sys.modules.pop(name) for name in names}


@pytest.fixture
def blinka(monkeypatch, tmp_path):
    """Blinka's board for desktops, whose pins drive the nets of their numbers."""
    loaded, bench = forget_blinka(), Bench()
    monkeypatch.setenv("BLINKA_OS_AGNOSTIC", "1")
    monkeypatch.setattr(time, "sleep", bench.sleep)
    board, busio, digitalio = map(importlib.import_module, ("board", "busio", "digitalio"))

    owners = {}

    def request(net, owner):
        if owners.setdefault(net, owner) is not owner:
            raise OSError(errno.EBUSY, "Device or resource busy")

    class WiredPin(digitalio.Pin):
        """As through gpiod: a line has one owner, and keeps its level once it is released."""

        def deinit(self):
            owners.pop(self.id, None)

        def init(self, mode=digitalio.Pin.IN, pull=None):
            request(self.id, self)
            super().init(mode, pull)
            bench.pin(self.id).init(mode == self.OUT)

        def read(self):
            return bench.level(self.id)

        def write(self, level):
            bench.pin(self.id).value(level)

    monkeypatch.setattr(digitalio, "Pin", WiredPin)

    exit_handlers, overlay_pins = [], set()
    monkeypatch.setattr(atexit, "register", exit_handlers.append)
    monkeypatch.setattr(atexit, "unregister", exit_handlers.remove)

    class PWMOut:
        """Adafruit's PWM for the Raspberry Pi, which drives its pin low as it ends."""

        def __init__(self, pin, *, frequency, duty_cycle):
            request(pin.id, self)
            kind = "HardwarePWM" if pin.id in overlay_pins else "SoftwarePWM"
            self._pwm = SimpleNamespace(_engine=type(kind, (), {})())
            # The hardware's output no longer reaches a pin that has been a GPIO.
            self._id, self._pin = pin.id, bench.pin("lost" if pin.id in overlay_pins else pin.id)
            self._wave = PWM(self._pin, freq=frequency, duty_u16=duty_cycle)
            exit_handlers.insert(0, self.deinit)  # the package registers its own on import

        duty_cycle = property(
            lambda self: self._wave.duty_u16(), lambda self, high: self._wave.duty_u16(high)
        )

        def deinit(self):
            if owners.get(self._id) is self:
                self._wave.deinit()
                self._pin.init(self._pin.OUT, value=0)
                bench.sleep(100e-6)
                del owners[self._id]

    monkeypatch.setattr("mbi_drivers._ports.circuitpython.pwm.PWMOut", PWMOut)

    def exit_python():
        for handler in reversed(exit_handlers):
            handler()

    pure_io = importlib.import_module("Adafruit_PureIO.spi")

    def linux_spi():
        """busio.SPI as Blinka builds it on a Raspberry Pi, down to the system call."""
        linux = importlib.import_module("adafruit_blinka.microcontroller.generic_linux.spi")
        spi, device = busio.SPI(board.SCK, board.MOSI), tmp_path / "spidev"
        device.touch()
        spi._spi = linux.SPI.__new__(linux.SPI)
        spi._spi._spi = pure_io.SPI(str(device))
        kernel = Spidev(bench, pure_io.SPI)
        monkeypatch.setattr(pure_io, "ioctl", kernel)
        monkeypatch.setattr(port_spi, "open", lambda _: io.StringIO(f"{kernel.bufsiz}\n"), False)
        return spi, kernel

    def pose_as(board_id):
        monkeypatch.setattr(sys.modules["adafruit_blinka.agnostic"], "board_id", board_id)

    yield SimpleNamespace(
        bench=bench,
        board=board,
        pins=[type(board.SCK)(net) for net in (CLK, SDI, LE, OE)],
        busio=busio,
        digitalio=digitalio,
        linux_spi=linux_spi,
        pose_as=pose_as,
        owners=owners,
        overlay_pins=overlay_pins,
        exit_python=exit_python,
    )
    forget_blinka()
    sys.modules.update(loaded)
    assert bench.violations == []


def chain_on(blinka, name="MBI5025"):
    return blinka.bench.sinks(name, clk=CLK, sdi=SDI, le=LE, oe=OE, chips=2, power_up=-1)


@pytest.mark.parametrize("lent", [False, True], ids=["board pins", "DigitalInOuts"])
def test_sinks_on_pins_start_dark_though_blinka_starts_outputs_low(blinka, lent):
    chain = chain_on(blinka, "MBI5124")
    pins = blinka.pins
    if lent:
        pins = list(map(blinka.digitalio.DigitalInOut, pins))
    with MBI5124(BitBang(*pins[:2]), *pins[2:], chips=2) as leds:
        assert max(chain.exposure) == 0
        leds[17] = 1
        leds.configure("green")
        assert (chain.lit, chain.config) == ([17], [0xF16B] * 2)
    assert chain.lit == []
    assert not lent or all(pin._pin is not None for pin in pins)


def test_sinks_on_spidev_leave_the_bus_unlocked(blinka):
    spi, _ = blinka.linux_spi()
    chain = chain_on(blinka)
    leds = MBI5025(spi, *blinka.pins[2:], chips=2)
    leds.value = 0x80000001
    assert chain.lit == [0, 31] and spi.try_lock()
    with pytest.raises(RuntimeError, match="unlock"):
        leds.fill(1)
    assert chain.lit == [0, 31]


def test_700_pixels_need_both_of_linuxs_buffers_raised(blinka, monkeypatch):
    """Adafruit_DotStar_Pi #10."""
    blinka.pose_as("RASPBERRY_PI_4B")
    chips = blinka.bench.strip(700, clk=CLK, sdi=SDI)
    for chunk in "4096", "8192":
        monkeypatch.setenv("SPI_BUFSIZE", chunk)
        spi, kernel = blinka.linux_spi()
        with pytest.raises(ValueError, match="pwm_bits=10.*681 pixels.*SPI_BUFSIZE and spidev.buf"):
            MBI6020(spi, 700)
    assert chips.packets == 0
    kernel.bufsiz = 8192
    MBI6020(spi, 700)[699] = 0xFF0000
    assert chips.levels[698:] == [(0, 0, 0), (65535, 0, 0)]


def test_what_linux_cannot_keep_in_spec_is_refused(blinka):
    blinka.pose_as("RASPBERRY_PI_4B")
    with pytest.raises(RuntimeError, match="use hardware SPI"):
        MBI6020(BitBang(*blinka.pins[:2]), 1)
    with pytest.raises(ValueError, match="from 400000"):
        MBI6020(SPIBus(blinka.linux_spi()[0], baudrate=250_000), 1)
    blinka.pose_as("FTDI_FT232H")
    with pytest.raises(RuntimeError, match="USB bridge"):
        MBI6020(blinka.busio.SPI(blinka.board.SCK, blinka.board.MOSI), 1)


@pytest.mark.parametrize("ending", ["exit", "deinit"])
def test_a_dimmed_chain_ends_dark_though_blinkas_pwm_ends_low(blinka, ending):
    blinka.pose_as("RASPBERRY_PI_4B")
    chain, pins = chain_on(blinka), blinka.pins
    leds = MBI5025(BitBang(*pins[:2]), *pins[2:], chips=2)
    leds.fill(1)
    for brightness in 0.25, 0, 0.5:
        leds.brightness = brightness
        chain.reset_exposure()
        blinka.bench.sleep(0.01)
        assert chain.exposure[0] == pytest.approx(brightness, abs=0.001)
    if ending == "deinit":
        leds.deinit()
        assert blinka.owners == {}
    blinka.exit_python()
    assert blinka.bench.level(OE) == 1 and chain.lit == []


def test_hardware_pwm_that_cannot_reach_its_pin_is_refused(blinka):
    blinka.pose_as("RASPBERRY_PI_4B")
    blinka.overlay_pins.add(OE)
    chain, pins = chain_on(blinka), blinka.pins
    leds = MBI5025(BitBang(*pins[:2]), *pins[2:], chips=2)
    leds[3] = 1
    with pytest.raises(RuntimeError, match="remove the pwm overlay"):
        leds.brightness = 0.5
    assert (chain.lit, leds.brightness) == ([3], 1)


@pytest.mark.parametrize(("pwm_bits", "lengths"), [(16, range(8, 17)), (10, range(15, 27))])
def test_a_pi_4_gets_no_packet_that_an_interrupt_would_refill(blinka, pwm_bits, lengths):
    blinka.pose_as("RASPBERRY_PI_4B")
    spi, kernel = blinka.linux_spi()
    kernel.refills_by_interrupt = True
    for n in lengths:
        bench, size = Bench(), -(-3 * pwm_bits * (n + 1) // 8)
        kernel._spi, kernel._bench = bench.spi(CLK, SDI), bench
        chips = bench.strip(n, clk=CLK, sdi=SDI)
        kernel.sizes.clear()
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(time, "sleep", bench.sleep)
            with MBI6020(spi, n, pwm_bits=pwm_bits) as strip:
                strip[n - 1] = 0x0000FF
                assert chips.levels[-1] == (0, 0, 2**pwm_bits - 1) and bench.violations == []
        assert max(kernel.sizes) == (96 if 64 < size < 96 else size)


def test_a_pi_5_gets_no_padding(blinka):
    blinka.pose_as("RASPBERRY_PI_5")
    spi, kernel = blinka.linux_spi()
    chips = blinka.bench.strip(12, clk=CLK, sdi=SDI)
    MBI6020(spi, 12)[0] = 0xFF0000
    assert chips.levels[0] == (65535, 0, 0) and max(kernel.sizes) == 78


def test_blinkas_fake_pins_are_not_refused(blinka):
    chips = blinka.bench.strip(2, clk=CLK, sdi=SDI)
    MBI6020(BitBang(*blinka.pins[:2]), 2)[1] = 0x00FF00
    assert chips.levels == [(0, 0, 0), (0, 65535, 0)]


@pytest.mark.parametrize(
    ("module", "name", "options"),
    [
        ("blink", "Blink", {"color": 0xFF0000}),
        ("chase", "Chase", {"color": (0, 255, 0)}),
        ("colorcycle", "ColorCycle", {}),
        ("comet", "Comet", {"color": (0, 0, 255), "tail_length": 3}),
        ("rainbow", "Rainbow", {"period": 0.1}),
        ("rainbowchase", "RainbowChase", {}),
        ("rainbowsparkle", "RainbowSparkle", {"period": 0.1}),
        ("pulse", "Pulse", {"color": (255, 0, 255), "period": 0.2}),
        ("sparkle", "Sparkle", {"color": (255, 255, 0)}),
    ],
)
def test_adafruits_animations(blinka, monkeypatch, module, name, options):
    bench = blinka.bench
    monkeypatch.setattr(time, "monotonic_ns", lambda: int(bench.now_ns))
    spi, _ = blinka.linux_spi()
    chips, strip = bench.strip(10, clk=CLK, sdi=SDI), MBI6020(spi, 10)
    kind = getattr(importlib.import_module(f"adafruit_led_animation.animation.{module}"), name)
    animation, pictures = kind(strip, 0.01, **options), set()
    for _ in range(8):
        bench.sleep(0.011)
        assert animation.animate()
        pictures.add(tuple(chips.levels))
        if "Sparkle" not in name:  # those change pixels again after they show
            assert chips.levels == [tuple(257 * part for part in color) for color in strip]
    assert len(pictures) > 1
