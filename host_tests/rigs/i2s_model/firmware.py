"""`machine`, `esp32` and `uctypes` over the model, as MicroPython 1.26 and ESP-IDF 5.4 have them.

Python takes no time, but each call into the firmware does, and DMA runs on meanwhile.
"""

import errno
import random
import struct
from bisect import bisect
from types import SimpleNamespace

from rigs.emulator.esp32_pads import LAYOUTS, Esp32Pads

from .block import DMA_RAM, SIGNALS, Block

_GPIO = LAYOUTS["esp32"].gpio
_OUT_SELECT, _PLAIN_OUTPUT = _GPIO + 0x530, 256
_CALL_NS = 4000
_NOT_IN_USE = 0xFF  # as samples, lit and latching


class Heap:
    """The RAM that DMA reaches. Pieces lie in no order, and none touches the next."""

    def __init__(self, free_bytes):
        self.ram = bytearray([_NOT_IN_USE]) * len(DMA_RAM)
        self.pieces = {}  # address: size
        self._starts, self._size, self._seeded = [], free_bytes, random.Random(free_bytes)

    @property
    def free_bytes(self):
        return self._size - sum(self.pieces.values())

    def calloc(self, size):
        if size > self.free_bytes:
            raise OSError(errno.ENOMEM, "ESP_ERR_NO_MEM")
        slots = set(range(DMA_RAM.start + 4, DMA_RAM.stop - 2048, 2076)) - set(self.pieces)
        address = self._seeded.choice(sorted(slots)) if size > 12 else self._small_slot()
        self.pieces[address] = size
        self._starts = sorted(self.pieces)
        self.write(address, bytes(size))
        return address

    def free(self, address):
        self.write(address, bytes([_NOT_IN_USE]) * self.pieces[address])
        del self.pieces[address]
        self._starts.remove(address)

    def read(self, address, count):
        return self.ram[self._span(address, count)]

    def write(self, address, data):
        self.ram[self._span(address, len(data))] = data

    def is_intact(self):
        """Whether all that lies outside the pieces is as it was."""
        rest = bytearray(self.ram)
        for address, size in self.pieces.items():
            rest[self._span(address, size)] = bytes([_NOT_IN_USE]) * size
        return rest.count(_NOT_IN_USE) == len(rest)

    def _small_slot(self):
        slots = range(DMA_RAM.start + 2060, DMA_RAM.stop - 12, 2076)
        return next(address for address in slots if address not in self.pieces)

    def _span(self, address, count):
        start = self._starts[bisect(self._starts, address) - 1] if self._starts else 0
        assert start <= address <= start + self.pieces.get(start, 0) - count, "not allocated"
        return slice(address - DMA_RAM.start, address - DMA_RAM.start + count)


class Chip:
    """Indexing it is `machine.mem32`."""

    def __init__(self, free_bytes):
        self.now_ns = 0
        self.heap, self.wiring = Heap(free_bytes), Esp32Pads(LAYOUTS["esp32"])
        self.blocks = [Block(index, self.wiring, self.heap.read) for index in range(2)]
        self.transmitters = {}
        self.on_call = None

    def run(self, ns):
        self.now_ns += round(ns)
        self.wiring.follow([], self.now_ns)

    def call(self):
        self.run(_CALL_NS)
        if self.on_call:
            self.on_call()

    def ticks_us(self):
        self.call()
        return self.now_ns // 1000

    def write_gpio(self, address, value):
        self.wiring.follow([(self.now_ns, address, value)], self.now_ns)

    def __getitem__(self, address):
        self.call()
        if address in DMA_RAM:
            return struct.unpack("<i", self.heap.read(address, 4))[0]
        return self._block_at(address).read(address)

    def __setitem__(self, address, value):
        self.call()
        if address in DMA_RAM:
            self.heap.write(address, struct.pack("<I", value))
        elif address >> 12 == _GPIO >> 12:
            self.write_gpio(address, value)
        else:
            self._block_at(address).write(address, value)

    def _block_at(self, address):
        (block,) = [block for block in self.blocks if block.base == address & ~0xFFF]
        return block


def modules(chip):
    def idf_heap_info(_capabilities):
        free = chip.heap.free_bytes
        return [(len(DMA_RAM), free, free, 0)]

    def bytearray_at(address, size):
        return memoryview(chip.heap.ram)[address - DMA_RAM.start :][:size]

    pin, i2s = (
        type("Pin", (_Pin,), {"chip": chip, "made": {}}),
        type("I2S", (_I2S,), {"chip": chip}),
    )
    return {
        "machine": SimpleNamespace(Pin=pin, I2S=i2s, mem32=chip),
        "esp32": SimpleNamespace(idf_heap_info=idf_heap_info),
        "uctypes": SimpleNamespace(bytearray_at=bytearray_at),
    }


class _Pin:
    IN, OUT = 1, 3

    def __new__(cls, gpio):
        if not 0 <= gpio < 40:
            raise ValueError("invalid pin")
        pin = cls.made.setdefault(gpio, super().__new__(cls))
        pin.gpio = gpio
        return pin

    def init(self, mode, *, value=None):
        self.chip.call()
        if value is not None:
            self._set_bit(0x04, value)
        if mode == self.OUT:
            self.route(_PLAIN_OUTPUT)
        else:
            self._set_bit(0x20, 0)

    def value(self, level=None):
        self.chip.call()
        if level is None:
            return self.chip.wiring.inputs[self.gpio](self.chip.now_ns)
        self._set_bit(0x04, level)

    def route(self, signal):
        if self.gpio >= 34:
            raise ValueError("pin can only be input")
        self.chip.write_gpio(_OUT_SELECT + 4 * self.gpio, signal)
        self._set_bit(0x20, 1)

    def _set_bit(self, register, level):
        address = _GPIO + register + 12 * (self.gpio >> 5) + (4 if level else 8)
        self.chip.write_gpio(address, 1 << (self.gpio & 31))

    def __repr__(self):
        return f"Pin({self.gpio})"


class _I2S:
    """There is one object for each block; to make it again ends what it was doing."""

    TX, STEREO = 2, 1
    frames = 256  # in a buffer
    after_linking = None  # the test's way to be another firmware

    def __new__(cls, index, **_):
        if index in cls.chip.transmitters:
            cls.chip.transmitters[index].deinit()
        return cls.chip.transmitters.setdefault(index, super().__new__(cls))

    def __init__(self, index, *, sck, ws, sd, mode, bits, format, rate, ibuf):
        assert (mode, format) == (self.TX, self.STEREO)
        self._block = block = self.chip.blocks[index]
        self._pieces, self._size = [], self.frames * bits // 4
        block.set_clock(True)
        block.reset()
        self._allocate(max(2, ibuf // self._size))
        bck, word_select, first = SIGNALS[index]
        for pin, signal in (sd, first + 23), (ws, word_select), (sck, bck):
            pin.route(signal)
        block.on_interrupt = self._clear_buffer
        self._set(TX_BITS_MOD=bits, TX_FIFO_MOD=bits // 32 * 2, TX_FIFO_MOD_FORCE_EN=1)
        self._set(TX_MSB_SHIFT=1, CLK_EN=1, CLKM_DIV_NUM=160_000_000 // (256 * rate))
        self._set(TX_BCK_DIV_NUM=128 // bits, OUT_EOF_INT_ENA=1)
        self._set(OUTLINK_ADDR=self._pieces[0] & 0xFFFFF, OUTLINK_START=1, TX_START=1)

    def deinit(self):
        self._set(TX_START=0, OUTLINK_STOP=1, OUT_EOF_INT_ENA=0, DSCR_EN=0)
        while self._pieces:
            self.chip.heap.free(self._pieces.pop())
        self._block.set_clock(False)

    def _allocate(self, count):
        heap, size, pieces = self.chip.heap, self._size, self._pieces
        for _ in range(count):
            pieces.append(heap.calloc(12))
            pieces.append(heap.calloc(size))
        descriptors = pieces[::2]
        for at, buffer, following in zip(descriptors, pieces[1::2], descriptors[1:] + pieces[:1]):
            heap.write(at, struct.pack("<3I", 3 << 30 | size << 12 | size, buffer, following))
        if self.after_linking:
            self.after_linking(descriptors)

    def _set(self, **fields):
        if self._block.clocked:
            for name, value in fields.items():
                self._block.registers[name] = value
            self._block.write(self._block.base, 0)  # which acts on them

    def _clear_buffer(self, descriptor):
        (buffer,) = struct.unpack("<I", self.chip.heap.read(descriptor + 4, 4))
        self.chip.heap.write(buffer, bytes(self._size))
