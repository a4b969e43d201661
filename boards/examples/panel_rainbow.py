"""A rainbow in 24-bit colour drifts across a HUB75 panel, within what its supply can give."""

import math
import time

import pins

from mbi_drivers import Panel

WIDTH = 64
HEIGHT = 32
SUPPLY_MA = 1000
STEP_NS = 40_000_000

now_ns = getattr(time, "monotonic_ns", None) or time.time_ns  # CircuitPython's or MicroPython's

# Two turns of the rainbow, so that a row which starts anywhere in the first is one slice.
rainbow = bytes(
    round(127.5 + 127.5 * math.cos(2 * math.pi * (x / WIDTH - color / 3)))
    for x in range(2 * WIDTH)
    for color in range(3)
)
frame = bytearray(3 * WIDTH * HEIGHT)

with Panel(WIDTH, HEIGHT, bits=6, **pins.PANEL) as panel:
    panel.limit_current(SUPPLY_MA)
    while True:
        for shift in range(WIDTH):
            start = now_ns()
            for y in range(HEIGHT):
                first = 3 * ((y + shift) % WIDTH)
                frame[3 * WIDTH * y : 3 * WIDTH * (y + 1)] = rainbow[first : first + 3 * WIDTH]
            panel.load(frame)
            panel.show()
            panel.refresh()  # scans, unless PIO or a timer does
            while now_ns() - start < STEP_NS:
                panel.refresh()
