"""One driver's frames through a state machine, in the background."""

import sys

from .._copying import ALL
from .._ports.clock import clock_for
from .._ports.pins import line
from .pio_programs import clock_timing, latched_program, packet_program

if False:
    from typing import Any

    from .._chips import Chip

# Once DMA is done, nine words at most are left: with a rest after every second, or a latch each.
_PACKET_DRAIN_PERIODS = 1400
_LATCHED_DRAIN_PERIODS = 450

# The link that has each CLK pin. Links on the same pins take turns, so a driver that was
# dropped at the REPL gives its state machine up to the next. This also keeps DMA's buffer alive.
_owners: "dict[Any, PIOLink]" = {}


class PIOLink:
    shortest = tail = 0
    scanning: "Any" = None  # the scan engine that runs the pins in this link's place
    _machine: "Any" = None
    _idle_le: "Any" = None

    def __init__(self, bus: "Any", chip: "Chip", hz: int, bits: int, le: "Any") -> None:
        self.bus = bus
        self.hz = hz
        self._chip = chip
        self._port = port = bus._port
        self.clk, self.sdi = port.pin_for(bus._clk), port.pin_for(bus._sdi)
        self.le = None if le is None else port.pin_for(le)
        # DMA reads a copy, so the driver can pack its next frame meanwhile.
        size = (bits + 7) >> 3
        words = bytearray((size + 3) & ~3)
        self._copy = memoryview(words)[:size]
        self._words = port.as_words(words)
        try:
            self._start()
        except BaseException:
            self._let_go()
            raise

    def send(self, data: "Any") -> None:
        if self._machine is None or self._system_hz != self._port.system_hz():
            self._start()
        self._machine.wait()
        self._copy[ALL] = data
        self._machine.send(self._words)

    def wait(self) -> None:
        if self._machine:
            self._machine.wait()
            # By the clock as it is now: the machine follows a change at once.
            mhz = self._port.system_hz() // 1_000_000
            clock_for(self.clk).sleep_us(self._drain_cycles // mhz + 1)

    def exchange(self, data: bytes) -> bytearray:
        self.check_command(True)
        return self.command(data, 0, True)

    def check_command(self, read: bool) -> None:
        self.bus._check_command(read)

    def command(self, data: bytes, le_clocks: int, read: bool) -> bytearray:
        from .by_hand import transfer

        self.take_pins()
        self._hold_le()
        return transfer(self.bus, self.clk, self.sdi, data, read, self._idle_le, le_clocks)

    def take_pins(self) -> None:
        """Leave CLK, SDI and LE free of every state machine, for this link to use as it likes."""
        owner = _owners.get(self.clk, self)
        if owner.scanning:
            raise RuntimeError("a Dimmer or Matrix is scanning on these pins: deinit() it first")
        owner._stop()
        if owner.le != self.le:
            owner._hold_le()
        else:
            owner._free_le()
        self._free_le()
        _owners[self.clk] = self

    def close(self, driver: "Any") -> None:
        self._let_go()
        self.bus._disconnect(driver)

    def _let_go(self) -> None:
        self._stop()
        self._free_le()
        if _owners.get(self.clk) is self:
            del _owners[self.clk]

    def _start(self) -> None:
        self.take_pins()
        system_hz = self._port.system_hz()
        divider, high, low = clock_timing(system_hz, self._chip, self.hz, 16)
        periods = _PACKET_DRAIN_PERIODS if self.le is None else _LATCHED_DRAIN_PERIODS
        self._drain_cycles = periods * divider * (high + low)
        make = packet_program if self.le is None else latched_program
        program, set_up = make(8 * len(self._copy), high, low)
        self._machine = self._port.Machine(program, set_up, divider, self.clk, self.sdi, self.le)
        self._system_hz = system_hz

    def _stop(self) -> None:
        if self._machine:
            self.wait()
            machine, self._machine = self._machine, None
            machine.close()

    def _hold_le(self) -> None:
        if self.le is not None and self._idle_le is None:
            self._idle_le = line(self.le, 0)

    def _free_le(self) -> None:
        if self._idle_le:
            self._idle_le.release()
            self._idle_le = None


def _finish_all() -> None:
    for link in _owners.values():
        if link.scanning:
            link.scanning.stop()
        link._stop()


# When a program ends, CircuitPython cuts its last frame short and leaves the machines running,
# in memory that the next program will load.
if sys.implementation.name == "circuitpython":
    __import__("atexit").register(_finish_all)
