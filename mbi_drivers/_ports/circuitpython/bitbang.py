"""BitBang on two board pins: through bitbangio, or where that is broken, PIO or hardware SPI."""

import sys
from array import array

from .. import is_digital_in_out
from ..shifter import Shifter

if False:
    from ..._contracts import Bytes, Line, Module, Native, Pin

_UNAVAILABLE = (ImportError, NotImplementedError, OSError, TypeError, ValueError, RuntimeError)


def own_bus(clk: "Pin", sdi: "Pin") -> "OwnBus | None":
    # Blinka's pins have a value, and its software SPI is no faster than a pin loop.
    if is_digital_in_out(clk) or is_digital_in_out(sdi) or hasattr(clk, "value"):
        return None
    return OwnBus(clk, sdi)


def shifter(clk: "Line", sdi: "Line", phase: int, hz: int) -> None:
    """Nothing here moves a DigitalInOut faster than a pin loop."""


class OwnBus:
    """An SPI object of the package's own, which every driver on these two pins uses.

    It is locked only while it is used. An ESP32 would wait for ever to end a locked one.
    """

    spi: "Native" = None
    _configured_for: object = None

    def __init__(self, clk: "Pin", sdi: "Pin") -> None:
        self._pins = clk, sdi
        self._kinds = []
        for name in "bitbangio", "rp2pio", "busio":
            try:
                if name != "rp2pio":
                    self._kinds.append(__import__(name).SPI)
                elif sys.implementation.name == "circuitpython":
                    self._kinds.append(_PIOSPI.on(__import__(name), __import__("microcontroller")))
            except _UNAVAILABLE:
                pass

    def claim(self) -> bool:
        while self._kinds and not self.spi:
            try:
                self.spi = self._kinds[0](self._pins[0], MOSI=self._pins[1])
                self.write(self, 500_000, 0, b"\0")  # which fails on a broken bitbangio
            except _UNAVAILABLE as error:
                if "pystack" in str(error):  # the program's stack is full, and the bus is fine
                    raise
                self.release()
                del self._kinds[0]
        return bool(self.spi)

    def release(self) -> None:
        if self.spi:
            self.spi.try_lock()  # so that unlock() is right, whether or not a write was cut short
            self.spi.unlock()
            self._configured_for, deinit = None, self.spi.deinit
            self.spi, _ = None, deinit()

    def shifter(self, phase: int, hz: int) -> Shifter:
        return _OwnBusShifter(self, phase, hz)

    def write(self, user: object, hz: int, phase: int, data: "Bytes") -> None:
        spi = self.spi
        try:
            spi.try_lock()
            if self._configured_for is not user:
                self._configured_for = None
                spi.configure(baudrate=hz, polarity=0, phase=phase)
                self._configured_for = user
            spi.write(data)
        finally:
            spi.unlock()


class _OwnBusShifter(Shifter):
    rests_low = False

    def __init__(self, bus: OwnBus, phase: int, hz: int) -> None:
        self._bus, self._phase, self._asked = bus, phase, hz
        if hasattr(bus.spi, "frequency"):
            from .spi import note_limits

            # Hardware may round a rate up, and `baudrate` is a ceiling.
            for attempt in range(16):
                bus.write(attempt, self._asked, phase, b"")
                if bus.spi.frequency <= hz:
                    break
                self._asked -= self._asked >> 4
            note_limits(self, bus.spi)
            self.rests_low = False

    def write(self, data: "Bytes") -> None:
        self._bus.write(self, self._asked, self._phase, data)


class _PIOSPI:
    """A state machine with as much of bitbangio.SPI's interface as `OwnBus` uses."""

    # The data is steady across both clock edges, so this program suits either phase:
    # out pins, 1 side 0 [7]; nop side 1 [15]; nop side 0 [7]
    _PROGRAM = array("H", (0x6701, 0xBF42, 0xA742))
    _CYCLES = 32  # for each bit, which lets the divider reach 1 kHz
    _FASTEST_HZ = 3_000_000

    @classmethod
    def on(cls, rp2pio: "Module", microcontroller: "Module") -> "type[_PIOSPI]":
        cls._rp2pio, cls._cpu = rp2pio, microcontroller.cpu
        return cls

    _rp2pio: "Module"
    _cpu: "Native"

    def __init__(self, clk: "Pin", MOSI: "Pin") -> None:
        make = self._rp2pio.StateMachine
        self._machine = make(
            self._PROGRAM,
            frequency=500_000 * self._CYCLES,
            first_out_pin=MOSI,
            first_sideset_pin=clk,
            auto_pull=True,
            pull_threshold=8,
            out_shift_right=False,
        )
        self.deinit = self._machine.deinit

    def try_lock(self) -> None:
        pass

    unlock = try_lock

    def configure(self, *, baudrate: int, polarity: int, phase: int) -> None:
        system_hz = self._cpu.frequency
        # The divider is whole, since a fraction would make some periods shorter than the mean.
        divider = -(-system_hz // (min(baudrate, self._FASTEST_HZ) * self._CYCLES))
        self._machine.frequency = system_hz // divider

    @property
    def frequency(self) -> int:
        return self._machine.frequency // self._CYCLES

    def write(self, data: "Bytes") -> None:
        self._machine.write(data)
