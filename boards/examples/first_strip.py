"""Red, green and blue, to check the colour order; then a rainbow moves along the strip."""

import time

import pins

from mbi_drivers import MBI6020

PIXELS = 8
ORDER = "RGB"  # the colours that you see first, in the order that you see them


def rainbow(hue: int) -> "tuple[int, int, int]":
    third, rise = divmod(hue % 768, 256)
    fall = 255 - rise
    return ((fall, rise, 0), (0, fall, rise), (rise, 0, fall))[third]


with MBI6020(pins.strip_bus(), PIXELS, order=ORDER, gamma=2.2, auto_write=False) as strip:
    for color in (0xFF0000, 0x00FF00, 0x0000FF):
        strip.fill(color)
        strip.show()
        time.sleep(0.5)
    while True:
        for start in range(0, 768, 8):
            for pixel in range(PIXELS):
                strip[pixel] = rainbow(start + 768 * pixel // PIXELS)
            strip.show()
            time.sleep(0.02)
