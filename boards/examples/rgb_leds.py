"""Colours march along five common-anode RGB LEDs on one sink.

OUT0, OUT1 and OUT2 sink the first LED's red, green and blue, OUT3 to OUT5 the second's, and so on.
"""

import time

import pins

from mbi_drivers import MBI5025, Dimmer, Pixels  # or MBI5035, MBI5124, MBI5167

COLORS = [(255, 0, 0), (255, 160, 0), (0, 255, 0), (0, 0, 255), (160, 0, 255)]
STEP_NS = 250_000_000

now_ns = getattr(time, "monotonic_ns", None) or time.time_ns  # CircuitPython's or MicroPython's

with MBI5025(pins.sink_bus(), pins.LE, pins.OE) as sink:
    dimmer = Dimmer(sink, gamma=2.2)
    pixels = Pixels(dimmer)
    pixels[:] = [COLORS[at % len(COLORS)] for at in range(len(pixels))]
    while True:
        start = now_ns()
        while now_ns() - start < STEP_NS:
            dimmer.refresh()  # This scans, unless PIO or a timer does.
        pixels[:] = pixels[-1:] + pixels[:-1]
