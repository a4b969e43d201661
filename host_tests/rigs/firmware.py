"""An emulated Pico with virtual chips on fixed pins, for the tests that run real firmware."""

import ast

import pytest

from mbi_drivers.sim import Bench
from rigs.emulator import CIRCUITPYTHON, MICROPYTHON
from rigs.emulator.fixtures import boot_or_skip

CLK, SDI, SDO, LE, OE = 2, 3, 4, 6, 7  # the first three are SPI0's
ROWS = [8, 9, 10, 11]

both_firmwares = pytest.mark.parametrize("firmware", [MICROPYTHON, CIRCUITPYTHON])

# Gives both firmwares the same names, so that one program serves for either.
_PRELUDES = {
    MICROPYTHON: f"""
        import gc, machine, micropython, mbi_drivers as mbi
        CLK, SDI, SDO, LE, OE, *ROWS = {[CLK, SDI, SDO, LE, OE, *ROWS]}
        def hardware_spi():
            return machine.SPI(0, sck=CLK, mosi=SDI, miso=SDO)
        def software_spi():
            return machine.SoftSPI(sck=CLK, mosi=SDI, miso=SDO)
    """,
    CIRCUITPYTHON: f"""
        import bitbangio, board, busio, gc, mbi_drivers as mbi
        CLK, SDI, SDO, LE, OE, *ROWS = [
            getattr(board, "GP%d" % gpio) for gpio in {[CLK, SDI, SDO, LE, OE, *ROWS]}
        ]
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


class Rig:
    """`sinks()` and `strip()` each put a new bench, with only those chips, on the pins."""

    def __init__(self, firmware, **options):
        self.pico = boot_or_skip(firmware, **options)
        self.prepare()

    def prepare(self):
        """Define the names again, as is needed after a soft reset."""
        self.pico.run(_PRELUDES[self.pico.firmware])

    def run(self, code):
        """Run `code`, and let a short frame that PIOBus is still sending arrive."""
        printed = self.pico.run(code)
        self.pico.sleep(0.0003)
        return printed

    def value(self, expression):
        return ast.literal_eval(self.run(f"print(repr({expression}))"))

    def sinks(self, name, chips=1):
        bench = self._new_bench()
        return bench.sinks(name, clk=CLK, sdi=SDI, le=LE, oe=OE, sdo=SDO, chips=chips, power_up=-1)

    def strip(self, n):
        return self._new_bench().strip(n, clk=CLK, sdi=SDI)

    def _new_bench(self):
        self.bench = Bench()
        self.pico.wire(self.bench, [CLK, SDI, LE, OE, *ROWS], inputs=[SDO])
        return self.bench
