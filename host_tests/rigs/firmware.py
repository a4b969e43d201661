"""An emulated board with virtual chips on fixed pins, for the tests that run real firmware.

A scenario is written once. `@on()` or `@on_buses()` runs it on every board and version, and its
program finds the same names on each: mbi, CLK, SDI, SDO, LE, OE, ROWS, pin(), hardware_spi()...
"""

import ast
from typing import NamedTuple

import pytest

from mbi_drivers.sim import Bench
from rigs.emulator import CIRCUITPYTHON, ESP32, ESP32C3, MICROPYTHON, PICO2, targets
from rigs.emulator.fixtures import boot_or_skip

FIRST_PICOS = MICROPYTHON, CIRCUITPYTHON
PICOS = *FIRST_PICOS, PICO2
ESP32S = ESP32, ESP32C3
MICROPYTHONS = MICROPYTHON, PICO2, *ESP32S


class Pins(NamedTuple):
    spi: int  # the block that has the next three
    clk: int
    sdi: int
    sdo: int
    le: int
    oe: int
    rows: list
    spare: list


PINS = {
    "pico": Pins(0, 2, 3, 4, 6, 7, [8, 9, 10, 11], [12, 13]),
    "pico2": Pins(0, 2, 3, 4, 6, 7, [8, 9, 10, 11], [12, 13]),
    "esp32": Pins(2, 18, 23, 19, 21, 22, [25, 26, 27, 14], [16, 17]),
    "esp32c3": Pins(1, 6, 7, 5, 10, 4, [0, 1, 2, 3], [8, 9]),
}

_PRELUDES = {
    MICROPYTHON: """
        import gc, machine, micropython, time, mbi_drivers as mbi
        pin = int
        CLK, SDI, SDO, LE, OE, *ROWS = {gpios}
        def hardware_spi():
            return machine.SPI({spi}, sck=CLK, mosi=SDI, miso=SDO)
        def software_spi():
            return machine.SoftSPI(sck=CLK, mosi=SDI, miso=SDO)
    """,
    CIRCUITPYTHON: """
        import bitbangio, board, busio, gc, time, mbi_drivers as mbi
        pin = lambda gpio: getattr(board, "GP%d" % gpio)
        CLK, SDI, SDO, LE, OE, *ROWS = map(pin, {gpios})
        def hardware_spi():
            return busio.SPI(CLK, SDI, SDO)
        def software_spi():
            return bitbangio.SPI(CLK, SDI, SDO)
    """,
}
BUSES = {
    "BitBang": "mbi.BitBang(CLK, SDI, sdo=SDO)",
    "hardware SPI": "mbi.SPIBus(hardware_spi())",
    "software SPI": "mbi.SPIBus(software_spi())",
    "PIOBus": "mbi.PIOBus(CLK, SDI, sdo=SDO)",
}


def can_show(target, bus):
    if bus == "hardware SPI":
        return target.kind not in (ESP32C3, PICO2)  # The one hangs, and the other moves no pin.
    return bus != "PIOBus" or target.has_pio


def on_buses(*buses, kinds=()):
    """Run the test with each `target`, and each `bus` of those, or of all, that it can show."""
    cases = [
        pytest.param(target, bus, id=f"{target}-{bus.replace(' ', '_')}")
        for target in targets(*kinds)
        for bus in buses or BUSES
        if can_show(target, bus)
    ]
    return pytest.mark.parametrize(("target", "bus"), cases)


class Rig:
    """`sinks()` and `strip()` each put a new bench, with only those chips, on the pins.

    `pins` is a dict of changes to the board's Pins. The other options are boot()'s.
    """

    def __init__(self, target, pins=None, **options):
        self.board = boot_or_skip(target, **options)
        self.pins = PINS[self.board.target.board]._replace(**pins or {})
        self.prepare()

    def prepare(self):
        """Define the names again, as is needed after a soft reset."""
        spi, *single, rows, _ = self.pins
        self.prelude = _PRELUDES[self.board.firmware].format(spi=spi, gpios=single + rows)
        self.board.run(self.prelude)

    def run(self, code, timeout=10.0):
        """Run `code`, and let a short frame that PIOBus is still sending arrive."""
        printed = self.board.run(code, timeout)
        self.board.sleep(0.0003)
        return printed

    def value(self, expression):
        return ast.literal_eval(self.run(f"print(repr({expression}))"))

    def sinks(self, name, chips=1):
        pins = self.pins
        nets = {role: getattr(pins, role) for role in ("clk", "sdi", "le", "oe", "sdo")}
        return self._new_bench().sinks(name, **nets, chips=chips, power_up=-1)

    def second_chain(self, name):
        """One more chip on the bench's CLK and SDI, with the spare pins as its LE and /OE."""
        pins = self.pins
        le, oe = pins.spare
        return self.bench.sinks(name, clk=pins.clk, sdi=pins.sdi, le=le, oe=oe, power_up=-1)

    def strip(self, n):
        return self._new_bench().strip(n, clk=self.pins.clk, sdi=self.pins.sdi)

    def exposure(self, part, seconds):
        """What share of the next `seconds` each LED of a chain or a matrix is lit."""
        part.reset_exposure()
        self.board.sleep(seconds)
        return part.exposure

    def _new_bench(self):
        pins, self.bench = self.pins, Bench()
        self.board.unwire()
        outputs = [pins.clk, pins.sdi, pins.le, pins.oe, *pins.rows, *pins.spare]
        self.board.wire(self.bench, outputs, inputs=[pins.sdo])
        return self.bench
