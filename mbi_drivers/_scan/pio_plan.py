"""The scan's PIO program, which two state machines share, and how it is set up for a scan.

The shifter has CLK, the data pins and LE, and takes the frame. The lighter has /OE and the rows,
and takes the schedule. So the next slot shifts in while this one is lit. Neither can wait for
DMA, or for the other, while lit. The rows change only while the shifter is parked, so that the
span of their pins may have the shifter's in it.

A slot's schedule is: a count less one; so many words for the row pins; the dark cycles; and the
lit cycles less one, or 0 for none.
"""

from array import array

from .._ports import port_of
from .._transports import pio_programs as op
from .._transports.pio_programs import lasting
from . import FLICKER_HZ, SHORTEST_ROW_US, STEADY_HZ
from .pio_timing import WORD_CYCLES, Timing

if False:
    from collections.abc import Sequence

    from .._contracts import Given, LoopingMachine, Pin, PioPins, Scan

SET_UP_ONLY = True
const = int  # MicroPython's compiler folds these, so their names take no RAM

_LONGEST = const(8)  # an optional side-set leaves three bits for delays
_SIDE_LOW = const(0x1000)
_SIDE_HIGH = const(0x1800)
_PARKED = const(5)
_GO = const(6)
_LATCHED = const(7)  # IRQ flags

_WANTED_DUTY = 0.89


def scan_program(
    clocks: int, width: int, high: int, low: int, has_rows: bool, dark: int
) -> "array[int]":
    """`width` is the bits that each clock takes."""
    data = [op.OUT_PINS | 1 | _SIDE_LOW | lasting(low)]
    if width > 1:  # CircuitPython would refuse an OUT that is wider than the lighter's pins
        data = [op.OUT_ISR | width & 31 | _SIDE_LOW, op.PINS_FROM_ISR | lasting(low - 1)]
    shifter = [op.X_FROM_Y] + data  # Y holds the clocks less one
    shifter += [
        op.JMP_X_DOWN | 2 | _SIDE_HIGH | lasting(high),
        op.drop_padding(clocks * width) | _SIDE_LOW,
        op.RAISE_IRQ | _PARKED,
        op.WAIT_FOR_IRQ | _GO,
        op.SET_PINS | 1 | lasting(_LONGEST),
        op.SET_PINS | 0 | lasting(_LONGEST),
        op.RAISE_IRQ | _LATCHED,
        op.JMP | 1,
    ]
    top = 1 + len(shifter)
    on, off = (_SIDE_LOW, _SIDE_HIGH) if dark else (_SIDE_HIGH, _SIDE_LOW)
    lighter = [
        op.OUT_X,
        op.WAIT_FOR_IRQ | _PARKED,
        (op.OUT_PINS if has_rows else op.OUT_NULL) | lasting(_LONGEST),
        op.JMP_X_DOWN | top + 2 | lasting(_LONGEST),
        op.RAISE_IRQ | _GO,
        op.OUT_X,
        op.JMP_X_DOWN | top + 6,
        op.OUT_X,
        op.WAIT_FOR_IRQ | _LATCHED,
        op.JMP_IF_NO_X | top,
        op.JMP_X_DOWN | top + 10 | on,
        op.JMP | top | off,
    ]
    return array("H", [op.JMP_IF_NO_Y | top] + shifter + lighter)


class Plan:
    """Refuses a scan that would flicker, or that PIO cannot play on its pins."""

    def __init__(self, pins: "PioPins", scan: "Scan", hz: int) -> None:
        self._clk, self._scan = pins.clk, scan
        self._pio = pio = port_of(pins.clk).pio
        self.system_hz = pio.system_hz()
        self._clock = divider, high, low = op.clock_timing(self.system_hz, scan.chip, hz, _LONGEST)
        rows, latch = len(scan.rows.steps), (2 * _LONGEST + 2) * divider
        self._settle = (self._cycles(scan.settle_ns) + 12) // WORD_CYCLES if rows > 1 else 0
        self.timing = Timing(
            (scan.clocks * (high + low) + 4) * divider,
            latch,
            self._settle + len(scan.rows.steps[0]),
            max(self._cycles(scan.chip.oe_ns), 2),
            # Rows on the chain itself change at the latch.
            self._cycles(scan.rows.dead_time_us * 1000) + (0 if scan.rows.pins else latch),
        )
        if not self._reaches(FLICKER_HZ, rows, scan.bits):
            from .flicker import flicker_error

            def fits(rows: int, bits: int) -> bool:
                return self._reaches(FLICKER_HZ, rows, bits)

            raise flicker_error(fits, rows, scan.bits, "a higher baudrate")
        self.timing.unit = self._choose_unit(rows, scan.bits)
        self._data = list(map(pio.pin_for, scan.lanes)) or [pins.sdi]
        self._rows = list(map(pio.pin_for, scan.rows.pins))
        span = max(self._offsets(self._data, self._data)) + 1
        self._width = 1 if not scan.lanes else 8 if span <= 8 else 16 if span <= 16 else 32

    def lay_out(self) -> "tuple[Pin, int, int, list[int]]":
        """LE as PIO has it; and `stride`, `sample_bytes` and `places`, as an engine has them."""
        scan, size = self._scan, self._width >> 3
        offsets = self._offsets(self._data, self._data)
        if scan.lanes:
            others = self._offsets(self._rows + [self._pio.pin_for(scan.oe)], self._data)
            if any([0 < offset < max(offsets) for offset in others]):
                raise ValueError("on PIO, no row pin or /OE may lie between the data pins")
        # A sample's first byte leaves first, as its top one.
        places = [(size - 1 - (offset >> 3)) << 3 | offset & 7 for offset in offsets]
        stride = (scan.clocks * self._width + 31) >> 5 << 2
        return self._pio.pin_for(scan.le), stride, size, places if scan.lanes else []

    def schedule(self) -> "array[int]":
        """With the dark and lit cycles left for the engine."""
        scan, schedule = self._scan, array("I")
        offsets = self._offsets(self._rows + [self._pio.pin_for(scan.oe)], self._rows)

        def on_gpio(word: int) -> int:
            word |= scan.dark << len(self._rows)
            return sum([(word >> bit & 1) << at for bit, at in enumerate(offsets) if at >= 0])

        last = on_gpio(scan.rows.steps[-1][-1])
        for steps in scan.rows.steps:
            # The old row's word again, while the outputs go off.
            words = [last] * self._settle + list(map(on_gpio, steps))
            last = words[-1]
            for _ in range(scan.bits):
                schedule.extend(array("I", [len(words) - 1] + words + [0, 0]))
                words = [last]
        return schedule

    def start(self) -> "Sequence[LoopingMachine]":
        scan, pio = self._scan, self._pio
        le, oe = pio.pin_for(scan.le), pio.pin_for(scan.oe)
        divider, high, low = self._clock
        program = scan_program(scan.clocks, self._width, high, low, bool(self._rows), scan.dark)
        set_up = op.load_isr(scan.clocks - 1) + [op.Y_FROM_ISR]
        set_up += [op.CLEAR_IRQ | flag for flag in (_PARKED, _GO, _LATCHED)]
        shifter = set_up, divider, self._clk, self._data, le
        # With no rows it must still name an out pin, which it leaves alone.
        lighter = [op.SET_Y | 0], 1, oe, self._rows or self._data[:1], le
        idle = [pin for bit, pin in enumerate(self._rows) if scan.rows.idle >> bit & 1]
        return pio.start_scan(program, (shifter, lighter), idle + [oe] * scan.dark)

    def _offsets(self, pins: "list[Pin]", span: "list[Pin]") -> "list[int]":
        """How far each of `pins` is above the lowest of `span`."""
        number: "Given" = self._pio.gpio_number
        first = min(map(number, span or pins))
        return [number(pin) - first for pin in pins]

    def _cycles(self, ns: float) -> int:
        return int(ns * self.system_hz / 1e9) + 1

    def _row_cycles(self, unit: int, bits: int) -> int:
        return self.timing.row_cycles(self.timing.slots(unit, bits))

    def _reaches(self, hz: int, rows: int, bits: int) -> bool:
        return rows * self._row_cycles(self.timing.shortest, bits) * hz <= self.system_hz

    def _choose_unit(self, rows: int, bits: int) -> int:
        """The lowest bit's cycles: longer, until there is light enough or the rate sags."""
        hz = self._scan.rate if self._reaches(self._scan.rate, rows, bits) else STEADY_HZ
        top, slowest = (1 << bits) - 1, self.system_hz // (hz * rows)
        unit = self.timing.shortest
        cycles = self._row_cycles(unit, bits)
        while unit * top < max(cycles * _WANTED_DUTY, self._cycles(SHORTEST_ROW_US * 1000)):
            longer = unit + (unit >> 3) + 1
            cycles = self._row_cycles(longer, bits)
            if cycles > slowest:
                break
            unit = longer
        return unit
