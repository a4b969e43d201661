"""PIOBus on virtual pins. It makes the same light as the real one, but runs no PIO program.

Imported afresh for each run, with the drivers that it builds on.
"""

from collections.abc import Iterator
from typing import Any

from ..._ports.pins import line
from ..._ports.spi import spi_shifter
from ..._scan import pio_engine
from ..._transports import bitbang, pio
from ..view.camera import FRAME_NS
from .board import net_of, running_board

_board = running_board()
_bench = _board.bench
_NEVER = float("inf")
_PULSE_NS = 100


class _Port:
    """The little that the scan engine asks of the firmware before it starts."""

    gpio_number = staticmethod(net_of)

    def pin_for(self, pin: Any) -> Any:
        return pin

    as_words = pin_for

    def system_hz(self) -> int:
        return _board.model.cpu_hz


class PIOBus(bitbang.BitBang):
    _default_hz = pio.PIOBus._default_hz
    _port = _Port()

    def _shifter(self, chip: Any, hz: int, limit: int) -> Any:
        if not self._lines:
            self._lines = [line(self._clk, 0), line(self._sdi, 0)]
        spi = _bench.spi(net_of(self._clk), net_of(self._sdi), rests="low")
        shifter = spi_shifter(spi, chip, hz, limit)
        shifter.rests_low = True
        return shifter

    def _link(self, chip: Any, hz: int, limit: int, bits: int, le: Any) -> Any:
        link = super()._link(chip, hz, limit, bits, le)
        # A Dimmer or Matrix knows a PIO link by `take_pins`.
        link.hz, link.take_pins = hz, None
        return link


class PIOEngine(pio_engine.PIOEngine):
    """Plays the real engine's slots in the background, slowed to one refresh a picture.

    Each LED gets the same share of the time. At the real rate a desktop could not keep up.
    """

    def start(self) -> None:
        rows, bus = self._rows, self._link.bus
        self._lines = [line(pin, rows.idle >> bit & 1) for bit, pin in enumerate(rows.pins)]
        pins = (bus._clk, bus._sdi, self._link.le.pin, self._oe, *rows.pins)
        self._nets = [_bench._net(net_of(pin)) for pin in pins]
        self._steps = self._play()
        self._ring()

    def stop(self) -> None:
        _bench._set_alarm(self, _NEVER)
        clk, sdi, le, oe = self._nets[:4]
        for net, level in (oe, 1), (clk, 0), (sdi, 0), (le, 0):
            _bench._spend(1000)  # so that no pulse is cut short
            net.drive(level)
        self._select(self._rows.idle)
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
        oe = self._nets[3]
        width = len(self._sink) >> 3
        while True:
            # In step with the camera, so that each picture is of one whole refresh.
            yield -_bench.now_ns % FRAME_NS
            frame, slots = bytes(self._frames[self._front]), self._slots
            shifting_ns = len(slots) * (8e9 * width / self._link.hz + 2 * _PULSE_NS)
            row_ns = (FRAME_NS - 1000) / self._rows.count - shifting_ns
            cycle_ns = row_ns / sum(dark + lit for dark, lit in slots)
            start = 0
            for word in self._rows.words:
                self._select(word)
                for dark, lit in slots:
                    yield from self._send(frame[start : start + width])
                    start += self.stride
                    yield dark * cycle_ns
                    oe.drive(0 if lit else 1)
                    yield lit * cycle_ns
                    oe.drive(1)

    def _send(self, data: bytes) -> Iterator[float]:
        clk, sdi, le = self._nets[:3]
        half_ns = 5e8 / self._link.hz
        for byte in data:
            for bit in range(7, -1, -1):
                sdi.drive(byte >> bit & 1)
                yield half_ns
                clk.drive(1)
                yield half_ns
                clk.drive(0)
        for level in 1, 0:
            le.drive(level)
            yield _PULSE_NS

    def _select(self, word: int) -> None:
        for bit, net in enumerate(self._nets[4:]):
            net.drive(word >> bit & 1)


def install() -> None:
    pio.PIOBus = PIOBus  # type: ignore[assignment, misc]
    pio_engine.PIOEngine = PIOEngine  # type: ignore[misc]
