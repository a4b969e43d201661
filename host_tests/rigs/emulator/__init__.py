"""An emulated Raspberry Pi Pico, running real firmware, with its pins on virtual chips.

    pico = boot("micropython")                 # the package is on its flash
    pico.wire(bench, [2, 3, 4, 5], inputs=[6])  # CLK, SDI, LE, /OE; SDO
    pico.run("from mbi_drivers import MBI5025, BitBang; ...")

It stands on rp2040py. Where that differs from the RP2040's datasheet in a way that the drivers
would feel, the module for that block mends it and says so. Left as they are: the system clock
is always 125 MHz, flash has no cache misses, DMA takes no bus time, PIO's autopull refills only
at the next OUT, and PIO cannot WAIT on a pin.
"""

from .firmware import CIRCUITPYTHON, MICROPYTHON, Unavailable, boot, library
from .pico import BoardError, Pico

__all__ = ["CIRCUITPYTHON", "MICROPYTHON", "BoardError", "Pico", "Unavailable", "boot", "library"]
