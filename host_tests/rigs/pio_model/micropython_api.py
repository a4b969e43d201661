"""`machine`, `rp2` and `uctypes`, as MicroPython 1.28 has them."""

import errno
from array import array
from types import FunctionType, SimpleNamespace

_OFFSETS = 1  # a program is [words, its offset in three blocks, two settings, three pin states]


def modules(chip):
    def freq():
        return chip.hz

    return {
        "machine": SimpleNamespace(
            Pin=_pin_class(chip), freq=freq, mem32=_Registers(chip), mem16=_PinSettings(chip)
        ),
        "uctypes": SimpleNamespace(addressof=chip.address_of),
        "rp2": SimpleNamespace(
            PIO=type("PIO", (_PIO,), {"chip": chip}),
            StateMachine=type("StateMachine", (_StateMachine,), {"chip": chip}),
            DMA=type("DMA", (_DMA,), {"chip": chip}),
            asm_pio=_asm_pio,
        ),
    }


class _Registers:
    """Only the alias that flips bits of a state machine's count of out pins."""

    def __init__(self, chip):
        self._chip = chip

    def __setitem__(self, address, value):
        block, offset = divmod(address - 0x5020_0000, 0x10_0000)
        index, rest = divmod(offset - 0x10DC, 0x18)
        assert 0 <= index < 4 and not rest and not value & ~(63 << 20)
        self._chip.blocks[block].machines[index].out_count ^= value >> 20


class _PinSettings:
    """Only the low half of a state machine's PINCTRL, which has its first pins."""

    def __init__(self, chip):
        self._chip = chip

    def __getitem__(self, address):
        block, offset = divmod(address - 0x5020_0000, 0x10_0000)
        index, rest = divmod(offset - 0xDC, 0x18)
        assert 0 <= index < 4 and not rest
        machine = self._chip.blocks[block].machines[index]
        return machine.out | (machine.set_ or 0) << 5 | machine.side << 10


def _pin_class(chip):
    pins = {}

    class Pin:
        IN, OUT = 0, 1
        _mode, _level = IN, 0
        board = SimpleNamespace(**{"WL_GPIO0": None} if chip.has_radio else {})

        def __new__(cls, gpio):
            if not 0 <= gpio < chip.gpios:
                raise ValueError("invalid pin")
            pin = pins.setdefault(gpio, super().__new__(cls))
            pin.gpio = gpio
            return pin

        def init(self, mode, *, value=None):
            chip.call()
            self._mode = mode
            self._level = self._level if value is None else int(value)
            chip.connect(self.gpio, self._level if mode == self.OUT else None)

        def value(self, level=None):
            chip.call()
            if level is None:
                return chip.read_pin(self.gpio)
            self._level = int(level)
            if self._mode == self.OUT:  # with no effect on a pin that PIO has
                chip.connect(self.gpio, self._level)

        def give_to(self, block, state):
            block.put(self.gpio, 1, state & 1)
            self._mode = block
            chip.connect(self.gpio, block)

        def __repr__(self):
            block = getattr(chip.source_of(self.gpio), "index", None)
            return (
                f"Pin(GPIO{self.gpio}, mode={'OUT' if block is None else f'ALT, alt=PIO{block}'})"
            )

    return Pin


def _asm_pio(*, sideset_init, autopull, fifo_join):
    assert fifo_join == _PIO.JOIN_TX

    def assemble(function):
        words, sides = array("H"), []

        def word(instruction):
            words.append(instruction)
            return SimpleNamespace(side=sides.append)

        # The real one also hides the function's globals.
        FunctionType(function.__code__, {"word": word}, closure=function.__closure__)()
        assert not any(sides)
        return [words, -1, -1, -1, len(sides) != len(words), autopull, None, None, sideset_init]

    return assemble


class _PIO:
    OUT_LOW, OUT_HIGH, JOIN_TX = 2, 3, 1

    def __init__(self, index):
        if not 0 <= index < len(self.chip.blocks):
            raise ValueError("invalid PIO")
        self._block = self.chip.blocks[index]

    def add_program(self, program):
        offset = self._block.room_for(program[0])
        if offset is None:
            raise OSError(errno.ENOMEM)
        self._block.load(program[0], offset)
        program[_OFFSETS + self._block.index] = offset

    def remove_program(self, program):
        if program[_OFFSETS + self._block.index] < 0:
            raise ValueError("prog not in instruction memory")
        self._block.unload(program[_OFFSETS + self._block.index], len(program[0]))
        program[_OFFSETS + self._block.index] = -1


class _StateMachine:
    def __init__(self, number, program=None, **settings):
        self.chip.call()
        if not 0 <= number < 4 * len(self.chip.blocks):
            raise ValueError("invalid StateMachine")
        self._machine = self.chip.blocks[number // 4].machines[number % 4]
        if self._machine.claimed:
            raise ValueError("StateMachine claimed by external resource")
        self._machine.asked_for = True
        if program:
            self._init(program, **settings)

    def _init(self, program, *, freq, sideset_base, out_base, set_base):
        block = self._machine.block
        words, *offsets, optional, autopull, out_init, set_init, sideset_init = program
        assert offsets[block.index] >= 0, "the firmware would load a second copy"
        divider = self.chip.hz * 256 // freq
        if not 256 <= divider <= 65536 * 256:
            raise ValueError("freq out of range")
        self._machine.configure(
            offsets[block.index],
            len(words),
            divider,
            autopull=autopull,
            optional=optional,
            side=sideset_base.gpio,
            out=out_base.gpio,
            out_count=1,
            set_=set_base and set_base.gpio,
        )
        out_base.give_to(block, out_init)
        if set_base:
            set_base.give_to(block, set_init)
        sideset_base.give_to(block, sideset_init)

    def exec(self, word):
        self.chip.call()
        self._machine.force(word)

    def active(self, value=None):
        self.chip.call()
        if value is not None:
            self._machine.enable(bool(value))
        return self._machine.enabled


def _register(name):
    def get(self):
        self.chip.call()
        return getattr(self._open(), name)

    def put(self, value):
        self.chip.call()
        setattr(self._open(), name, value)

    return property(get, put)


class _DMA:
    read, count, ctrl = _register("read"), _register("count"), _register("control")

    def __init__(self):
        self._channel = self.chip.claim_channel()
        if self._channel is None:
            raise OSError(errno.EBUSY)
        self.channel = self._channel.index

    def pack_ctrl(self, **fields):
        default = self._open().default_control()
        assert fields.keys() <= default.keys()
        return default | fields

    def config(self, *, read=None, write=None, count=None, ctrl=None, trigger=False):
        self.chip.call()
        channel = self._open()
        assert not channel.left, "a running channel was set up again"
        read = None if read is None else self.chip.address_of(read)
        for name, value in ("read", read), ("write", write), ("count", count), ("control", ctrl):
            if value is not None:
                setattr(channel, name, value)
        if trigger:
            channel.trigger()

    def active(self, value=None):
        self.chip.call()
        if value is not None:
            assert not value
            self._open().abort()
        return self._open().left > 0

    def close(self):
        """As before 1.27: it does not stop the channel."""
        self._open().claimed = False
        self._channel = None

    def _open(self):
        if self._channel is None:
            raise ValueError("channel closed")
        return self._channel
