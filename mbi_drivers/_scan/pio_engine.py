"""Scanning by PIO and DMA, with no Python running."""

import sys
from array import array

from .._ports.clock import clock_for
from .._ports.pins import line
from .._transports.pio_programs import clock_timing
from . import FLICKER_HZ, flicker_error
from .pio_program import (
    LIGHTER_SET_UP,
    LONGEST,
    lighter_words,
    row_cycles,
    scan_program,
    shifter_set_up,
)

if False:
    from typing import Any

    from .._sinks import Sink
    from .rows import Rows

_SETTLE_NS = 350  # the slowest outputs, MBI5167's, are off this long after /OE rises
_SHORTEST_ROW_US = 100  # faster gains nothing, and ghosts more
_WANTED_DUTY = 0.88
_WANTED_HZ = 200

_lit_pins: "list[Any]" = []  # every running engine's /OE, for a soft reset to find
_soft_reset_hook: object = None


class PIOEngine:
    def __init__(self, sink: "Sink", rows: "Rows", bits: int) -> None:
        self._sink, self._rows, self._bits = sink, rows, bits
        self._link = sink._link
        self._port = port = self._link.bus._port
        self._oe = port.pin_for(sink._pins[-1])
        self._first_row, self._row_bits = _row_block(port, rows.pins)
        self._read_clock()
        if not self._fits(rows.count, bits):
            raise flicker_error(self._fits, rows.count, bits)
        self._unit = self._choose_unit()
        self.stride = (len(sink) + 31) >> 5 << 2
        self._frames = [bytearray(rows.count * bits * self.stride) for _ in range(2)]
        self._words = list(map(port.as_words, self._frames))
        self._front = 0
        self._schedule = array("I", bytes(12 * rows.count * bits))
        self._machines: "list[Any]" = []
        self.dim(1)

    def start(self) -> None:
        link, make = self._link, self._port.Machine
        _watch_soft_reset()
        link.take_pins()
        link.scanning = self
        self._sink._oe.release()
        _lit_pins.append(self._oe)
        channels = len(self._sink)
        divider, high, low = self._timing
        program = scan_program(channels, high, low, bool(self._row_bits))
        set_up = shifter_set_up(channels)
        shifter = make(program, set_up, divider, link.clk, link.sdi, link.le, scan=True)
        self._machines.append(shifter)
        lighter = make(
            program,
            LIGHTER_SET_UP,
            1,
            self._oe,
            self._first_row or link.sdi,  # it must name a pin, but leaves this one alone
            link.le,
            scan=True,
            beside=shifter,
            out_count=len(self._row_bits) or 1,
            out_levels=self._on_gpio(self._rows.idle),
        )
        self._machines.append(lighter)
        lighter.loop(self._schedule)
        shifter.loop(self._words[self._front])

    def stop(self) -> None:
        if self._link.scanning is self:
            if len(self._machines) == 2:
                self._run_dry()
            while self._machines:
                self._machines.pop().close()
            self._sink._oe = line(self._oe, 1)
            _lit_pins.remove(self._oe)
            self._link.scanning = None

    def back(self) -> bytearray:
        while self._machines[0].loop_pending():
            pass
        return self._frames[1 - self._front]

    def swap(self) -> None:
        self._front = 1 - self._front
        if self._system_hz == self._port.system_hz():
            self._machines[0].loop(self._words[self._front])
        else:
            self.stop()
            self._read_clock()
            self._unit = self._choose_unit()
            self.dim(self._brightness)
            self.start()

    def dim(self, brightness: float) -> None:
        self._brightness = brightness
        self._slots = self._row_slots(self._unit, self._bits, brightness)
        at = 0
        for word in map(self._on_gpio, self._rows.words):
            for dark, lit in self._slots:
                # In place: a word is written whole, and one mixed refresh cannot be seen.
                for value in lighter_words(self._settle, word, dark, lit):
                    self._schedule[at] = value
                    at += 1

    def refresh(self) -> None:
        """PIO does it."""

    def rate(self) -> float:
        return self._port.system_hz() / (self._rows.count * self._row_cycles(self._slots))

    def _read_clock(self) -> None:
        chip = self._sink._chip
        self._system_hz = self._port.system_hz()
        self._timing = clock_timing(self._system_hz, chip, self._link.hz, LONGEST)
        self._settle = min(self._cycles(_SETTLE_NS), 255)
        self._shortest = max(self._cycles(chip.oe_ns), 2)

    def _run_dry(self) -> None:
        """Starve the shifter, so that the lighter stops dark and no pulse is cut short."""
        self._machines[0].starve()
        longest = self._row_cycles(self._slots)
        # The FIFO holds at most nine more slots.
        rows = 9 // self._bits + 2
        clock_for(self._oe).sleep_us(int(rows * longest * 1e6 / self._port.system_hz()))

    def _cycles(self, ns: float) -> int:
        return int(ns * self._system_hz / 1e9) + 1

    def _row_slots(self, unit: int, bits: int, brightness: float = 1) -> "list[tuple[int, int]]":
        """(dark, lit) cycles for each bit. What brightness takes from the light is spent dark."""
        slots = []
        for bit in range(bits):
            lit = int((unit << bit) * brightness)
            lit = lit if lit >= self._shortest else 0
            dead = 0 if bit else self._cycles(self._rows.dead_time_us * 1000)
            slots.append((dead + (unit << bit) - lit, lit))
        return slots

    def _row_cycles(self, slots: "list[tuple[int, int]]") -> int:
        return row_cycles(slots, self._settle, len(self._sink), self._timing)

    def _fits(self, rows: int, bits: int) -> bool:
        cycles = rows * self._row_cycles(self._row_slots(self._shortest, bits))
        return cycles * FLICKER_HZ <= self._system_hz

    def _choose_unit(self) -> int:
        """The lowest bit's cycles: longer, until there is light enough or the rate sags."""
        top = (1 << self._bits) - 1
        slowest = self._system_hz // (_WANTED_HZ * self._rows.count)
        unit = self._shortest
        cycles = self._row_cycles(self._row_slots(unit, self._bits))
        while unit * top < max(cycles * _WANTED_DUTY, self._cycles(_SHORTEST_ROW_US * 1000)):
            longer = unit + (unit >> 3) + 1
            cycles = self._row_cycles(self._row_slots(longer, self._bits))
            if cycles > slowest:
                break
            unit = longer
        return unit

    def _on_gpio(self, word: int) -> int:
        """A word of `Rows`, with its bits in the order of the GPIOs."""
        return sum([(word >> index & 1) << bit for index, bit in enumerate(self._row_bits)])


def _row_block(port: "Any", pins: "list[Any]") -> "tuple[Any, list[int]]":
    """The lowest row pin, and how far above it each one is."""
    if not pins:
        return None, []
    pins = list(map(port.pin_for, pins))
    gpios = list(map(port.gpio_number, pins))
    first = min(gpios)
    if max(gpios) - first >= len(gpios):
        raise ValueError(
            "on PIOBus, row pins must be consecutive GPIOs, in any order: not %r" % gpios
        )
    return pins[gpios.index(first)], [gpio - first for gpio in gpios]


def _watch_soft_reset() -> None:
    # CircuitPython lets go of every pin, and /OE's pull-up does the rest.
    global _soft_reset_hook
    if _soft_reset_hook is None and sys.implementation.name == "micropython":
        from .._ports.soft_reset import at_soft_reset

        _soft_reset_hook = at_soft_reset(_go_dark)


def _go_dark() -> None:
    for oe in _lit_pins:
        oe.init(oe.OUT, value=1)
