"""PIOBus on virtual pins. It makes the same light as the real one, but runs no PIO program.

Imported afresh for each run, with the drivers that it builds on.
"""

import sys
from collections.abc import Iterator
from math import inf
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

from ..._ports import line, port_of
from ..._scan import pio_engine
from ..._transports import bitbang, pio
from ..._transports.transport import DirectLink
from ..view.camera import FRAME_NS
from .board import net_of, running_board
from .lanes import Lanes, lane_word

if TYPE_CHECKING:
    from ..._contracts import Bytes, Given, Job, Line, Link, Pin, Shifter
    from ..._transports.transport import Limits
    from ..._wires import Wires

_board = running_board()
_bench = _board.bench
_PULSE_NS = 100


# The part of `_contracts.Pio` that planning a scan needs.
_port: Any = SimpleNamespace(
    gpio=net_of, pin_for=lambda pin: pin, system_hz=lambda: _board.model.cpu_hz
)
_shifting: "set[Wires]" = set()  # a scan and the other chains on its wires take turns


class PIOBus(bitbang.BitBang):
    _default_hz = pio.PIOBus._default_hz
    _pio = _port

    def _shifter(self, wires: "Wires", limits: "Limits", hz: int, fastest: int) -> "Shifter":
        self._held_pins(wires).claim_lines()
        spi = _bench.spi(net_of(self._clk), net_of(self._sdi), rests="low")
        shifter = port_of(spi).spi.SPIShifter(spi, limits.phase)
        shifter.ask(hz)
        shifter.rests_low = True
        return shifter

    def _held_pins(self, wires: "Wires") -> Any:
        pins = super()._held_pins(wires)
        pins.bus = None  # the virtual SPI above does the shifting
        return pins

    def _link(self, wires: "Wires", limits: "Limits", chips: int, bits: int, le: "Pin") -> "Link":
        return _Link(self, wires, limits, chips, le)


class _Link(DirectLink):
    def open(self, on_stall: "Job") -> None:
        super().open(on_stall)
        self._send, self.send = self.send, self._send_in_turn

    def _send_in_turn(self, data: "Bytes") -> None:
        while self._wires in _shifting:
            _bench._spend(1000)
        _shifting.add(self._wires)
        try:
            self._send(data)
        finally:
            _shifting.discard(self._wires)


class PIOEngine(pio_engine.PIOEngine):
    """Plays the real engine's slots in the background, slowed to one refresh a picture.

    Each LED gets the same share of the time. At the real rate a desktop could not keep up.
    """

    _lines: "list[Line]" = []

    def start(self) -> None:
        scan, rows, clk = self._scan, self._scan.rows, self._bus._clk
        levels = [(scan.oe, scan.dark)]
        levels += [(pin, rows.idle >> bit & 1) for bit, pin in enumerate(rows.pins)]
        if scan.lanes:  # then no link holds these
            levels += [(pin, 0) for pin in (clk, scan.le, *scan.lanes)]
        self._lines = [line(pin) for pin, _ in levels]
        for each, (_, level) in zip(self._lines, levels):
            each.claim(level)
        self._clk, self._le, self._oe = _nets(clk, scan.le, scan.oe)
        self._data, self._rows = _nets(*scan.lanes or [self._bus._sdi]), _nets(*rows.pins)
        self._steps = self._play()
        self._is_running = True
        self._ring()

    def _halt(self) -> None:
        if self._is_running:
            self._is_running = False
            _shifting.discard(self._wires)
            _bench._set_alarm(self, inf)
            for net in self._oe, self._clk, *self._data, self._le:
                _bench._spend(1000)  # so that no pulse is cut short
                net.drive(self._scan.dark if net is self._oe else 0)
            self._select(self._scan.rows.idle)
        for each in self._lines:
            each.release()

    def back(self) -> bytearray:
        return self._frames[1 - self._front]

    def swap(self) -> None:
        self._front = 1 - self._front

    def _ring(self) -> None:
        _bench._set_alarm(self, _bench.now_ns + next(self._steps))

    def _play(self) -> Iterator[float]:
        """Moves the nets, and yields how long to wait."""
        scan = self._scan
        while True:
            # In step with the camera, so that each picture is of one whole refresh.
            yield -_bench.now_ns % FRAME_NS
            frame = bytes(self._frames[self._front])
            slots = self._plan.slots(self._brightness)
            spent_ns = len(slots) * (1e9 * scan.clocks / self._hz + 2 * _PULSE_NS)
            spent_ns += (1 + max(map(len, scan.rows.steps))) * 4 * _PULSE_NS
            row_ns = (FRAME_NS - 1000) / len(scan.rows.steps) - spent_ns
            cycle_ns = row_ns / sum(dark + lit for dark, lit in slots)
            start, lanes = 0, Lanes(self._clk, self._data, 5e8 / self._hz)
            for words in scan.rows.steps:
                for word in words:
                    yield 4 * _PULSE_NS
                    self._select(word)
                for dark, lit in slots:
                    yield from self._send(frame[start : start + self.stride], lanes)
                    start += self.stride
                    yield dark * cycle_ns
                    self._oe.drive(scan.dark ^ bool(lit))
                    yield lit * cycle_ns
                    self._oe.drive(scan.dark)

    def _send(self, slot: bytes, lanes: Lanes) -> Iterator[float]:
        while self._wires in _shifting:
            yield 1000
        _shifting.add(self._wires)
        half_ns, clocks = 5e8 / self._hz, self._scan.clocks
        words = self._words_of(slot)
        if lanes.have_room():
            lanes.shift([word >> 1 for word in words], clocks - 1)
            yield 2 * half_ns * (clocks - 1)
            clocks = 1
        for clock in reversed(range(clocks)):
            for net, word in zip(self._data, words):
                net.drive(word >> clock & 1)
            yield half_ns
            self._clk.drive(1)
            yield half_ns
            self._clk.drive(0)
        for level in 1, 0:
            self._le.drive(level)
            yield _PULSE_NS
        _shifting.discard(self._wires)

    def _words_of(self, slot: bytes) -> list[int]:
        """What each data line carries, with the first bit at the top."""
        clocks, size = self._scan.clocks, self.sample_bytes
        if not self.places:
            return [int.from_bytes(slot, "big") >> 8 * len(slot) - clocks]
        return [lane_word(slot[at >> 3 : size * clocks : size], at & 7) for at in self.places]

    def _select(self, word: int) -> None:
        for bit, net in enumerate(self._rows):
            net.drive(word >> bit & 1)


def _nets(*pins: "Given") -> list[Any]:
    return [_bench._net(net_of(pin)) for pin in pins]


def install() -> None:
    pio.PIOBus = PIOBus  # type: ignore[assignment, misc]
    pio_engine.PIOEngine = PIOEngine  # type: ignore[misc]
    for firmware in "micropython", "circuitpython":
        sys.modules[f"mbi_drivers._ports.{firmware}.pio"] = _port
