"""The Pico program behind docs/first-light.gif. It repeats every 3.84 s."""

import math
import time

from mbi_drivers import MBI5025, MBI5124, MBI5167, MBI6020, Digits, Dimmer, Matrix, PIOBus

TEXT = "mbi-drivers "
WIDTH = 32
FRAMES = 8 * len(TEXT)

strip = MBI6020(PIOBus(2, 3), WIDTH, gamma=2.2)
bar = Dimmer(MBI5025(PIOBus(4, 5), le=6, oe=7, chips=2), gamma=2.2)
sign = Matrix(MBI5124(PIOBus(8, 9), le=10, oe=11, chips=2), address=[12, 13, 14])
digits = Digits(MBI5167(PIOBus(15, 16), le=17, oe=18, chips=8))


def wave(turns: float) -> int:
    return round(127.5 + 127.5 * math.cos(2 * math.pi * turns))


frame = 0
start = time.ticks_ms()
while True:
    turn = (frame - frame % 3) / FRAMES  # fewer steps, for a smaller GIF
    hues = [x / WIDTH - turn for x in range(WIDTH)]
    strip[:] = [(wave(hue), wave(hue - 1 / 3), wave(hue - 2 / 3)) for hue in hues]
    bar[:] = [wave(x / 16 + 3 * turn) for x in range(WIDTH)]
    digits.print("LEd %5.2f" % (turn * FRAMES * 0.04))
    sign.fill(0)
    sign.text(2 * TEXT, -(frame % FRAMES), 0)
    sign.show()
    frame += 1
    time.sleep_ms(time.ticks_diff(time.ticks_add(start, 40 * frame), time.ticks_ms()))
