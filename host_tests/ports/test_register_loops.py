"""The viper loops that store to GPIO registers, run as plain Python on the first ESP32's pins.

Within a call, each store here follows the last so closely that a second one to the same register
is lost. That is harsher than any board, and it needs no firmware.
"""

import random
import sys
from array import array
from itertools import product
from pathlib import Path
from types import SimpleNamespace

import pytest
from rigs.emulator.esp32_pads import LAYOUTS, Esp32Pads

from mbi_drivers._ports.micropython import register_refresher
from mbi_drivers.sim import Bench

GPIO = LAYOUTS["esp32"].gpio
ENABLE_REGISTERS = GPIO + 0x20, GPIO + 0x2C
STORE_NS = 100
LINE_NS = 20  # what a line of a loop takes, when the loop is timed


def registers(gpio):
    """[set address, clear address, mask]"""
    first = GPIO + (0x14 if gpio > 31 else 0x08)
    return [first, first + 4, 1 << gpio % 32]


class Chip:
    """The pins, wired to a bench, and an address space for viper's pointers."""

    def __init__(self, monkeypatch):
        self.bench, self._pads, self._buffers = Bench(), Esp32Pads(LAYOUTS["esp32"]), []
        self._now_ns = 0
        for gpio, watchers in enumerate(self._pads.watchers):
            watchers.append(lambda level, at_ns, net=gpio: self.bench.drive(net, level, at_ns))
        self._micropython = SimpleNamespace(const=int, viper=self._viper)
        machine = SimpleNamespace(disable_irq=lambda: 0, enable_irq=lambda state: None)
        monkeypatch.setitem(sys.modules, "micropython", self._micropython)
        monkeypatch.setitem(sys.modules, "machine", machine)
        self._casts = {"ptr8": self._pointer_type(1), "ptr32": self._pointer_type(4)}

    def switch_on(self, high=()):
        for gpio in high:
            self.store(*registers(gpio)[::2])
        for address in ENABLE_REGISTERS:
            self.store(address, 0xFFFF_FFFF)

    def load(self, name):
        path = Path(register_refresher.__file__).with_name(f"{name}.py")
        names = {"micropython": self._micropython, **self._casts}
        exec(compile(path.read_text(), path, "exec"), names)
        return SimpleNamespace(**names)

    def store(self, address, value):
        self._now_ns += STORE_NS
        self._pads.follow([(self._now_ns, address, value)], self._now_ns)

    def rest(self):
        self._now_ns += 1_000_000
        self.bench.advance_to(self._now_ns)

    def _viper(self, function):
        types = [kind for name, kind in function.__annotations__.items() if name != "return"]
        casts = [kind if kind in self._casts.values() else None for kind in types]
        return lambda *values: function(*(c(v) if c else v for c, v in zip(casts, values)))

    def _pointer_type(self, size):
        chip, buffers = self, self._buffers

        class Pointer:
            """Each buffer gets an address of its own, above all the registers."""

            def __init__(self, target):
                if not isinstance(target, int):
                    buffers.append(bytes(target))
                    target = len(buffers) << 32
                self._address = target

            def __int__(self):
                return self._address

            def __getitem__(self, index):
                number, at = divmod(self._address + size * index, 1 << 32)
                data = buffers[number - 1][at : at + size]
                assert len(data) == size, "a read outside the buffer"
                return int.from_bytes(data, sys.byteorder)

            def __setitem__(self, index, value):
                chip.store(self._address + size * index, value)

        return Pointer


def time_us(action):
    """A steady clock, which counts the lines that `action` runs."""
    lines, tracer = 0, sys.gettrace()

    def count(frame, event, argument):
        nonlocal lines
        lines += 1
        return count if frame.f_code.co_name == "refresh" else None

    sys.settrace(count)
    try:
        action()
    finally:
        sys.settrace(tracer)
    return lines * LINE_NS / 1000


@pytest.fixture
def chip(monkeypatch):
    monkeypatch.setattr(register_refresher, "time_us", time_us)
    return Chip(monkeypatch)


@pytest.mark.parametrize("loop", ["shift", "paced_shift"])
def test_a_frame_arrives_whole_at_either_clock_edge(chip, loop):
    clk, sdi, le = 18, 23, 21
    chain = chip.bench.sinks("MBI5025", clk=clk, sdi=sdi, le=le, chips=4)
    chip.switch_on()
    at_falls = []
    chip.bench.watch(
        lambda net, level, _: (net, level) == (clk, 0) and at_falls.append(chip.bench.level(sdi))
    )
    job = array("I", [*registers(clk), 1 << sdi, 1 << le, 1, 0])
    module = chip.load("viper_shift")
    send = module.sender(getattr(module, loop), job)
    for frame in b"\xff" * 8, bytes(8), *(random.Random(seed).randbytes(8) for seed in range(8)):
        at_falls.clear()
        send(frame)
        chip.rest()
        assert chain.latched.to_bytes(8, "big") == frame
        assert at_falls == [byte >> bit & 1 for byte in frame for bit in reversed(range(8))]
        assert [chip.bench.level(gpio) for gpio in (clk, sdi, le)] == [0, 0, 0]
    assert chip.bench.violations == []


@pytest.mark.parametrize("loop", ["shift", "paced_shift"])
@pytest.mark.parametrize("skipped", range(8))
def test_leading_bits_are_left_out(chip, loop, skipped):
    clk, sdi, bits = 18, 23, []
    chip.switch_on()
    chip.bench.watch(
        lambda net, level, _: (net, level) == (clk, 0) and bits.append(chip.bench.level(sdi))
    )
    job = array("I", [*registers(clk), 1 << sdi, 0, 1, skipped])
    for frame in b"", b"\xb5", b"\x4a\xc3\x81":
        bits.clear()
        getattr(chip.load("viper_shift"), loop)(job, 0, frame, len(frame))
        assert bits == [byte >> bit & 1 for byte in frame for bit in reversed(range(8))][skipped:]


ONE_BANK = {"clk": 18, "le": 21, "oe": 22, "data": [23, 19], "rows": [25, 26]}
WIRINGS = [{}, {"clk": 32, "oe": 33}, {"data": [32, 19], "le": 33}, {"rows": [32, 26]}]


@pytest.mark.parametrize("moved", WIRINGS, ids=str)
@pytest.mark.parametrize("lanes", [False, True], ids=["one line", "lanes"])
@pytest.mark.parametrize(("dark", "hz"), list(product([1, 0], [8_000_000, 500_000])))
def test_a_refresh_lights_each_slot_once_and_ends_dark(chip, moved, lanes, dark, hz):
    pins, bench = SimpleNamespace(**ONE_BANK | moved), chip.bench
    data = pins.data if lanes else pins.data[:1]
    chains = [bench.sinks("MBI5025", clk=pins.clk, sdi=sdi, le=pins.le) for sdi in data]
    chip.switch_on(high=[pins.oe] * dark)

    rows = SimpleNamespace(steps=[(1,), (3, 2)], idle=0)
    scan = SimpleNamespace(rows=rows, bits=3, clocks=16, lanes=lanes, dark=dark, settle_ns=100)
    refresher = register_refresher.RegisterRefresher(
        chip.load("viper_scan"),
        scan,
        SimpleNamespace(hz=hz),
        [registers(gpio) for gpio in (pins.oe, *pins.rows)],
        [registers(gpio) for gpio in (pins.clk, pins.le, *data)],
    )
    refresher.plan([(1, False), (2, True), (4, True)], 0)

    generator = random.Random(5)
    slots = [[generator.getrandbits(16) for _ in data] for _ in range(6)]
    if lanes:
        bits = range(15, -1, -1)
        frame = bytes(a >> bit & 1 | (b >> bit & 1) << 1 for a, b in slots for bit in bits)
    else:
        frame = b"".join(word.to_bytes(2, "big") for (word,) in slots)

    shown = []

    def row_word():
        return sum(bench.level(gpio) << bit for bit, gpio in enumerate(pins.rows))

    def note_slot(net, level, _):
        if net == pins.oe and level != dark:
            shown.append((row_word(), [chain.latched for chain in chains]))

    bench.watch(note_slot)
    for _ in range(2):
        shown.clear()
        refresher.play(frame, None, None, None)
        chip.rest()
        assert shown == list(zip([1, 1, 1, 2, 2, 2], slots))
        assert (bench.level(pins.oe), bench.level(pins.clk), row_word()) == (dark, 0, 0)
    assert bench.violations == []
