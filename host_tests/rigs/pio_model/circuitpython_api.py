"""`microcontroller`, `digitalio` and `rp2pio`, as in CircuitPython 9.2; see `chip.new_rp2pio`."""

import errno
from array import array
from types import SimpleNamespace

from .dma import fifo_address

_INTERRUPT_CYCLES = 400  # from the end of a buffer until the firmware has started the next


class Pin:
    def __init__(self, gpio):
        self.gpio = gpio
        self.users = []


class _Processor:
    def __init__(self, chip):
        self._chip = chip

    @property
    def frequency(self):
        return self._chip.hz


def modules(chip):
    pins = [Pin(gpio) for gpio in range(chip.gpios)]
    shared = {"chip": chip, "pins": pins, "running": []}
    return {
        "microcontroller": SimpleNamespace(
            Pin=Pin,
            pin=SimpleNamespace(**{f"GPIO{pin.gpio}": pin for pin in pins}),
            cpu=_Processor(chip),
            delay_us=chip.sleep_us,
        ),
        "digitalio": SimpleNamespace(DigitalInOut=type("DigitalInOut", (_DigitalInOut,), shared)),
        "busio": SimpleNamespace(SPI=_check_spi_pins),
        "rp2pio": SimpleNamespace(StateMachine=type("StateMachine", (_StateMachine,), shared)),
    }


def _check_spi_pins(*pins):
    for pin in pins:
        if not isinstance(pin, Pin):
            raise TypeError("must be of type Pin")
        if pin.users:
            raise ValueError(f"GP{pin.gpio} in use")
    raise AssertionError("hardware SPI is not modelled")


class _DigitalInOut:
    _is_output = False

    def __init__(self, pin):
        if pin.users:
            raise ValueError(f"GP{pin.gpio} in use")
        self._pin = pin
        pin.users.append(self)

    def switch_to_input(self):
        self._is_output = False
        self.chip.connect(self._pin.gpio, None)

    def switch_to_output(self, value=False):
        self._is_output = True
        self.value = value

    @property
    def value(self):
        self.chip.call()
        return bool(self.chip.read_pin(self._pin.gpio))

    @value.setter
    def value(self, value):
        assert self._is_output, "written as an input, or after deinit()"
        self.chip.call()
        self.chip.connect(self._pin.gpio, int(value))

    def deinit(self):
        if self in self._pin.users:
            self.chip.call()
            self.switch_to_input()
            self._pin.users.remove(self)


class _StateMachine:
    _channel = None

    def __init__(
        self,
        program,
        frequency,
        *,
        init=(),
        first_out_pin=None,
        out_pin_count=1,
        initial_out_pin_state=0,
        initial_out_pin_direction=-1,
        first_set_pin=None,
        first_sideset_pin=None,
        initial_sideset_pin_state=0,
        sideset_enable=False,
        exclusive_pin_use=True,
        auto_pull=False,
        out_shift_right=True,
        in_shift_right=True,
    ):
        self.chip.call()
        if first_out_pin is None:  # it only holds a place
            self._program, self._levels = program, {}
            self._machine, self._offset = self._place()
            self._machine.block.load(program, self._offset)
            self._machine.enabled = True
            self.running.append(self)
            return
        assert not out_shift_right and not in_shift_right
        outs = self.pins[first_out_pin.gpio : first_out_pin.gpio + out_pin_count]
        self._levels = {pin: initial_out_pin_state >> bit & 1 for bit, pin in enumerate(outs)}
        inputs = {pin for bit, pin in enumerate(outs) if not initial_out_pin_direction >> bit & 1}
        inputs -= {first_set_pin, first_sideset_pin}
        self._levels |= {first_set_pin: 0} if first_set_pin else {}
        self._levels[first_sideset_pin] = initial_sideset_pin_state
        for pin in self._levels:
            if pin.users and (exclusive_pin_use or isinstance(pin.users[0], _DigitalInOut)):
                raise ValueError(f"GP{pin.gpio} in use")
        self._program = program
        self._machine, self._offset = self._place()
        block = self._machine.block
        if any(user._machine.block is not block for pin in self._levels for user in pin.users):
            raise RuntimeError("All state machines in use")
        block.load(program, self._offset)
        self.running.append(self)
        for pin, level in self._levels.items():
            pin.users.append(self)
            if self.chip.new_rp2pio and len(pin.users) > 1:
                continue  # only a pin's first user sets its level and direction
            block.put(pin.gpio, 1, level)
            self.chip.connect(pin.gpio, None if pin in inputs else block)
        divider = self.chip.hz * 256 // frequency
        divider += self.chip.hz * 256 % divider > 0
        if not 256 <= divider <= 65536 * 256:
            raise ValueError("frequency out of range")
        self._machine.configure(
            self._offset,
            len(program),
            divider,
            autopull=auto_pull,
            optional=sideset_enable,
            side=first_sideset_pin.gpio,
            out=first_out_pin.gpio,
            out_count=out_pin_count,
            set_=first_set_pin and first_set_pin.gpio,
        )
        for word in init:
            self._machine.force(word)
        self._machine.enable(True)
        self._pending, self._writing = 0, True  # so `writing` is true before the first write

    def _place(self):
        """Beside a machine that has the same program, or else where there is room."""
        self._words = list(self._program)
        places = [(other._machine.block, other._offset) for other in self._sharers()]
        if self.chip.new_rp2pio:
            owners = [user._machine.block for pin in self._levels for user in pin.users]
            places += [(block, block.room_for(self._program)) for block in owners]
        places += [(block, block.room_for(self._program)) for block in self.chip.blocks[::-1]]
        for block, offset in places:
            for machine in block.machines:
                if offset is not None and not (machine.enabled or machine.claimed):
                    return machine, offset
        raise RuntimeError("All state machines in use")

    def _sharers(self):
        if self.chip.new_rp2pio:
            return [other for other in self.running if other._words == self._words]
        return [other for other in self.running if other._program is self._program]

    @property
    def writing(self):
        self._call()
        return self._writing

    @property
    def pending(self):
        self._call()
        return self._pending

    def background_write(self, once=None, *, loop=None, swap=False):
        self._call()
        assert (once is None) != (loop is None) and memoryview(once or loop).itemsize == 4
        if self._channel is None:
            self._claim_channel(swap)
            self._queue, self._loop = once, loop
            self.step()
            self._pending = 1  # a first buffer counts until it ends, a later one until it starts
            return
        if swap != self._channel.control["bswap"]:
            raise ValueError("Mismatched swap flag")
        while self.pending:
            pass
        self._queue, self._loop, self._pending = once, loop, 1
        if not self._writing:
            self.step()

    def write(self, buffer, *, swap=False):
        """It waits for the last bit. The firmware first copies a buffer out of PSRAM."""
        self.background_write(array("I", buffer), swap=swap)
        while self.writing or self._machine.fifo or self._machine in self.chip.due:
            pass
        self.stop_background_write()

    def step(self):
        """The interrupt at the end of a buffer."""
        buffer, self._queue, self._pending = self._queue or self._loop, None, 0
        self._writing = buffer is not None
        if self._writing:
            self._channel.read, self._channel.count = self.chip.address_of(buffer), len(buffer)
            self._channel.trigger()

    def stop_background_write(self):
        self._call()
        if self._channel:
            self._channel.abort()
            self._channel.claimed = False
        self.chip.due.pop(self, None)
        self._channel, self._pending = None, 0

    def deinit(self):
        if self not in self.running:
            return
        self._machine.enable(False)
        self.stop_background_write()
        self.running.remove(self)
        place = self._machine.block, self._offset
        if place not in [(other._machine.block, other._offset) for other in self._sharers()]:
            self._machine.block.unload(self._offset, len(self._program))
        for pin in sorted(self._levels, key=self.pins.index):
            pin.users.remove(self)
            if not pin.users:
                self.chip.connect(pin.gpio, None)

    def _claim_channel(self, swap):
        self._channel = channel = self.chip.claim_channel()
        if channel is None:
            raise OSError(errno.EIO)
        block = self._machine.block
        index = block.machines.index(self._machine)
        channel.write = fifo_address(block.index, index)
        pacing = {"inc_write": False, "bswap": swap, "treq_sel": 8 * block.index + index}
        channel.control = channel.default_control() | pacing
        channel.on_done = self._interrupt

    def _interrupt(self):
        self.chip.due[self] = self.chip.cycle + _INTERRUPT_CYCLES

    def _call(self):
        if self not in self.running:
            raise ValueError("Object has been deinitialized")
        self.chip.call()
