"""The system clock, the RAM and the pins that PIO and DMA share."""

from bisect import bisect

from .dma import Channel
from .pio import Block

_RAM = 0x2000_0000
_CALL_CYCLES = 300
_MOST_CALLS = 1_000_000


class Chip:
    has_radio = False
    new_rp2pio = False  # CircuitPython after 10.3.0-alpha.4

    def __init__(self, bench, hz, rp2350):
        self.bench, self.hz = bench, hz
        self.cycle = self._base_cycle = self._base_ns = self._calls = 0
        self.due = {}  # whatever has a step() to take, and on which cycle
        self.blocks = [Block(self, index) for index in range(3 if rp2350 else 2)]
        self.channels = [Channel(self, index) for index in range(16 if rp2350 else 12)]
        self.gpios = 48 if rp2350 else 30
        self._sources = {}  # for each GPIO: a Block, a level, or None while it floats
        self._addresses, self._buffers = [_RAM], []

    @property
    def now_ns(self):
        return self._base_ns + (self.cycle - self._base_cycle) * 1e9 / self.hz

    def set_hz(self, hz):
        self._base_ns, self._base_cycle, self.hz = self.now_ns, self.cycle, hz

    def run(self, cycles):
        end, due = self.cycle + cycles, self.due
        while due:
            actor = min(due, key=due.get)
            if due[actor] > end:
                break
            self.cycle = due.pop(actor)
            actor.step()
        self.cycle = end
        self.bench.advance_to(self.now_ns)

    def sleep_us(self, us):
        self.run(-int(-us * self.hz // 1_000_000))

    def forget_calls(self):
        """For a long test, whose many short waits would add up to look like an endless one."""
        self._calls = 0

    def call(self):
        """The time that a call from Python into the firmware takes."""
        self._calls += 1
        assert self._calls < _MOST_CALLS, "the driver waits for ever"
        self.run(_CALL_CYCLES)

    def connect(self, gpio, source):
        self._sources[gpio] = source
        self.update_pin(gpio)

    def source_of(self, gpio):
        return self._sources.get(gpio)

    def update_pin(self, gpio):
        source = self._sources.get(gpio)
        level = source.levels[gpio] if isinstance(source, Block) else source
        self.bench.drive(gpio, level, self.now_ns)

    def read_pin(self, gpio):
        return self.bench._net(gpio).sample()  # which reports a read that comes too early

    def address_of(self, buffer):
        """Buffers lie end to end in 16-byte blocks, as they may on the real heap."""
        owner = buffer.obj if isinstance(buffer, memoryview) else buffer
        for address, view in zip(self._addresses, self._buffers):
            if view.obj is owner:
                return address
        view = memoryview(owner).cast("B")
        self._buffers.append(view)
        self._addresses.append(self._addresses[-1] + (len(view) + 15 & ~15))
        return self._addresses[-2]

    def read_word(self, address, order):
        index = bisect(self._addresses, address) - 1
        at = address - self._addresses[index]
        data = self._buffers[index][at : at + 4]
        assert len(data) == 4, "DMA read past the end of a buffer"
        return int.from_bytes(data, order)

    def claim_channel(self):
        for channel in self.channels:
            if not channel.claimed:
                channel.claimed = True
                return channel
        return None

    def in_use(self):
        """(state machines, words of program memory, DMA channels)."""
        return (
            sum(machine.enabled for block in self.blocks for machine in block.machines),
            sum(word is not None for block in self.blocks for word in block.memory),
            sum(channel.claimed or channel.left > 0 for channel in self.channels),
        )
