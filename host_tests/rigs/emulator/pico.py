"""A Raspberry Pi Pico on rp2040py.

Where that differs from the RP2040's datasheet in a way that the drivers would feel, the module for
that block mends it and says so. Left as they are: the system clock is always 125 MHz, flash has no
cache misses, DMA takes no bus time, PIO's autopull refills only at the next OUT, and PIO cannot
WAIT on a pin.
"""

import os

from rp2040py.memory_map import RAM_START_ADDRESS

from .board import CHUNK, Board
from .chip import Chip
from .flash import FILES_START, FLASH_SIZE, writable_circuitpy_drive


class Pico(Board):
    """With `mend_pio=False`, PIO runs as rp2040py ships it."""

    description = "Pico at 125 MHz"
    system_hz = 125_000_000

    def __init__(self, target, filesystem=None, *, mend_pio=True):
        super().__init__(target, Chip(target.path, mend_pio))
        if filesystem is None and self.firmware == "circuitpython":
            filesystem = writable_circuitpy_drive()
        if filesystem:
            start = FILES_START[self.firmware]
            self.chip.mcu.flash[start : start + len(filesystem)] = filesystem
        if not self.chip.power_up(10e9):
            raise TimeoutError(f"{target.path} did not start; is it {self.firmware} for the Pico?")
        self.enter_raw_repl()

    def filesystem(self):
        """An image to boot another Pico with."""
        return bytes(self.chip.mcu.flash[FILES_START[self.firmware] : FLASH_SIZE])

    def _make_buffer(self):
        marker = os.urandom(16)  # CircuitPython has no way to tell an address
        self.run(f"""
            _buffer = bytearray({CHUNK})
            for _name, _file in enumerate({list(marker)}):
                _buffer[_name] = _file
        """)
        return RAM_START_ADDRESS + bytes(self.chip.mcu.sram).index(marker)

    def _pass_time(self, nanoseconds):
        if self.firmware == "circuitpython" and not self._busy:
            self.chip.doze(nanoseconds)  # its prompt spins, which is slow to emulate
        else:
            self.chip.run_for(nanoseconds)
