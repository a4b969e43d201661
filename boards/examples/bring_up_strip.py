"""Checks a newly wired strip of MBI6020 by eye: a strip cannot be read back. Set PIXELS below.

Each step changes the picture, so a packet that the chips drop shows as a step that is missing.
A name in [brackets] is an assumption from docs/assumptions.md that the step confirms or refutes.
"""

import sys
import time

import pins

from mbi_drivers import MBI6020, SPIBus

PIXELS = 8
LEVEL = 64  # of 255: bright enough to see, and easy on a USB supply
PRIMARIES = ((LEVEL, 0, 0), (0, LEVEL, 0), (0, 0, LEVEL))


def look(expected: str, otherwise: str) -> None:
    print("look: %s\n      if not: %s" % (expected, otherwise))


def show_primaries(strip: MBI6020) -> None:
    for color in PRIMARIES:
        strip.fill(color)
        time.sleep(1)


def software_spi() -> SPIBus:
    if sys.implementation.name == "micropython":
        from machine import Pin, SoftSPI

        return SPIBus(SoftSPI(sck=Pin(pins.CLK), mosi=Pin(pins.SDI), miso=Pin(pins.SDO)))
    from bitbangio import SPI

    return SPIBus(SPI(pins.CLK, MOSI=pins.SDI))


bus = pins.strip_bus()

with MBI6020(bus, PIXELS) as strip:
    look(
        "all red, all green, all blue",
        "another order: pass it as order=; dark: power, ground, R-EXT, or CKI and SDI crossed;"
        " stray colours: chips on 5 V need a level shifter",
    )
    show_primaries(strip)

    look(
        "one white pixel walks from the board to the far end",
        "PIXELS is wrong, or the link is broken behind the last pixel that lit",
    )
    for pixel in range(PIXELS):
        strip[:] = [(LEVEL,) * 3 if each == pixel else 0 for each in range(PIXELS)]
        time.sleep(min(0.25, 16 / PIXELS))

    look("all green [prefix-clock]", "red: these chips need a longer rest between packets")
    strip.fill(PRIMARIES[0])
    strip.fill(PRIMARIES[1])
    time.sleep(2)

    look("a quarter as bright, and no flicker [default-cf1]", "these chips read CF1 otherwise")
    strip.dot_correction.fill((63, 63, 63))
    time.sleep(2)
    strip.dot_correction.fill((255, 255, 255))

    look("red, green, blue again, with the parity check on", "these chips count parity otherwise")
    strip.configure(parity_check=True)
    show_primaries(strip)

with MBI6020(bus, PIXELS, pwm_bits=10) as strip:
    look("red, green, blue in 10-bit packets [front-padding]", "these chips do not skip zeros")
    show_primaries(strip)

look("red, green, blue with zeros behind each packet [zero-tail]", "these chips mind the zeros")
try:
    # An SPI bus that might leave SDI high gets those zeros; PIOBus never does.
    with MBI6020(bus if isinstance(bus, SPIBus) else software_spi(), PIXELS) as strip:
        show_primaries(strip)
except (OSError, RuntimeError) as error:
    print("      skipped: software SPI cannot serve here (%s)" % error)

print("Done.")
