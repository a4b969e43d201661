"""A light runs along a chain of sinks."""

import time

import pins

from mbi_drivers import MBI5025  # or MBI5035, MBI5124, MBI5167

with MBI5025(pins.sink_bus(), pins.LE, pins.OE, chips=1) as leds:
    while True:
        for channel in range(len(leds)):
            leds.value = 1 << channel
            time.sleep(0.1)
