"""A PIO block and its four state machines."""

from collections import deque

WORD = 0xFFFF_FFFF
_JMP, _WAIT, _IN, _OUT, _PULL, _MOV, _IRQ, _SET = range(8)
_PINS, _X, _Y, _NULL, _ISR = 0, 1, 2, 3, 6


class Block:
    def __init__(self, chip, index):
        self.chip, self.index = chip, index
        self.memory = [None] * 32
        self.flags = [None] * 8  # for each IRQ flag that is set, the first cycle that sees it
        self.levels = {}
        self.machines = [StateMachine(self) for _ in range(4)]

    def room_for(self, program):
        """The highest offset where `program` fits, or None."""
        for offset in range(32 - len(program), -1, -1):
            if all(word is None for word in self.memory[offset : offset + len(program)]):
                return offset
        return None

    def load(self, program, offset):
        for at, word in enumerate(program):
            self.memory[offset + at] = word + offset if word >> 13 == _JMP else word

    def unload(self, offset, length):
        self.memory[offset : offset + length] = [None] * length

    def put(self, first, count, value):
        for bit in range(count):
            if self.levels.get(first + bit) != value >> bit & 1:
                self.levels[first + bit] = value >> bit & 1
                self.chip.update_pin(first + bit)


class StateMachine:
    """Shifts left, with thresholds of 32 and a joined TX FIFO; its side-set is one pin."""

    enabled = False
    claimed = False  # by something other than Python, such as the wireless driver
    asked_for = False  # MicroPython claims a machine for good as soon as Python names it
    feeder = None  # the DMA channel that waits for room in the FIFO

    def __init__(self, block):
        self.block, self.chip = block, block.chip

    def configure(self, offset, length, divider, *, autopull, optional, side, out, out_count, set_):
        """`divider` is in 256ths."""
        self.enable(False)
        self.pc = self.bottom = offset
        self.top = offset + length - 1
        self.divider, self.autopull, self.optional = divider, autopull, optional
        self.side, self.out, self.out_count, self.set_ = side, out, out_count, set_
        self.fifo = deque()
        self.x = self.y = self.osr = 0x5EED_BAD5  # a restart does not clear them
        self.isr, self.shifted = 0, 32

    def enable(self, enabled):
        self.enabled = enabled
        if enabled:
            self._tick = self.chip.cycle << 8
            self.wake()
        else:
            self.chip.due.pop(self, None)

    def wake(self):
        """End a stall at the divider's first tick after this cycle."""
        if self.enabled and self not in self.chip.due:
            behind = (self.chip.cycle + 1 << 8) - self._tick
            self._tick += max(0, -(-behind // self.divider)) * self.divider
            self.chip.due[self] = self._tick >> 8

    def push(self, word):
        assert len(self.fifo) < 8, "the TX FIFO overflowed"
        self.fifo.append(word)
        self.wake()

    def force(self, word):
        pc = self.pc
        assert word >> 13 != _JMP and self._execute(word), "a forced instruction jumped or stalled"
        self.pc = pc

    def step(self):
        word = self.block.memory[self.pc]
        assert word is not None, "a state machine runs in memory that was given back"
        ticks = self._execute(word)
        if ticks:
            self._tick += ticks * self.divider
            self.chip.due[self] = self._tick >> 8

    def _execute(self, word):
        """Returns the ticks that it takes, or 0 for a stall."""
        kind, target, operand = word >> 13, word >> 5 & 7, word & 31
        ticks = 1 + (word >> 8 & (7 if self.optional else 15))
        after = self.bottom if self.pc == self.top else self.pc + 1
        # A side-set acts at once, even if the instruction stalls.
        if not self.optional:
            self.block.put(self.side, 1, word >> 12)
        elif word & 0x1000:
            self.block.put(self.side, 1, word >> 11)

        if kind == _JMP:
            if target in (2, 4):
                name = "x" if target == 2 else "y"
                count = getattr(self, name)
                if operand == self.pc:  # a counted loop: all its turns at once
                    ticks, count = ticks * (count + 1), 0
                setattr(self, name, count - 1 & WORD)
                taken = count
            else:
                taken = {0: True, 1: not self.x, 3: not self.y}[target]
            after = operand if taken else after
        elif kind == _OUT:
            if self.autopull and self.shifted == 32:
                if self._pull():  # filling an empty OSR costs the OUT a cycle
                    self.wake()
                return 0
            count = operand or 32
            value, self.osr = self.osr >> 32 - count, self.osr << count & WORD
            self.shifted = min(32, self.shifted + count)
            self._write(target, value)
            if self.autopull and self.shifted == 32:
                self._pull()
        elif kind == _PULL:
            raise AssertionError("PULL is not modelled")
        elif kind == _WAIT:
            assert target == 6 and operand < 8, "only WAIT 1 IRQ is modelled"
            seen_from = self.block.flags[operand]
            if seen_from is None or seen_from > self.chip.cycle:
                if seen_from:
                    self.wake()
                return 0
            self.block.flags[operand] = None
        elif kind == _IRQ:
            assert target in (0, 2) and operand < 8, "only IRQ SET and CLEAR are modelled"
            self.block.flags[operand] = None if target else self.chip.cycle + 1
            for other in self.block.machines:
                if other is not self:
                    other.wake()
        elif kind == _IN:
            self.isr = (self.isr << operand | self._read(target) & (1 << operand) - 1) & WORD
        elif kind == _MOV:
            self._write(target, self._read(operand))
        elif target == _PINS:
            self.block.put(self.set_, 1, operand)
        else:
            self._write(target, operand)
        self.pc = after
        return ticks

    def _pull(self):
        if not self.fifo:
            return False
        self.osr, self.shifted = self.fifo.popleft(), 0
        if self.feeder:
            self.feeder.wake()
        return True

    def _read(self, source):
        return {_X: self.x, _Y: self.y, _NULL: 0, _ISR: self.isr}[source]

    def _write(self, target, value):
        if target == _PINS:
            self.block.put(self.out, self.out_count, value)
        elif target != _NULL:
            setattr(self, {_X: "x", _Y: "y", _ISR: "isr"}[target], value)
