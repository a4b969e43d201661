"""The board's time on four common-anode seven-segment digits.

OUT0 to OUT6 sink segments a to g, and OUT7 the point. The row decoder powers one digit at a time,
row 0 on the left.
"""

import time

import pins

from mbi_drivers import MBI5167, Matrix  # or MBI5025, MBI5035, MBI5124

DIGITS = b"\x3f\x06\x5b\x4f\x66\x6d\x7d\x07\x7f\x6f"  # bit 0 is segment a
POINT = 7

with MBI5167(pins.sink_bus(), pins.LE, pins.OE) as sink:
    display = Matrix(sink, address=pins.ADDRESS, height=4, columns=range(8))
    while True:
        now = int(time.time())
        hour, minute, second = time.localtime(now)[3:6]
        for place, digit in enumerate(divmod(hour, 10) + divmod(minute, 10)):
            for segment in range(7):
                display.pixel(segment, place, DIGITS[digit] >> segment & 1)
        display.pixel(POINT, 1, 1 - second % 2)
        display.show()
        while int(time.time()) == now:
            display.refresh()  # scans, unless PIO or a timer does
