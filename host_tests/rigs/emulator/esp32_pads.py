"""What an ESP32's pins do, worked out from its writes to the GPIO, LEDC and SPI registers.

QEMU moves no pin for LEDC or SPI, so those two are models, written from the reference manuals.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from .board import Pads

_APB_HZ = 80_000_000


@dataclass
class Layout:
    gpios: int
    gpio: int  # this and the next two are blocks of registers
    ledc: int
    io_mux: int
    pads: Sequence  # the GPIO of each register of IO_MUX, from its second on
    out_select: int  # the offset of GPIO_FUNC0_OUT_SEL_CFG
    plain_output: int  # the signal that stands for GPIO_OUT; the bit above it inverts
    first_ledc_signal: int
    ledc_channels: int
    resolution_bits: int  # the width of the first field of a LEDC timer
    spi: tuple = ()  # for each bus: (its block, its clock's signal, its own CLK, MISO and MOSI)
    loses_stores: bool = False  # see _REPEAT_NS


_ESP32_PADS = [
    36, 37, 38, 39, 34, 35, 32, 33, 25, 26, 27, 14, 12, 13, 15, 2, 0, 4,
    16, 17, 9, 10, 11, 6, 7, 8, 5, 18, 19, 20, 21, 22, 3, 1, 23, 24,
]  # fmt: skip
LAYOUTS = {
    "esp32": Layout(
        40, 0x3FF4_4000, 0x3FF5_9000, 0x3FF4_9000, _ESP32_PADS, 0x530, 256, 71, 16, 5,
        spi=((0x3FF6_4000, 8, (14, 12, 13)), (0x3FF6_5000, 63, (18, 19, 23))), loses_stores=True,
    ),
    "esp32c3": Layout(22, 0x6000_4000, 0x6001_9000, 0x6000_9000, range(22), 0x554, 128, 45, 6, 4),
}  # fmt: skip

# A word of GPIO_OUT or GPIO_ENABLE, by its offset; those that set and clear its bits follow it.
_WORDS = {0x04: ("out", 0), 0x10: ("out", 32), 0x20: ("enable", 0), 0x2C: ("enable", 32)}
_BIT_REGISTERS = {at + 4 * how: (*word, how) for at, word in _WORDS.items() for how in range(3)}
_ASSIGN, _SET, _CLEAR = range(3)
# The first ESP32 can lose a store that closely follows another to the same set or clear register
# (Espressif's erratum CPU-3.3). How closely is not published. This is 20 emulated instructions.
_REPEAT_NS = 160

_PULL_UP = 1 << 8
_IN_SELECT = 0x130
_CLK, _MISO, _MOSI = range(3)  # a bus's signals are numbered in this order
_SPI_CLOCK, _SPI_USER, _SPI_PIN = 0x18, 0x1C, 0x34


class Esp32Pads(Pads):
    def __init__(self, layout):
        super().__init__(layout.gpios)
        self._layout = layout
        self.pages = [layout.gpio, layout.ledc, layout.io_mux, *(bus[0] for bus in layout.spi)]
        # QEMU's SPI takes no time. The pins' clock runs on through each transfer, by this in all.
        self.spi_ns = 0
        self._now_ns = 0
        self._registers = defaultdict(int)
        self._bits = {"out": 0, "enable": 0}
        self._signals = defaultdict(int)  # the levels that LEDC and SPI put out
        self._routes = {}  # GPIO: (signal, inverted), where it is not a plain output
        self._direct = {}  # GPIO: signal, where IO_MUX passes the matrix by
        self._pulls = {}  # GPIO: what it reads with nothing wired to it
        self._pwm = [_Channel(self, number) for number in range(layout.ledc_channels)]
        self._running = []
        self._models = []
        self._last_address, self._last_ns = None, 0

    def add(self, model):
        """Have a model of another block take each `step()` at its `due_ns`."""
        self._models.append(model)
        self._running.append(model)

    def is_watched(self, signals):
        """Whether one of these signals goes to a pin that has a watcher."""
        return any(self.watchers[gpio] for gpio, at in self._routes.items() if at[0] in signals)

    def follow(self, writes, until_ns):
        """Play (QEMU's time, address, value), and go on to `until_ns`."""
        layout = self._layout
        for at_ns, address, value in writes:
            self._advance(at_ns + self.spi_ns)
            if self._is_lost(address, at_ns):
                continue
            block, offset = address & ~0xFFF, address & 0xFFF
            self._registers[address] = value
            if block == layout.gpio:
                self._write_gpio(offset, value)
            elif block == layout.ledc:
                self._write_ledc(offset, value)
            elif block == layout.io_mux:
                if 0 < offset // 4 <= len(layout.pads):
                    self._write_io_mux(layout.pads[offset // 4 - 1], value)
            elif offset == _SPI_PIN:
                clock = next(signal for each, signal, _ in layout.spi if each == block)
                self.put_out(clock, value >> 29 & 1)
        self._advance(until_ns + self.spi_ns)

    def sample_inputs(self):
        """(GPIO, level) for each pin in use that the chip does not drive."""
        return [
            (gpio, self.inputs[gpio](self._now_ns) if gpio in self.inputs else self._pulls[gpio])
            for gpio in self.inputs | self._pulls
            if self.levels[gpio] is None
        ]

    def transfer(self, bus, byte):
        """Play one byte of SPI, in the registers' mode and rate; returns the byte read.

        MOSI keeps its last bit, which is the harder case for a driver.
        """
        block, clock, own_pins = self._layout.spi[bus]
        divider = self._registers[block + _SPI_CLOCK]
        cycles = 1 if divider >> 31 else ((divider >> 18) + 1) * ((divider >> 12 & 63) + 1)
        half_ns = -(-cycles * 500_000_000 // _APB_HZ)
        rest = self._registers[block + _SPI_PIN] >> 29 & 1
        late = self._registers[block + _SPI_USER] >> 7 & 1 ^ rest
        select = self._registers[self._layout.gpio + _IN_SELECT + 4 * (clock + _MISO)]
        source = self.inputs.get(select & 63 if select & 128 else own_pins[_MISO])
        received = 0
        for bit in reversed(range(8)):
            self.put_out(clock, rest ^ late)
            self.put_out(clock + _MOSI, byte >> bit & 1)
            self._advance(self._now_ns + half_ns)
            received = received << 1 | (source(self._now_ns) if source else 0)
            self.put_out(clock, rest ^ late ^ 1)
            self._advance(self._now_ns + half_ns)
        self.put_out(clock, rest)
        self.spi_ns += 16 * half_ns
        return received

    def put_out(self, signal, level):
        if level != self._signals[signal]:
            self._signals[signal] = level
            for gpio in [*self._routes, *self._direct]:
                if gpio in self._direct or self._routes[gpio][0] == signal:
                    self._update(gpio)

    def pwm_timing(self, channel, timer):
        """(ns a count, counts a period) of that channel's timer, or None while it is stopped."""
        layout, registers = self._layout, self._registers
        timers = layout.ledc + 0x14 * max(layout.ledc_channels, 8)
        setting = registers[timers + 8 * (timer + channel // 8 * 4)]
        resolution = setting & (1 << layout.resolution_bits) - 1
        setting >>= layout.resolution_bits
        divider, stopped, fast = setting & 0x3FFFF, setting >> 18 & 3, setting >> 20 & 1
        if layout.ledc_channels == 6:
            hertz = (_APB_HZ, _APB_HZ, 17_500_000, 40_000_000)[registers[layout.ledc + 0xD0] & 3]
        elif not fast:
            hertz = 1_000_000
        else:
            hertz = _APB_HZ if channel < 8 or registers[layout.ledc + 0x190] & 1 else 8_000_000
        return None if stopped or not divider else (divider / 256 / hertz * 1e9, 1 << resolution)

    def _is_lost(self, address, at_ns):
        repeats = address == self._last_address and at_ns - self._last_ns <= _REPEAT_NS
        self._last_address, self._last_ns = address, at_ns
        register = _BIT_REGISTERS.get(address - self._layout.gpio)
        return repeats and self._layout.loses_stores and register and register[2] != _ASSIGN

    def _advance(self, to_ns):
        while self._running:
            channel = min(self._running, key=lambda channel: channel.due_ns)
            if channel.due_ns > to_ns:
                break
            self._now_ns = max(self._now_ns, round(channel.due_ns))
            channel.step()
        self._now_ns = to_ns

    def _write_gpio(self, offset, value):
        layout = self._layout
        if offset in _BIT_REGISTERS:
            name, shift, how = _BIT_REGISTERS[offset]
            old = self._bits[name]
            kept = old & ~(0xFFFF_FFFF << shift) if how == _ASSIGN else old
            new = self._bits[name] = (
                old & ~(value << shift) if how == _CLEAR else kept | value << shift
            )
            changed = (old ^ new) & (1 << layout.gpios) - 1
            while changed:
                gpio = changed.bit_length() - 1
                changed ^= 1 << gpio
                self._update(gpio)
        elif 0 <= (gpio := (offset - layout.out_select) // 4) < layout.gpios:
            # QEMU resets the field to 0, where the chip has the plain output.
            signal = value & 2 * layout.plain_output - 1 or layout.plain_output
            self._routes[gpio] = signal, int(bool(value & 2 * layout.plain_output))
            if self._routes[gpio] == (layout.plain_output, 0):
                del self._routes[gpio]
            self._update(gpio)

    def _write_io_mux(self, gpio, value):
        self._pulls[gpio] = int(bool(value & _PULL_UP))
        for _, clock, own_pins in self._layout.spi:
            if gpio in own_pins:
                self._direct.pop(gpio, None)
                if value >> 12 & 7 == 1 and gpio != own_pins[_MISO]:
                    self._direct[gpio] = clock + own_pins.index(gpio)
                self._update(gpio)

    def _write_ledc(self, offset, value):
        number, register = divmod(offset, 0x14)
        if number < len(self._pwm):
            self._pwm[number].write(register, value)
        for channel in self._pwm:
            channel.start_or_stop(self._now_ns)
        self._running = [channel for channel in self._pwm if channel.due_ns is not None]
        self._running += self._models

    def _update(self, gpio):
        level = self._bits["out"] >> gpio & 1
        if gpio in self._direct:
            level = self._signals[self._direct[gpio]]
        elif not self._bits["enable"] >> gpio & 1:
            level = None
        elif gpio in self._routes:
            signal, inverted = self._routes[gpio]
            level = inverted ^ (
                level if signal == self._layout.plain_output else self._signals[signal]
            )
        self.change(gpio, level, self._now_ns)


class _Channel:
    """A LEDC channel. It is high from the start of a period, and takes a new duty at the next."""

    def __init__(self, pads, number):
        self._pads, self._number = pads, number
        self._signal = pads._layout.first_ledc_signal + number
        self._setting = self._written_duty = self._duty = 0
        self._period_end_ns = self.due_ns = None

    def write(self, register, value):
        if register == 0x0:
            self._setting = value
        elif register == 0x8:
            self._written_duty = value >> 4
        elif register == 0xC and value >> 31:
            self._duty = self._written_duty

    def start_or_stop(self, now_ns):
        enabled = self._setting & 4
        if not enabled:
            self._pads.put_out(self._signal, self._setting >> 3 & 1)  # its idle level
        if not (enabled and self._timing()):
            self.due_ns = None
        elif self.due_ns is None:
            self._period_end_ns = self.due_ns = now_ns

    def step(self):
        if self.due_ns < self._period_end_ns:
            self._pads.put_out(self._signal, 0)
            self.due_ns = self._period_end_ns
        else:
            count_ns, counts = self._timing()
            self._pads.put_out(self._signal, int(self._duty > 0))
            self._period_end_ns += counts * count_ns
            falls = 0 < self._duty < counts
            self.due_ns = self.due_ns + self._duty * count_ns if falls else self._period_end_ns

    def _timing(self):
        return self._pads.pwm_timing(self._number, self._setting & 3)
