"""The model with the firmware's modules in place, and a fresh import of the drivers over them."""

import importlib
import sys
import time

import pytest

from mbi_drivers.sim import Bench
from rigs.emulator.board import Board as AnyBoard
from rigs.pio_model.board import _unload_package

from . import firmware


class Board:
    """A net of `bench` is the GPIO of the same number. `block` is I2S1."""

    # The emulated boards' ways to join the pins.
    wire, level, record = AnyBoard.wire, AnyBoard.level, AnyBoard.record

    def __init__(self, monkeypatch, chip="ESP32", free_bytes=110_000):
        self.chip, self.bench, self._benches = firmware.Chip(free_bytes), Bench(), []
        self.heap, self.block = self.chip.heap, self.chip.blocks[1]
        self.wire(self.bench, range(34), inputs=range(40))
        modules = firmware.modules(self.chip)
        for name, module in modules.items():
            monkeypatch.setitem(sys.modules, name, module)
        self.machine = modules["machine"]
        monkeypatch.setattr(time, "ticks_us", self.chip.ticks_us, raising=False)
        monkeypatch.setattr(time, "sleep_us", lambda us: self.chip.run(1000 * us), raising=False)
        _unload_package()
        self.mbi = importlib.import_module("mbi_drivers")
        importlib.import_module("mbi_drivers._ports.micropython.boards").chip = lambda: chip

    @property
    def now_ns(self):
        return self.chip.now_ns

    def sleep(self, seconds):
        self.chip.run(seconds * 1e9)
        self.bench.advance_to(self.now_ns)


@pytest.fixture
def make_board(monkeypatch):
    """Makes boards, one after another. A violation, or a write to free RAM, fails the test."""
    loaded, boards = _unload_package(), []

    def make(**options):
        boards.append(Board(monkeypatch, **options))
        return boards[-1]

    yield make
    _unload_package()
    sys.modules.update(loaded)
    assert [fault for each in boards for fault in each.bench.violations] == []
    assert all(each.heap.is_intact() for each in boards)


@pytest.fixture
def board(make_board):
    return make_board()
