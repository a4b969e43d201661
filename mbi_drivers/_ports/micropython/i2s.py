"""The first ESP32's I2S1 in LCD mode: 16 pins a sample, played from a ring of DMA descriptors.

The registers are set as by two C drivers that are proven on hardware: ESP32-HUB75-MatrixPanel-DMA
("HUB75") and SmartMatrix. A comment explains each place where this differs from either.
"""

from .. import ticks_diff, ticks_us
from . import resolve, soft_reset
from .boards import chip, gpio_number

if chip() != "ESP32":
    raise ImportError("only the first ESP32's I2S block is supported")

from machine import Pin, mem32
from uctypes import bytearray_at

from .i2s_memory import DMA_END, DMA_START, NO_DMA, Memory
from .i2s_memory import bytes_for as bytes_for
from .i2s_memory import free_bytes as free_bytes

if False:
    from collections.abc import Sequence

    from ..._contracts import Line, Native, Numbers, Pin

_I2S1, _GPIO_OUT_SELECT = 0x3FF6D000, 0x3FF44530
_CONF, _INT_ENA, _OUT_LINK, _EOF_ADDRESS, _LC_CONF, _CONF2 = 0x08, 0x14, 0x30, 0x38, 0x60, 0xA8
_TX_START, _RX_START, _LCD_MODE, _LINK_STOP, _LINK_START = 1 << 4, 1 << 5, 1 << 5, 1 << 28, 1 << 29
_FIRST_SIGNAL, _INVERTED = 174, 1 << 9  # 16-bit samples leave on DATA_OUT8 and up
_TOP_HZ = 20_000_000  # words a second, undivided: 160 MHz, 2 a bit clock, 2 a sample, 2 a word
_PATIENCE_US = 50_000  # five of the slowest refreshes
_REST = 0  # the ring that plays zeros; 1 and 2 are the copies of a refresh

_latest: "Stream | None" = None


def gpio(given: "Pin") -> int:
    pin = resolve(given)
    number = gpio_number(pin) if type(pin) is Pin else None
    if number is None or number > 33:
        raise ValueError(
            "I2SBus needs the ESP32's own outputs, GPIO 0 to 33, not %r" % (number or given)
        )
    return number


def clock(hz: int) -> "tuple[int, float]":
    divider = max(2, -(-_TOP_HZ // hz))
    if divider > 255:
        raise ValueError("to scan, I2SBus needs a baudrate of 78432 or more, not %d" % hz)
    return divider, _TOP_HZ / divider


def check_free() -> None:
    if mem32[_I2S1 + _CONF] & (_TX_START | _RX_START):
        raise RuntimeError(
            "another scan or machine.I2S(1) has the I2S block: deinit() it, or use I2S(0) for sound"
        )


class Stream:
    """See `_contracts.Stream`."""

    _wires: "Sequence[tuple[Line, int, int]]" = ()
    _wanted = _REST
    _is_running = False

    def __init__(self, size: int, spans: "Numbers") -> None:
        self._hook, self._spans = self._take_pins, spans
        self._memory = memory = Memory(size, spans)
        self.memory: "Native" = bytearray_at(DMA_START, DMA_END - DMA_START)
        self.pages, self.put = memory.pages, memory.put

    def open(self, spare: "Line", divider: int) -> None:
        global _latest
        _latest, memory = self, self._memory
        memory.borrow(spare)
        memory.check(mem32[_I2S1 + _OUT_LINK])
        _halt()
        memory.link(self._spans)
        _start(divider, memory.firsts[_REST])
        self._is_running, self._spans = True, bytearray()
        if not self._arrives():
            raise RuntimeError(NO_DMA % "the transfer does not start")

    def connect(self, wires: "Sequence[tuple[Line, int, int]]") -> None:
        self.wait()
        self._wires = wires
        soft_reset.add(self._hook)
        # The C drivers take CLK from the WS signal, which never stops. Here CLK is a bit of the
        # samples, and /OE is inverted so that zeroed memory is dark. HUB75 also raises the pins'
        # drive strength; here the user's Pin decides that.
        for line, bit, level in wires:
            mem32[_GPIO_OUT_SELECT + 4 * gpio(line.pin)] = _FIRST_SIGNAL + bit | _INVERTED * level

    def disconnect(self) -> None:
        try:
            if self._wires:
                self._wanted = _REST
                self._arrives()  # so that no pulse is cut short
        finally:
            self._take_pins()
            self._wires = ()
            soft_reset.remove(self._hook)

    def back(self) -> int:
        return self._memory.starts[self._wanted & 1]

    def swap(self) -> None:
        self._wanted = 1 + (self._wanted & 1)
        self._memory.lead_to(self._wanted)

    def wait(self) -> None:
        if not self._arrives():
            self._take_pins()  # a block that has stopped holds its last sample, which may be lit
            self._wires = ()
            if self._is_taken():
                raise RuntimeError(
                    "machine.I2S(1) has taken the scan's block: use I2S(0) for sound"
                )
            raise RuntimeError(NO_DMA % "the transfer does not advance")

    def close(self) -> None:
        global _latest
        try:
            self.disconnect()
        finally:
            if _latest is self and not self._is_taken():
                self._is_running = False
                _halt()
                self._memory.give_back()
                _latest = None

    def _arrives(self) -> bool:
        """Wait until DMA has entered the wanted ring, and so has left the others for good."""
        if self._is_taken():
            return False
        self._memory.lead_to(self._wanted)  # again, in case Ctrl-C cut `swap()` short
        first, start, late = self._memory.firsts[self._wanted], ticks_us(), False
        while mem32[_I2S1 + _EOF_ADDRESS] != first:
            if late:
                return False
            late = ticks_diff(ticks_us(), start) > _PATIENCE_US
        return True

    def _is_taken(self) -> bool:
        """A new machine.I2S(1) frees the memory and resets the block, and tells nobody."""
        return _latest is not self or self._is_running and not mem32[_I2S1 + _CONF2] & _LCD_MODE

    def _take_pins(self) -> None:
        for line, _, level in self._wires:
            line.claim(level)


def _halt() -> None:
    # The firmware's interrupt zeroes each buffer that ends a frame, so it is off, as in HUB75.
    # SmartMatrix has a handler of its own; this polls the address that the same event leaves.
    mem32[_I2S1 + _INT_ENA] = 0
    mem32[_I2S1 + _OUT_LINK] = _LINK_STOP
    mem32[_I2S1 + _CONF] = 0


def _start(divider: int, descriptor: int) -> None:
    for register, value in (
        # 16-bit samples, and a bit clock of half. SmartMatrix divides it by 1, which Espressif
        # forbids, and that of the idle receiver by 4.
        (0xB0, 16 << 18 | 16 << 12 | 2 << 6 | 2),
        # The PLL, divided by a whole number and 0/1. SmartMatrix has one less, and 63/63.
        # HUB75 offers only 2 and 4, which are the baudrates 10 and 5 MHz.
        (0xAC, 1 << 14 | divider),
        (_CONF2, _LCD_MODE),
        # The FIFO: fed by DMA from half empty, with one channel of 16 bits.
        (0x20, 3 << 19 | 1 << 13 | 1 << 12 | 32 << 6 | 32),
        (0x2C, 1 << 3 | 1),
        # No companding, as in SmartMatrix and after a reset. HUB75 clears this bit.
        (0xA0, 1 << 3),
        (0x1C, 0),  # no delays
        # Reset DMA, then both FIFOs and both directions. HUB75 leaves out DMA's own FIFO, and
        # clears the receiver's link, which the firmware has just reset.
        (_LC_CONF, 15),
        (_LC_CONF, 0),
        (_CONF, 15),
        (_CONF, 0),  # SmartMatrix leaves MSB_RIGHT set; in both, a word's high half leaves first
        (_LC_CONF, 1 << 11 | 1 << 9),  # bursts, for data and descriptors
        (_OUT_LINK, descriptor & 0xFFFFF),
        (_OUT_LINK, descriptor & 0xFFFFF | _LINK_START),
        (_CONF, _TX_START),
    ):
        mem32[_I2S1 + register] = value
