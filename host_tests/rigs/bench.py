"""Drivers wired to virtual chips, on each kind of bus."""

import sys

import mbi_drivers
from mbi_drivers import MBI6020, BitBang, SPIBus
from mbi_drivers.sim import Bench

CLK, SDI, LE, OE, SDO = 2, 3, 4, 5, 6
SINKS = {"MBI5025": 16, "MBI5035": 16, "MBI5124": 16, "MBI5167": 8}
PIN_BUSES = ["machine pins", "digitalio pins"]
# Adafruit's SPIDevice is not installed for MicroPython.
SPI_BUSES = ["machine spi"] + (["busio spi"] if sys.implementation.name == "cpython" else [])
BUSES = PIN_BUSES + SPI_BUSES


class Rig:
    """A bench with one bus. Leaving `with` checks that no datasheet was breached."""

    def __init__(self, kind="machine pins", baudrate=None, pin_ns=100, **traps):
        self.bench = bench = Bench(pin_ns=pin_ns)
        self.pin = bench.digital_pin if kind in ("digitalio pins", "busio spi") else bench.pin
        if kind in PIN_BUSES:
            self.clk, self.sdi = self.pin(CLK), self.pin(SDI)
            self.bus = BitBang(self.clk, self.sdi, sdo=self.pin(SDO), baudrate=baudrate)
        else:
            make = bench.spi if kind == "machine spi" else bench.busio_spi
            self.spi = make(CLK, SDI, SDO, **traps)
            self.bus = SPIBus(self.spi, baudrate=baudrate)

    def sinks(self, name="MBI5025", chips=1, *, oe=OE, fitted=None, **options):
        """(driver, virtual chain). The registers power up all ones."""
        chain = self.bench.sinks(
            name, clk=CLK, sdi=SDI, le=LE, oe=oe, sdo=SDO, chips=fitted or chips, power_up=-1
        )
        self.le = self.pin(LE)
        self.oe = oe and self.pin(oe)
        return getattr(mbi_drivers, name)(self.bus, self.le, self.oe, chips=chips, **options), chain

    def strip(self, n, **options):
        """(driver, virtual strip)."""
        chips = self.bench.strip(n, clk=CLK, sdi=SDI)
        return MBI6020(self.bus, n, **options), chips

    def exposure(self, leds, seconds=0.016):
        leds.reset_exposure()
        self.bench.sleep(seconds)
        return leds.exposure

    def __enter__(self):
        return self

    def __exit__(self, kind, *_):
        assert kind or not self.bench.violations, str(self.bench.violations[0])


def every_sink_and_bus():
    return [(name, channels, kind) for name, channels in SINKS.items() for kind in BUSES]


class raises:
    """pytest.raises, with `saying` a part of the message."""

    def __init__(self, kinds, saying=""):
        self._kinds, self._saying = kinds, saying

    def __enter__(self):
        return self

    def __exit__(self, kind, error, _):
        assert kind, "nothing was raised"
        if not issubclass(kind, self._kinds):
            return False
        assert self._saying in str(error), str(error)
        return True


def levels_for(color, gamma=1, brightness=1, color_bits=8, pwm_bits=16):
    top, full = (1 << color_bits) - 1, (1 << pwm_bits) - 1
    return [(part / top) ** gamma * brightness * full for part in color]


def lit_pixels(exposure):
    return {(x, y) for y, row in enumerate(exposure) for x, lit in enumerate(row) if lit}


def close(got, wanted, within):
    return len(got) == len(wanted) and all(abs(a - b) <= within for a, b in zip(got, wanted))
