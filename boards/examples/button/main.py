"""Each press of a button, wired from GP15 to ground, moves the light along. For MicroPython."""

import time

from machine import Pin

from mbi_drivers import MBI5025, BitBang

leds = MBI5025(BitBang(2, 3), le=4, oe=5)
button = Pin(15, Pin.IN, Pin.PULL_UP)
presses = 0
while True:
    leds.value = 1 << presses % 16
    while button.value():
        time.sleep_ms(10)
    presses += 1
    while not button.value():
        time.sleep_ms(10)
