"""An animation plays in the middle of a HUB75 panel. Copy heart.ppm to the board with this file.

To play a GIF of your own, convert it: mbi-drivers picture cat.gif cat.ppm --size 64x32
"""

import time

import pins

from mbi_drivers import Panel, Picture

WIDTH = 64
HEIGHT = 32
FILE = "heart.ppm"

now_ns = getattr(time, "monotonic_ns", None) or time.time_ns  # CircuitPython's or MicroPython's

picture = Picture(FILE)
x, y = (WIDTH - picture.width) // 2, (HEIGHT - picture.height) // 2

with Panel(WIDTH, HEIGHT, bits=4, brightness=0.5, **pins.PANEL) as panel:
    while True:
        start = now_ns()
        seconds = picture.draw(panel, x, y)
        panel.refresh()  # This scans, unless PIO or a timer does.
        while now_ns() - start < seconds * 1e9:
            panel.refresh()
