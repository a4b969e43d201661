"""An I2S transmitter with its DMA. A setting that is not modelled fails the test.

Known quirks, all kept:
- In LCD mode a word's high half leaves first, so 16-bit samples are swapped in pairs.
- They leave on DATA_OUT8 to 23, at half the bit clock. Neither divider may be under 2.
- DMA takes only whole, aligned words of internal RAM, and the link register only 20 address bits.
- It runs ahead of the pins by the FIFO's length, and reads a descriptor's link before its data.
- A block that is stopped or starved holds its last sample. One with no clock reads as zeros.
"""

import struct
from collections import deque
from math import inf

from .registers import Registers

BASES = 0x3FF4_F000, 0x3FF6_D000
DMA_RAM = range(0x3FFA_E000, 0x4000_0000)
SIGNALS = (23, 25, 140), (24, 26, 166)  # each block's BCK, WS and DATA_OUT0
_PLL_NS = 1e9 / 160e6
_FIFO_WORDS = 64
_END_OF_FRAME, _OWNED_BY_DMA = 1 << 30, 1 << 31
_LCD_MODE = {
    "TX_BITS_MOD": 16,
    "TX_FIFO_MOD": 1,
    "TX_FIFO_MOD_FORCE_EN": 1,
    "TX_CHAN_MOD": 1,
    "TX_PCM_BYPASS": 1,
    **dict.fromkeys(("TX_SLAVE_MOD", "TX_RIGHT_FIRST", "TX_MSB_SHIFT", "TX_SHORT_SYNC"), 0),
    **dict.fromkeys(("TX_MONO", "TX_STOP_EN", "CAMERA_EN", "LCD_TX_WRX2_EN", "LCD_TX_SDX2_EN"), 0),
    **dict.fromkeys(("CLKA_ENA", "TIMING", "OUT_AUTO_WRBACK", "OUT_EOF_MODE"), 0),
}


class Block:
    """`read_memory(address, count)` is DMA's way to RAM."""

    due_ns = inf
    clocked = False
    starved = False  # the test keeps DMA off the bus
    descriptors_ahead = 1  # how many DMA fetches early; Espressif does not say
    on_interrupt = on_stop = None

    def __init__(self, index, pads, read_memory):
        self.base, self._pads, self._read_memory = BASES[index], pads, read_memory
        self._bck, self._ws, first = SIGNALS[index]
        self._data = range(first + 8, first + 24)
        self._sample = self.words_read = 0
        self.reset()
        pads.add(self)

    def reset(self):
        self._stop()
        self.registers = Registers()
        self._fifo, self._leaving = deque(), deque()
        self._descriptors, self._link, self._fetching = deque(), 0, False
        self._put_out(0)

    def set_clock(self, running):
        self.clocked = running
        if not running:
            self._stop()

    def read(self, address):
        return self.registers.words.get(address - self.base, 0) * self.clocked

    def write(self, address, value):
        if not self.clocked:
            return
        registers = self.registers
        registers.words[address - self.base] = value
        if registers["OUT_RST"]:
            self._descriptors.clear()
            self._link = 0
        if registers["TX_FIFO_RESET"]:
            self._fifo.clear()
        if registers["TX_RESET"]:
            self._leaving.clear()
        if registers["OUTLINK_STOP"]:
            self._fetching = False
        elif registers["OUTLINK_START"]:
            self._link, self._fetching = 0x3FF0_0000 | registers["OUTLINK_ADDR"], True
        registers["OUTLINK_STOP"] = registers["OUTLINK_START"] = 0
        if not (registers["TX_START"] and self._fetching):
            self._stop()
        elif self.due_ns == inf:
            self._start()

    def step(self):
        if not self._leaving:
            self._refill()
            # Down to the level at which the FIFO asks for more.
            count = len(self._fifo) - self.registers["TX_DATA_NUM"]
            for _ in range(count if count > 0 else len(self._fifo)):
                word = self._fifo.popleft()
                self._leaving += word >> 16, word & 0xFFFF
            self._watched = self._pads.is_watched(self._data)
        leaving, samples = self._leaving, 1
        if not leaving:
            samples = 2 * _FIFO_WORDS
        elif not self.registers["LCD_EN"]:
            self._pads.put_out(self._bck, self.words_read >> 5 & 1)  # sound is only noise here
            self._pads.put_out(self._ws, self.words_read >> 6 & 1)
            samples = len(leaving)
            leaving.clear()
        elif self._watched:
            self._put_out(leaving.popleft())
            while leaving and leaving[0] == self._sample:
                leaving.popleft()
                samples += 1
        else:
            self._put_out(leaving[-1])
            samples = len(leaving)
            leaving.clear()
        self.due_ns += samples * self.sample_ns

    def _start(self):
        registers = self.registers
        whole, bck = registers["CLKM_DIV_NUM"], registers["TX_BCK_DIV_NUM"]
        assert whole >= 2 and bck >= 2, "a divider is under 2"
        fraction = registers["CLKM_DIV_B"] and registers["CLKM_DIV_B"] / registers["CLKM_DIV_A"]
        bck_ns = _PLL_NS * (whole + fraction) * bck
        if registers["LCD_EN"]:
            assert {name: registers[name] for name in _LCD_MODE} == _LCD_MODE
        self.sample_ns = bck_ns * (2 if registers["LCD_EN"] else 16)
        self.due_ns = self._pads._now_ns + self.sample_ns

    def _stop(self):
        if self.due_ns != inf and self.on_stop:
            self.on_stop()
        self.due_ns = inf

    def _refill(self):
        fifo, descriptors = self._fifo, self._descriptors
        while self.registers["DSCR_EN"] and not self.starved and len(fifo) < _FIFO_WORDS:
            while len(descriptors) <= self.descriptors_ahead:
                descriptors.append(self._next_descriptor())
            address, flags, at, end = descriptor = descriptors[0]
            words = min(_FIFO_WORDS - len(fifo), (end - at) // 4)
            fifo += self._words(at, words)
            self.words_read += words
            descriptor[2] += 4 * words
            if descriptor[2] == end:
                descriptors.popleft()
                if flags & _END_OF_FRAME:
                    self.registers["OUT_EOF_DES_ADDR"] = address
                    if self.registers["OUT_EOF_INT_ENA"] and self.on_interrupt:
                        self.on_interrupt(address)

    def _next_descriptor(self):
        address = self._link
        flags, buffer, self._link = self._words(address, 3)
        size, length = flags & 0xFFF, flags >> 12 & 0xFFF
        assert 0 < length <= size and not (size | length) & 3, "a descriptor's length is bad"
        assert flags & _OWNED_BY_DMA or not self.registers["CHECK_OWNER"]
        return [address, flags, buffer, buffer + length]

    def _words(self, address, count):
        in_reach = address in DMA_RAM and address + 4 * count - 1 in DMA_RAM
        assert in_reach and not address & 3, f"DMA cannot read {address:#x}"
        return struct.unpack(f"<{count}I", self._read_memory(address, 4 * count))

    def _put_out(self, sample):
        changed, self._sample = sample ^ self._sample, sample
        while changed:
            bit = changed.bit_length() - 1
            changed ^= 1 << bit
            self._pads.put_out(self._data[bit], sample >> bit & 1)
