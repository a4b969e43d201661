"""The model with a firmware's modules in place, and a fresh import of the drivers over them."""

import importlib
import sys
import time

import pytest

from mbi_drivers.sim import Bench

from . import circuitpython_api, micropython_api, rgbmatrix_api
from .chip import Chip

_APIS = {"micropython": micropython_api, "circuitpython": circuitpython_api}
_FIRMWARE_MODULES = ("machine", "rp2", "uctypes", "microcontroller", "digitalio", "busio", "rp2pio")


class Board:
    """A net of `bench` is the GPIO of the same number.

    `radio` makes it a Pico W, whose Wi-Fi starts with `Radio(board.chip)`. `new_rp2pio` gives it
    the CircuitPython that shares equal programs.
    """

    def __init__(
        self, firmware, monkeypatch, hz=125_000_000, rp2350=False, radio=False, new_rp2pio=False
    ):
        self.firmware = firmware
        self.bench = Bench()
        self.chip = Chip(self.bench, hz, rp2350)
        self.chip.has_radio, self.chip.new_rp2pio = radio, new_rp2pio
        self.modules = _APIS[firmware].modules(self.chip)
        for name in _FIRMWARE_MODULES:
            monkeypatch.setitem(sys.modules, name, self.modules.get(name))
        if firmware == "micropython":
            monkeypatch.setattr(time, "sleep_us", self.chip.sleep_us, raising=False)
        _unload_package()
        self.mbi = importlib.import_module("mbi_drivers")

    def add_rgbmatrix(self, monkeypatch, has_pio=False):
        """Call it first. With no PIO, this stands for CircuitPython on any other chip."""
        for name, module in rgbmatrix_api.modules(self.chip).items():
            monkeypatch.setitem(sys.modules, name, module)
        monkeypatch.setattr(time, "monotonic_ns", lambda: int(self.chip.now_ns))
        if not has_pio:
            monkeypatch.setitem(sys.modules, "rp2pio", None)

    def pin(self, gpio):
        if self.firmware == "micropython":
            return gpio
        return getattr(self.modules["microcontroller"].pin, f"GPIO{gpio}")

    def bus(self, clk, sdi, sdo=None, **options):
        return self.mbi.PIOBus(self.pin(clk), self.pin(sdi), sdo=sdo and self.pin(sdo), **options)

    def sleep(self, seconds):
        self.chip.sleep_us(seconds * 1e6)

    def record(self, gpio):
        """A list that gains (at_ns, level) whenever that pin changes."""
        changes = []

        def note(net, level, at_ns):
            if net == gpio:
                changes.append((at_ns, level))

        self.bench.watch(note)
        return changes


def _unload_package():
    names = [name for name in sys.modules if name.split(".")[0] == "mbi_drivers"]
    return {name: sys.modules.pop(name) for name in names}


@pytest.fixture(params=_APIS)
def make_board(request, monkeypatch):
    """Makes boards, one after another. The test fails if a chip on any of them saw a violation."""
    loaded, boards = _unload_package(), []

    def make(**options):
        boards.append(Board(request.param, monkeypatch, **options))
        return boards[-1]

    yield make
    _unload_package()
    sys.modules.update(loaded)
    assert [(each.chip.hz, fault) for each in boards for fault in each.bench.violations] == []


@pytest.fixture
def board(make_board):
    return make_board()
