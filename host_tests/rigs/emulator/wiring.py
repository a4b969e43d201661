"""Joins the GPIO pins to the nets of a `mbi_drivers.sim.Bench`."""

from functools import partial

from rp2040py.sio import GPIO_IN

from .board import Pads

_IO_BANK0 = 0x40014
_LOW_OR_HIGH = (0, 1)  # the other states of a pin are kinds of input
_FUNCTION_SPI = 1
_SPI_RX, _SPI_CLOCK, _SPI_TX = 0, 2, 3  # a GPIO's role is its number modulo 4
_PHASE, _POLARITY = 1 << 7, 1 << 6
_PERIPHERAL_CLOCK_FROM_USB = 2


class Wiring(Pads):
    def __init__(self, mcu):
        super().__init__(len(mcu.gpio))
        self._mcu, self._clock = mcu, mcu.clock
        self._spi = [_TimedSPI(mcu, index, self) for index in range(2)]
        for pin in mcu.gpio:
            pin.add_listener(partial(self._on_state, pin))

        bank, sio = mcu.peripherals[_IO_BANK0], mcu.sio
        write_bank, read_sio = bank.write_uint32, sio.read_uint32

        def on_bank_write(offset, value):
            write_bank(offset, value)
            if offset >> 3 < len(mcu.gpio):
                pin = mcu.gpio[offset >> 3]
                self._on_state(pin, pin.value, None)

        def on_sio_read(offset):
            if offset == GPIO_IN:
                self.sample_inputs()
            return read_sio(offset)

        bank.write_uint32, sio.read_uint32 = on_bank_write, on_sio_read

    def sample_inputs(self):
        """Bring every pad's input up to date; called just before the chip reads one."""
        for pin, level in zip(self._mcu.gpio, self.levels):
            # Emulator fault: a pin that is an output does not read back its own level.
            if level is None and pin.index in self.inputs:
                level = self.inputs[pin.index](round(self._clock.nanos))
            pin._driven, pin._raw_input_value = level is not None, bool(level)

    def set_level(self, number, level):
        self.change(number, level, round(self._clock.nanos))

    def _on_state(self, pin, state, _previous):
        if pin.function_select == _FUNCTION_SPI:
            self.set_level(pin.index, self._spi[pin.index >> 3 & 1].lines[pin.index & 3])
        else:
            self.set_level(pin.index, int(state) if state in _LOW_OR_HIGH else None)


class _TimedSPI:
    """Emulator fault: SPI finishes at once and moves no pins. This plays each word on the pins, in
    the mode and at the rate that the registers hold, and completes it when that has taken place."""

    def __init__(self, mcu, index, wiring):
        self._mcu, self._spi, self._wiring = mcu, mcu.spi[index], wiring
        self._pins = [pin for pin in mcu.gpio if pin.index >> 3 & 1 == index]
        self.lines = [None, None, 0, 0]
        self._alarm = mcu.clock.create_alarm(self._advance)
        self._spi.on_transmit = self._start
        write = self._spi.write_uint32

        def on_write(offset, value):
            write(offset, value)
            if offset == 0:
                self._drive(_SPI_CLOCK, int(bool(value & _POLARITY)))

        self._spi.write_uint32 = on_write

    def _connected(self, role):
        return [pin.index for pin in self._pins[role::4] if pin.function_select == _FUNCTION_SPI]

    def _drive(self, role, level):
        if level != self.lines[role]:
            self.lines[role] = level
            for number in self._connected(role):
                self._wiring.set_level(number, level)

    def _start(self, word):
        self._waveform = self._play(word)
        self._advance()

    def _advance(self):
        try:
            self._alarm.schedule(next(self._waveform))
        except StopIteration as end:
            self._spi.complete_transmit(end.value)

    def _play(self, word):
        """Yields the nanoseconds between edges; returns the word received."""
        spi, wiring = self._spi, self._wiring
        # Emulator fault: clk_peri is always 125 MHz, though MicroPython runs it at 48.
        from_usb = self._mcu.clocks.peri_ctrl >> 5 & 7 == _PERIPHERAL_CLOCK_FROM_USB
        self._mcu.clk_peri = 48_000_000 if from_usb else self._mcu.clk_sys
        half = 0.5e9 / spi.clock_frequency
        late, rest = spi._control0 & _PHASE, int(bool(spi._control0 & _POLARITY))
        sources = [wiring.inputs[n] for n in self._connected(_SPI_RX) if n in wiring.inputs]
        received = 0
        if not any(wiring.watchers[number] for number in self._connected(_SPI_CLOCK)):
            yield half * 2 * spi.data_bits
        else:
            for bit in reversed(range(spi.data_bits)):
                self._drive(_SPI_CLOCK, rest ^ 1 if late else rest)
                self._drive(_SPI_TX, word >> bit & 1)
                yield half
                now = round(self._mcu.clock.nanos)
                received = received << 1 | any(source(now) for source in sources)
                self._drive(_SPI_CLOCK, rest if late else rest ^ 1)
                yield half
            self._drive(_SPI_CLOCK, rest)
        if not late:
            yield half * 3  # in these modes the PL022 pauses between words
        if spi.tx_fifo.empty:
            self._drive(_SPI_TX, 0)  # as the datasheet says of an idle PL022
        return received
