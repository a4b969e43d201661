"""Lays a refresh out as the words that I2S plays, and paints a frame into them.

A sample has a bit for each pin: the data pins from bit 0 up, then the rows, then LIT, LE and CLK.
A word is two samples and lasts one period of CLK. Its high half leaves first.

Each slot has a body, which shifts it in while the slot before is lit, and a dark tail, which
changes the row and latches. A high bit must be lit for longer than a body lasts. So DMA plays that
body several times, which shifts the same data in again. One more body lights the last slot.
"""

from array import array

from .scan import FLICKER_HZ, SHORTEST_ROW_US, STEADY_HZ, flicker_error

if False:
    from collections.abc import Iterator

    from .._contracts import I2s, Native, Numbers, Pin
    from .scan import Scan

LIT, LE, CLK = 13, 14, 15
_WANTED_DUTY = 0.8  # more light than this would double the DMA descriptors
_SHORTEST_REPEAT = 32  # words; the proven C drivers give DMA no shorter pieces


def wiring(port: "I2s", scan: "Scan", clk: "Pin", sdi: "Pin") -> "list[tuple[Pin, int, int]]":
    """Each pin, its bit of a sample, and its level while that bit is 0. /OE comes first."""
    data, rows = scan.lanes or [sdi], scan.rows
    if len(data) + len(rows.pins) > LIT:
        message = "I2SBus has lines for %d row pins, not %d: use a decoder, with address="
        raise ValueError(message % (LIT - len(data), len(rows.pins)))
    wires = [(scan.oe, LIT, scan.dark), (scan.le, LE, 0), (clk, CLK, 0)]
    wires += [(pin, len(data) + bit, rows.idle >> bit & 1) for bit, pin in enumerate(rows.pins)]
    wires += [(pin, bit, 0) for bit, pin in enumerate(data)]
    for wire in wires:
        port.gpio(wire[0])
    return wires


class Plan:
    """Times are in words. Give `rows` or `bits` to ask whether a smaller scan would work."""

    def __init__(self, port: "I2s", scan: "Scan", hz: int, rows: int = 0, bits: int = 0) -> None:
        self._port, self._scan, self._asked_hz = port, scan, hz
        self.divider, self._hz = port.clock(hz)
        self._steps, self._bits = scan.rows.steps[: rows or None], bits or scan.bits
        rows = len(self._steps)
        self.shortest = self._words(scan.limits.oe_ns)
        self._settle = self._words(scan.settle_ns) if rows > 1 else 1
        # A long dead time is a short one played several times.
        dead = self._words(1000 * scan.rows.dead_time_us)
        self._dead_passes = max(1, dead // _SHORTEST_REPEAT)
        self._dead = -(-dead // self._dead_passes)
        # Where there are few rows, longer bodies cost little, and make finer steps of brightness.
        self._body = max(scan.clocks, _SHORTEST_REPEAT, 256 // rows)
        self._choose_light()

    def check_rate(self) -> None:
        def fits(rows: int, bits: int) -> bool:
            return Plan(self._port, self._scan, self._asked_hz, rows, bits).rate() >= FLICKER_HZ

        if self.rate() < FLICKER_HZ:
            others = ["a higher baudrate"] if self.divider > 2 else []
            raise flicker_error(self._scan, fits, *others)

    def check_memory(self) -> None:
        port, scan, hz = self._port, self._scan, self._asked_hz
        free = port.free_bytes()
        if self.dma_bytes() > free:
            way = "a smaller display"
            for bits in range(1, self._bits):
                if Plan(port, scan, hz, 0, bits).dma_bytes() <= free:
                    way = "bits=%d" % bits
            message = "this scan needs %d KB of DMA memory, and %d KB is free: use %s, or BitBang"
            raise MemoryError(message % (self.dma_bytes() >> 10, free >> 10, way))

    def pulse(self, bit: int) -> int:
        """How long `bit` is lit in one pass of its body."""
        return self._pulse >> max(0, self._filling - bit)

    def rate(self) -> float:
        return self._hz / self._length(True)

    def size(self) -> int:
        return self._length(False)

    def dma_bytes(self) -> int:
        """An estimate, since each end of a page may add a descriptor."""
        repeats = sum(map(self._passes, range(self._bits))) - self._bits + self._dead_passes - 1
        descriptors = 1 + repeats * len(self._steps) + self._length(True) // 512
        return self._port.bytes_for(self.size(), descriptors)

    def lay_out(self) -> "tuple[array[int], array[int]]":
        """The bodies as `paint()` takes them, and the spans as a `Stream` does."""
        clocks, bits = self._scan.clocks, self._bits
        slots = len(self._steps) * bits
        bodies, spans, at = array("H", bytes(10 * (slots + 2))), array("H", [0]), 0

        def repeat(words: int, passes: int) -> None:
            for _ in range(passes - 1):
                spans.append(at)
                spans.append(at - words)

        for slot in range(slots + 1):
            bit = (slot - 1) % bits if slot else bits  # the first body lights nothing
            words = self._body_words(bit) if slot else clocks
            body = at, words, clocks if slot < slots else 0, bit, self._row_before(slot)
            for place in range(5):
                bodies[5 * slot + place] = body[place]
            at += words
            repeat(words, self._passes(bit) if slot else 1)
            at += len(self._tail(slot))
            if slot < slots and not slot % bits:
                repeat(self._dead, self._dead_passes)
        spans.append(at)
        return bodies, spans

    def tails(self, bodies: "array[int]") -> "Iterator[tuple[int, list[int]]]":
        """Where each slot's tail starts, and the sample for each of its words."""
        for slot in range(len(self._steps) * self._bits + 1):
            yield bodies[5 * slot] + bodies[5 * slot + 1], self._tail(slot)

    def _tail(self, slot: int) -> "list[int]":
        before = self._row_before(slot)
        if slot % self._bits:
            return [before, before | 1 << LE, before]
        tail = [before] * self._settle
        if slot < len(self._steps) * self._bits:
            tail += map(self._sample, self._steps[slot // self._bits])
            tail += [tail[-1] | 1 << LE] + tail[-1:] * (1 + self._dead)
        return tail

    def _row_before(self, slot: int) -> int:
        return self._sample(self._steps[(slot - 1) // self._bits][-1])

    def _sample(self, word: int) -> int:
        return (word ^ self._scan.rows.idle) << (len(self._scan.lanes) or 1)

    def _words(self, ns: float) -> int:
        return -int(-ns * (self._hz / 1e9) // 1)

    def _passes(self, bit: int) -> int:
        return 1 << max(0, bit - self._filling)

    def _body_words(self, bit: int) -> int:
        return max(self._scan.clocks, self.pulse(bit))

    def _length(self, played: bool) -> int:
        """A refresh's words: as they are played, or as they are stored."""
        row = self._settle + 2 + 3 * (self._bits - 1)
        row += self._dead * (self._dead_passes if played else 1)
        for bit in range(self._bits):
            row += self._body_words(bit) * (self._passes(bit) if played else 1)
        ends = self._scan.clocks + self._settle
        return ends + len(self._steps) * row + sum(map(len, self._steps))

    def _fill_at(self, bit: int) -> int:
        """Scale the pulses so that this bit's just fills a body. Returns a row's lit time."""
        halvings = max(bit, 0)
        unit = max(self.shortest, -(-self._body >> halvings))
        self._filling, self._pulse = bit, unit << halvings
        return (unit << max(-bit, 0)) * ((1 << self._bits) - 1)

    def _choose_light(self) -> None:
        """Double the pulses until there is enough light, or the rate would drop."""
        bit = self._bits - 1
        while bit and self.shortest << bit - 1 >= self._body:
            bit -= 1  # a longer body would take memory for nothing
        light, least = self._fill_at(bit), self._words(1000 * SHORTEST_ROW_US)
        while light < max(least, _WANTED_DUTY * self._length(True) / len(self._steps)):
            bit -= 1
            light = self._fill_at(bit)
            if self.rate() < STEADY_HZ:
                self._fill_at(bit + 1)
                break


def paint(
    memory: "Native",
    pages: "Numbers",
    start: int,
    bodies: "Numbers",
    light: "Numbers",
    frame: bytearray,
    lanes: int,
) -> None:
    """The first three arguments come from a `Stream`. `light` has each bit's lit samples.

    `bodies` has five numbers for each body: its start, its words, how many of those shift data,
    the bit that it lights, and the row pins' bits. A body with no words ends the list.
    """
    clock = 0
    for body in range(0, len(bodies) - 5, 5):
        at, words, clocks, bit, rows = bodies[body : body + 5]
        for word in range(words):
            first = second = rows
            if word < clocks:
                first |= frame[clock] if lanes else frame[clock >> 3] >> (~clock & 7) & 1
                second = first | 1 << CLK
                clock += 1
            first |= (2 * word < light[bit]) << LIT
            second |= (2 * word + 1 < light[bit]) << LIT
            place = start + at + word
            byte = 4 * (pages[place >> 9] + (place & 511))
            memory[byte : byte + 4] = bytes((second & 255, second >> 8, first & 255, first >> 8))
