"""PIOBus on virtual pins. It makes the same light as the real one, but runs no PIO program.

Imported afresh for each run, with the drivers that it builds on.
"""

import sys
from array import array
from collections.abc import Iterator
from math import inf
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

from ..._ports import line, port_of
from ..._scan import pio_engine
from ..._scan.pio_plan import Plan
from ..._transports import bitbang, pio
from ..view.camera import FRAME_NS
from .board import net_of, running_board

if TYPE_CHECKING:
    from ..._contracts import Bytes, Chip, Engine, Given, Scan, Shifter
    from ..._transports.set_up import LatchedLink

_board = running_board()
_bench = _board.bench
_PULSE_NS = 100


class PIOBus(bitbang.BitBang):
    _default_hz = pio.PIOBus._default_hz
    shifting = False  # a scan and the other chains on the bus take turns

    def _shifter(self, chip: "Chip", hz: int, limit: int) -> "Shifter":
        self._held = self._held or (line(self._clk, 0), line(self._sdi, 0))
        spi = _bench.spi(net_of(self._clk), net_of(self._sdi), rests="low")
        shifter = port_of(spi).spi.SPIShifter(spi, chip.phase)
        shifter.ask(hz)
        shifter.rests_low = True
        return shifter

    def _latched(self, chip: "Chip", chips: int, le: "Given") -> "LatchedLink":
        link: Any = super()._latched(chip, chips, le)
        send = link.send

        def send_in_turn(data: "Bytes") -> None:
            while self.shifting:
                _bench._spend(1000)
            self.shifting = True
            try:
                send(data)
            finally:
                self.shifting = False

        link.send = send_in_turn
        return link

    def _engine(self, scan: "Scan", link: object) -> "Engine":
        return PIOEngine(self, scan, self._rates(scan.chip, 1)[0])


class PIOEngine(pio_engine.PIOEngine):
    """Plays the real engine's slots in the background, slowed to one refresh a picture.

    Each LED gets the same share of the time. At the real rate a desktop could not keep up.
    """

    def __init__(self, bus: PIOBus, scan: "Scan", hz: int) -> None:
        pins: Any = SimpleNamespace(clk=bus._clk, sdi=bus._sdi, leave=lambda _: None)
        super().__init__(pins, scan, hz)
        self._bus, self._schedule = bus, array("I")
        plan = Plan(pins, scan, hz)
        self._timing, self._system_hz = plan.timing, plan.system_hz
        self.dim(1)

    def start(self) -> None:
        scan, rows = self._scan, self._scan.rows
        self._held_dark = self._held_dark or line(scan.oe, scan.dark)
        self._lines = [line(pin, rows.idle >> bit & 1) for bit, pin in enumerate(rows.pins)]
        if scan.lanes:  # then no link holds these
            self._lines += [line(pin, 0) for pin in (self._pins.clk, scan.le, *scan.lanes)]
        self._clk, self._le, self._oe = _nets(self._pins.clk, scan.le, scan.oe)
        self._data, self._rows = _nets(*scan.lanes or [self._pins.sdi]), _nets(*rows.pins)
        self._steps = self._play()
        self.scanning = True
        self._ring()

    def stop(self) -> None:
        if not self.scanning:
            return
        self.scanning = self._bus.shifting = False
        _bench._set_alarm(self, inf)
        for net in self._oe, self._clk, *self._data, self._le:
            _bench._spend(1000)  # so that no pulse is cut short
            net.drive(self._scan.dark if net is self._oe else 0)
        self._select(self._scan.rows.idle)
        while self._lines:
            self._lines.pop().release()

    def back(self) -> bytearray:
        return self._frames[1 - self._front]

    def swap(self) -> None:
        self._front = 1 - self._front

    def _ring(self) -> None:
        _bench._set_alarm(self, _bench.now_ns + next(self._steps))

    def _play(self) -> Iterator[float]:
        """Moves the nets, and yields how long to wait."""
        scan, timing = self._scan, self._timing
        while True:
            # In step with the camera, so that each picture is of one whole refresh.
            yield -_bench.now_ns % FRAME_NS
            frame = bytes(self._frames[self._front])
            slots = timing.slots(timing.unit, scan.bits, self._brightness)
            spent_ns = len(slots) * (1e9 * scan.clocks / self._hz + 2 * _PULSE_NS)
            spent_ns += (1 + max(map(len, scan.rows.steps))) * 4 * _PULSE_NS
            row_ns = (FRAME_NS - 1000) / len(scan.rows.steps) - spent_ns
            cycle_ns = row_ns / sum(dark + lit for dark, lit in slots)
            start = 0
            for words in scan.rows.steps:
                for word in words:
                    yield 4 * _PULSE_NS
                    self._select(word)
                for dark, lit in slots:
                    yield from self._send(frame[start : start + self.stride])
                    start += self.stride
                    yield dark * cycle_ns
                    self._oe.drive(scan.dark ^ bool(lit))
                    yield lit * cycle_ns
                    self._oe.drive(scan.dark)

    def _send(self, slot: bytes) -> Iterator[float]:
        while self._bus.shifting:
            yield 1000
        self._bus.shifting = True
        half_ns = 5e8 / self._hz
        for clock in range(self._scan.clocks):
            places = [8 * clock * self.sample_bytes + each for each in self.places] or [clock ^ 7]
            for net, place in zip(self._data, places):
                net.drive(slot[place >> 3] >> (place & 7) & 1)
            yield half_ns
            self._clk.drive(1)
            yield half_ns
            self._clk.drive(0)
        for level in 1, 0:
            self._le.drive(level)
            yield _PULSE_NS
        self._bus.shifting = False

    def _select(self, word: int) -> None:
        for bit, net in enumerate(self._rows):
            net.drive(word >> bit & 1)


def _nets(*pins: "Given") -> list[Any]:
    return [_bench._net(net_of(pin)) for pin in pins]


def install() -> None:
    pio.PIOBus = PIOBus  # type: ignore[assignment, misc]
    # The part of `_contracts.Pio` that planning a scan needs.
    port: Any = SimpleNamespace(
        gpio_number=net_of, pin_for=lambda pin: pin, system_hz=lambda: _board.model.cpu_hz
    )
    for firmware in "micropython", "circuitpython":
        sys.modules[f"mbi_drivers._ports.{firmware}.pio"] = port
