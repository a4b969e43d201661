"""The scan's PIO program, and how long it takes. All times are in cycles of the system clock.

Two state machines share the program. The shifter has CLK, the data pins and LE, and reads the
frame. The lighter has /OE and the row pins, and reads the schedule. So the next slot is shifted
in while this one is lit. The lighter waits only while dark, so a stall leaves the LEDs off.
The rows change only while the shifter waits, so the shifter's pins may lie between the row pins.

For each slot the schedule has: a count, less one; that many words for the row pins; the dark
cycles; and the lit cycles less one, or 0 for no light.
"""

from array import array

from .. import _collect
from .._transports import pio_programs as op
from .._transports.pio_programs import Role, lasting
from .scan import FLICKER_HZ, SHORTEST_ROW_US, STEADY_HZ, flicker_error

if False:
    from .._contracts import Pin, PioBus
    from .scan import Scan

const = int  # MicroPython's compiler inlines these constants, so their names take no RAM

_LONGEST = const(8)  # an optional side-set leaves three bits for delays
_SIDE_LOW = const(0x1000)
_SIDE_HIGH = const(0x1800)
_WORD_CYCLES = const(16)  # for each word on the row pins
# IRQ flags: the shifter waits; it may latch; it has latched.
_PARKED = const(5)
_GO = const(6)
_LATCHED = const(7)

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

    def __init__(self, bus: "PioBus", scan: "Scan", hz: int) -> None:
        self._clk, self._scan, self._pio = bus._clk, scan, bus._pio
        self.system_hz = self._pio.system_hz()
        self._clock = op.clock_timing(self.system_hz, scan.limits, hz, _LONGEST)
        divider, high, low = self._clock
        rows = len(scan.rows.steps)
        self._shift = (scan.clocks * (high + low) + 4) * divider
        self._latch = (2 * _LONGEST + 2) * divider
        self._settle = (self._cycles(scan.settle_ns) + 12) // _WORD_CYCLES if rows > 1 else 0
        self._shortest = max(self._cycles(scan.limits.oe_ns), 2)
        self._dead = self._cycles(scan.rows.dead_time_us * 1000)
        if not scan.rows.pins:  # rows that hang in the chain change only at the latch
            self._dead += self._latch
        if not self._reaches(FLICKER_HZ, rows, scan.bits):
            others = ["a higher baudrate"] if hz < 16_000_000 else []
            raise flicker_error(scan, lambda *size: self._reaches(FLICKER_HZ, *size), *others)
        self._unit = self._choose_unit(rows, scan.bits)
        _collect()

        pin_for = self._pio.pin_for
        self.le, self.oe = pin_for(scan.le), pin_for(scan.oe)
        self._data = list(map(pin_for, scan.lanes)) or [bus._sdi]
        self._rows = list(map(pin_for, scan.rows.pins))
        span = max(self._offsets(self._data, self._data)) + 1
        self._width = 1 if not scan.lanes else 8 if span <= 8 else 16 if span <= 16 else 32
        if any([0 < at < span for at in self._offsets(self._rows + [self.oe], self._data)]):
            raise ValueError("on PIO, no row pin or /OE may lie between the data pins")

    def frame_layout(self) -> "tuple[int, int, list[int]]":
        """An engine's `stride`, `sample_bytes` and `places`."""
        size, offsets = self._width >> 3, self._offsets(self._data, self._data)
        # A sample's first byte is its highest, since DMA swaps the bytes.
        places = [(size - 1 - (offset >> 3)) << 3 | offset & 7 for offset in offsets]
        stride = (self._scan.clocks * self._width + 31) >> 5 << 2
        return stride, size, places if self._scan.lanes else []

    def schedule(self) -> "array[int]":
        """The engine fills in the dark and lit cycles."""
        scan, at = self._scan, 0
        size = sum([self._settle + len(steps) - 1 + 4 * scan.bits for steps in scan.rows.steps])
        schedule = array("I", range(size))  # at its full size, since growing would split the heap
        offsets = self._offsets(self._rows + [self.oe], self._rows)

        def on_gpio(word: int) -> int:
            word |= scan.dark << len(self._rows)
            return sum([(word >> bit & 1) << at for bit, at in enumerate(offsets) if at >= 0])

        last = on_gpio(scan.rows.steps[-1][-1])
        for steps in scan.rows.steps:
            # The last row's word is repeated, to give the outputs time to switch off.
            words = [last] * self._settle + list(map(on_gpio, steps))
            last = words[-1]
            for _ in range(scan.bits):
                for word in [len(words) - 1] + words + [0, 0]:
                    schedule[at] = word
                    at += 1
                words = [last]
        return schedule

    def program(self) -> "tuple[array[int], list[Role]]":
        """With the roles of the shifter and the lighter."""
        scan = self._scan
        divider, high, low = self._clock
        program = scan_program(scan.clocks, self._width, high, low, bool(self._rows), scan.dark)
        set_up = op.load_isr(scan.clocks - 1) + [op.Y_FROM_ISR]
        set_up += [op.CLEAR_IRQ | flag for flag in (_PARKED, _GO, _LATCHED)]
        start_high = [pin for bit, pin in enumerate(self._rows) if scan.rows.idle >> bit & 1]
        start_high += [self.oe] * scan.dark
        # With no rows, the lighter must still name an out pin. It never writes to that one.
        return program, [
            Role(set_up, divider, self._clk, self._data, self.le, start_high),
            Role([op.SET_Y | 0], 1, self.oe, self._rows or self._data[:1], self.le, start_high),
        ]

    def slots(self, brightness: float) -> "list[tuple[int, int]]":
        """The dark and lit cycles of each bit. What brightness takes from one goes to the other."""
        return self._slots(self._unit, self._scan.bits, brightness)

    def row_cycles(self, slots: "list[tuple[int, int]]") -> int:
        """How long a row of such slots takes. By the third row the two machines are in step."""
        parked = ready = 0
        for _ in range(3):
            start, words = ready, self._settle + len(self._scan.rows.steps[0])
            for dark, lit in slots:
                go = max(ready + 1, parked) + 2 + words * _WORD_CYCLES
                latched = go + self._latch
                parked, words = latched + self._shift, 1
                ready = max(go + dark + 3, latched) + (lit + 3 if lit else 2)
        return ready - start

    def _slots(self, unit: int, bits: int, brightness: float = 1) -> "list[tuple[int, int]]":
        slots = []
        for bit in range(bits):
            lit = int((unit << bit) * brightness)
            lit = lit if lit >= self._shortest else 0
            slots.append(((0 if bit else self._dead) + (unit << bit) - lit, lit))
        return slots

    def _offsets(self, pins: "list[Pin]", span: "list[Pin]") -> "list[int]":
        """How far each of `pins` is above the lowest of `span`."""
        first = min(map(self._pio.gpio, span or pins))
        return [self._pio.gpio(pin) - first for pin in pins]

    def _cycles(self, ns: float) -> int:
        return int(ns * self.system_hz / 1e9) + 1

    def _reaches(self, hz: int, rows: int, bits: int) -> bool:
        return rows * self.row_cycles(self._slots(self._shortest, bits)) * hz <= self.system_hz

    def _choose_unit(self, rows: int, bits: int) -> int:
        """The lowest bit's pulse. It grows until there is enough light, or the rate would drop."""
        hz = self._scan.rate if self._reaches(self._scan.rate, rows, bits) else STEADY_HZ
        top, slowest = (1 << bits) - 1, self.system_hz // (hz * rows)
        unit = self._shortest
        cycles = self.row_cycles(self._slots(unit, bits))
        while unit * top < max(cycles * _WANTED_DUTY, self._cycles(SHORTEST_ROW_US * 1000)):
            longer = unit + (unit >> 3) + 1
            cycles = self.row_cycles(self._slots(longer, bits))
            if cycles > slowest:
                break
            unit = longer
        return unit
