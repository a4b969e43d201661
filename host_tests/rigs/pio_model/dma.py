"""A DMA channel that moves 32-bit words."""

DMA_BASE, _CHANNEL_SIZE, _READ_AND_TRIGGER = 0x5000_0000, 0x40, 0x3C
_PIO_BASE, _PIO_SIZE, _TX_FIFO = 0x5020_0000, 0x10_0000, 0x10
UNPACED = 0x3F
_TRANSFER_CYCLES = 5


def fifo_address(block, machine):
    return _PIO_BASE + block * _PIO_SIZE + _TX_FIFO + 4 * machine


class Channel:
    claimed = False
    starved = False  # the test keeps it off the bus
    on_done = None

    def __init__(self, chip, index):
        self.chip, self.index = chip, index
        self.read = self.write = self.count = self.left = 0
        self.control = self.default_control() | {"enable": False}

    def default_control(self):
        on = dict.fromkeys(("enable", "inc_read", "inc_write"), True)
        off = dict.fromkeys(("bswap", "high_pri"), False)
        return on | off | {"treq_sel": UNPACED, "chain_to": self.index}

    def trigger(self):
        if self.control["enable"] and not self.left:
            self.left = self.count
            self.wake()

    def abort(self):
        self.left = 0

    def starve(self, starved):
        self.starved = starved
        self.wake()

    def wake(self):
        if self.left:
            self.chip.due.setdefault(self, self.chip.cycle + _TRANSFER_CYCLES)

    def step(self):
        chip, control = self.chip, self.control
        if self.starved or not (self.left and control["enable"]):
            return
        assert not control["inc_write"], "only writes to one register are modelled"
        if control["treq_sel"] == UNPACED:
            index, register = divmod(self.write - DMA_BASE, _CHANNEL_SIZE)
            assert register == _READ_AND_TRIGGER
            chip.channels[index].read = self._fetch()
            chip.channels[index].trigger()
        else:
            block, index = divmod(control["treq_sel"], 8)
            assert self.write == fifo_address(block, index), "paced by one FIFO, writing another"
            machine = chip.blocks[block].machines[index]
            machine.feeder = self
            if len(machine.fifo) == 8:
                return
            machine.push(self._fetch())
        self.left -= 1
        if self.left:
            self.wake()
        elif control["chain_to"] != self.index:
            chip.channels[control["chain_to"]].trigger()
        elif self.on_done:
            self.on_done()

    def _fetch(self):
        word = self.chip.read_word(self.read, "big" if self.control["bswap"] else "little")
        self.read += 4 * self.control["inc_read"]
        return word
