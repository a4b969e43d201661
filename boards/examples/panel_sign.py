"""Text in changing colours scrolls inside a frame, on a HUB75 panel."""

import time

import pins

from mbi_drivers import Panel

WIDTH = 64
HEIGHT = 32
TEXT = "Hello, world"
STEP_NS = 40_000_000
COLORS = (Panel.rgb(255, 80, 0), Panel.rgb(0, 255, 80), Panel.rgb(200, 0, 255))

now_ns = getattr(time, "monotonic_ns", None) or time.time_ns  # CircuitPython's or MicroPython's

with Panel(WIDTH, HEIGHT, bits=4, brightness=0.5, **pins.PANEL) as panel:
    while True:
        for x in range(WIDTH, -8 * len(TEXT), -1):
            start = now_ns()
            panel.fill(0)
            for at, letter in enumerate(TEXT):
                panel.text(letter, x + 8 * at, HEIGHT // 2 - 4, COLORS[at % len(COLORS)])
            panel.rect(0, 0, WIDTH, HEIGHT, panel.rgb(0, 0, 255))
            panel.show()
            panel.refresh()  # scans, unless PIO or a timer does
            while now_ns() - start < STEP_NS:
                panel.refresh()
