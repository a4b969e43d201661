"""Text scrolls across a 16 x 8 matrix: the sinks' outputs are its columns, OUT0 on the left."""

import time

import pins

from mbi_drivers import MBI5025, SMALL_FONT, Matrix  # or MBI5035, MBI5124, MBI5167

TEXT = "Hello! It is 21°C."
CHIPS = 1
STEP_NS = 60_000_000

now_ns = getattr(time, "monotonic_ns", None) or time.time_ns  # CircuitPython's or MicroPython's

with MBI5025(pins.sink_bus(), pins.LE, pins.OE, chips=CHIPS) as sink:
    matrix = Matrix(sink, address=pins.ADDRESS)
    while True:
        for x in range(matrix.width, -matrix.text_width(TEXT, font=SMALL_FONT), -1):
            matrix.fill(0)
            matrix.text(TEXT, x, 0, font=SMALL_FONT)
            matrix.show()
            start = now_ns()
            while now_ns() - start < STEP_NS:
                matrix.refresh()  # This scans, unless PIO or a timer does.
