"""The board's time on four common-anode seven-segment digits.

OUT0 to OUT6 sink segments a to g, and OUT7 the point or colon. The row decoder powers one digit
at a time, row 0 on the left.
"""

import time

import pins

from mbi_drivers import MBI5167, Digits, Matrix  # or MBI5025, MBI5035, MBI5124

with MBI5167(pins.sink_bus(), pins.LE, pins.OE) as sink:
    matrix = Matrix(sink, address=pins.ADDRESS, height=4, columns=range(8))
    digits = Digits(matrix)
    while True:
        now = int(time.time())
        hour, minute, second = time.localtime(now)[3:6]
        digits.print("%02d%s%02d" % (hour, "" if second % 2 else ":", minute))
        while int(time.time()) == now:
            matrix.refresh()  # This scans, unless PIO or a timer does.
