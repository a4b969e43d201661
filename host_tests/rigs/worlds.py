"""Each driver on each transport and engine, behind one small interface."""

import ast
import dis
import functools
import sys
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path

import pytest

from mbi_drivers.sim import Bench

from .i2s_model.board import Board as I2sBoard
from .panels import as_pins
from .pio_model.board import Board as PioBoard
from .pio_model.board import _unload_package

CLK, SDI, LE, OE, SDO = 2, 4, 5, 12, 13
ROWS = [14, 15]
PANEL = {"rgb": (16, 17, 18, 19, 21, 22), "address": (14,), "clk": CLK, "le": LE, "oe": OE}

MOCKS = "machine pins", "digitalio pins", "machine spi", "busio spi"
PIOS = "micropython pio", "circuitpython pio"
CASES = [
    (driver, bus)
    for driver in ("sink", "MBI5124", "strip", "dimmer", "matrix", "panel")
    for bus in (*MOCKS, *PIOS, "i2s")
    if not (driver in ("panel", "MBI5124") and "spi" in bus or (driver, bus) == ("strip", "i2s"))
] + [("panel", "circuitpython rgbmatrix")]
each_case = pytest.mark.parametrize(("driver", "bus"), CASES)


class World:
    """A board with the virtual chips for `driver`, and a fresh import of the package."""

    def __init__(self, driver, bus, monkeypatch):
        self.driver, self.kind, self.board = driver, bus, None
        if bus in MOCKS:
            import mbi_drivers

            self.bench, self.mbi = Bench(pin_ns=1000), mbi_drivers
            is_machine, pins = bus.startswith("machine"), {}
            make = self.bench.pin if is_machine else self.bench.digital_pin
            self.pin = lambda net: pins.get(net) or pins.setdefault(net, make(net))
            self.sleep = self.bench.sleep
            if "spi" in bus:
                spi = (self.bench.spi if is_machine else self.bench.busio_spi)(CLK, SDI, SDO)
                self._bus = mbi_drivers.SPIBus(spi)
            else:
                self._bus = mbi_drivers.BitBang(self.pin(CLK), self.pin(SDI), sdo=self.pin(SDO))
        else:
            if bus == "i2s":
                self.board, self.pin = I2sBoard(monkeypatch), int
            else:
                self.board = PioBoard(bus.split()[0], monkeypatch)
                self.pin = self.board.pin
                if "rgbmatrix" in bus:
                    self.board.add_rgbmatrix(monkeypatch)
            self.bench, self.mbi, self.sleep = self.board.bench, self.board.mbi, self.board.sleep
            monkeypatch.setattr("time.sleep", self.sleep)
        self.is_circuitpython = bus.startswith(("digitalio", "busio", "circuitpython"))
        self.sink = None
        self._wire_chips()

    def _wire_chips(self):
        bench = self.bench
        if self.driver == "strip":
            self.chips = bench.strip(2, clk=CLK, sdi=SDI)
        elif self.driver == "panel":
            self.chips = bench.panel(16, 4, **PANEL)
        else:
            name = "MBI5124" if self.driver == "MBI5124" else "MBI5167"
            self.chips = bench.sinks(name, clk=CLK, sdi=SDI, le=LE, oe=OE, sdo=SDO, power_up=-1)
            if self.driver == "matrix":
                self.chips = bench.matrix(self.chips, ROWS)

    def bus(self):
        """A new object each time, as a line that is run again makes, where the pins allow it."""
        if self.kind in ("digitalio pins", "machine spi", "busio spi"):
            return self._bus
        return self._bus_class()(self.pin(CLK), self.pin(SDI), sdo=self.pin(SDO))

    def _bus_class(self):
        if "rgbmatrix" in self.kind:
            return None
        name = "PIOBus" if self.kind in PIOS else "I2SBus" if self.kind == "i2s" else "BitBang"
        return getattr(self.mbi, name)

    def new_sink(self, base=None):
        kind = self.mbi.MBI5124 if self.driver == "MBI5124" else self.mbi.MBI5167
        return (base or kind)(self.bus(), self.pin(LE), self.pin(OE))

    def prepare(self):
        """Build what the driver borrows."""
        if self.driver in ("dimmer", "matrix"):
            self.sink = self.new_sink()

    def driver_class(self):
        names = {"sink": "MBI5167", "strip": "MBI6020", "MBI5124": "MBI5124"}
        return getattr(self.mbi, names.get(self.driver) or self.driver.title())

    def build(self, kind=None):
        kind = kind or self.driver_class()
        if self.kind.endswith(("pio", "rgbmatrix")):
            self.board.chip.forget_calls()
        if self.driver == "strip":
            return kind(self.bus(), 2, pwm_bits=10)
        if self.driver == "dimmer":
            return kind(self.sink, bits=2)
        if self.driver == "matrix":
            return kind(self.sink, list(map(self.pin, ROWS)), bits=1)
        if self.driver == "panel":
            return kind(16, 4, **as_pins(PANEL, self.pin), bits=1, bus=self._bus_class())
        return self.new_sink(kind)

    def draw(self, device, first):
        """Light the first LED alone, or the second."""
        auto_write, device.auto_write = getattr(device, "auto_write", False), False
        device.fill(0)
        if self.driver == "panel":
            device.pixel(1 - first, 0, 0xF800)
        else:
            device[1 - first] = 0xFF0000 if self.driver == "strip" else (1 << device.bits) - 1
        device.auto_write = auto_write

    def lit(self, device=None):
        """The numbers of the LEDs that give light, counted along the rows."""
        seconds = 0.00025 if self.board else 0.008 if self.bench._timers else 0.0005
        self.sleep(0.0016 if self.kind in PIOS else 0.0004 if self.board else 0.00001)  # FIFOs
        if self.driver == "strip":
            return [at for at, color in enumerate(self.chips.levels) if any(color)]
        self.chips.reset_exposure()
        if hasattr(device, "refresh"):
            device.refresh()
        self.sleep(seconds)
        light = self.chips.exposure
        if self.driver in ("matrix", "panel"):
            light = [led for row in light for led in row]
        return [at for at, led in enumerate(light) if (any(led) if type(led) is tuple else led)]

    def claimed(self):
        """Everything that is taken, by name."""
        modules = {name.rpartition(".")[2]: module for name, module in _package().items()}
        taken = {
            "timers": len(self.bench._timers),
            "pwm": sum(bool(net.pwm) for net in self.bench._nets.values()),
            "hooks": len(getattr(modules.get("soft_reset"), "hooks", ())),
            "scans": len(getattr(modules.get("_driver"), "SCANNING", ())),
            "drivers": sum(len(each.drivers) for each in _shared(modules)),
            "locks": sum(not each.lock.is_free for each in _shared(modules)),
        }
        if self.kind in PIOS:
            taken |= dict(zip(("machines", "words", "channels"), self.board.chip.in_use()))
        if self.kind.startswith("circuitpython"):
            taken["pins"] = sum(len(self.pin(gpio).users) for gpio in range(30))
        if self.kind == "i2s":
            taken["dma memory"] = len(self.board.heap.pieces)
        return {name: count for name, count in taken.items() if count}


def _package():
    return {name: module for name, module in sys.modules.items() if name.startswith("mbi_drivers.")}


def _shared(modules):
    return getattr(modules.get("_wires"), "SHARED", {}).values()


@pytest.fixture
def world(driver, bus, monkeypatch):
    loaded = _unload_package()
    yield World(driver, bus, monkeypatch)
    _unload_package()
    sys.modules.update(loaded)


@functools.cache
def _ends_of_method_calls(path):
    """Where each call such as `x.f()` ends, unless it is a whole statement."""
    nodes = list(ast.walk(ast.parse(Path(path).read_text(encoding="utf-8"))))
    statements = [node.value for node in nodes if isinstance(node, ast.Expr)]
    calls = [node for node in nodes if isinstance(node, ast.Call) and node not in statements]
    return {(at.end_lineno, at.end_col_offset) for at in calls if type(at.func) is ast.Attribute}


@functools.cache
def _after_method_calls(code):
    """The offsets of the instructions that follow those calls. Python 3.10 cannot tell."""
    if not hasattr(code, "co_positions"):
        return set()
    ends = _ends_of_method_calls(code.co_filename)
    return {
        following.offset
        for call, following in pairwise(dis.get_instructions(code))
        if call.opname in ("CALL", "CALL_KW")
        and (call.positions.end_lineno, call.positions.end_col_offset) in ends
    }


@contextmanager
def at_each_line(action, only=None, after_methods=False):
    """Calls `action((function's code, line))` before each line of board code, or of `only`.

    CircuitPython also raises Ctrl-C when a method has returned, before its result is stored.
    With `after_methods`, those moments count too, as (code, line, instruction's offset).
    """

    def trace(frame, event, _):
        if event == "line":
            action((frame.f_code, frame.f_lineno))
        elif event == "opcode" and frame.f_lasti in _after_method_calls(frame.f_code):
            action((frame.f_code, frame.f_lineno, frame.f_lasti))
        return trace

    def on_call(frame, event, _):
        code, name = frame.f_code, frame.f_globals.get("__name__", "")
        is_board_code = name.startswith("mbi_drivers") and ".sim" not in name
        # No interpreter stops inside the lock's acquire(), since it has no call and no jump.
        if not is_board_code or code.co_name == "acquire" or only not in (None, code):
            return None
        frame.f_trace_opcodes = after_methods and bool(_after_method_calls(code))
        return trace

    sys.settrace(on_call)
    try:
        yield
    finally:
        sys.settrace(None)
