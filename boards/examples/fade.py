"""A wave of brightness runs along a chain of on/off sinks."""

import time

import pins

from mbi_drivers import MBI5025, Dimmer  # or MBI5035, MBI5124, MBI5167

BITS = 6  # PIOBus can do 8 or more; a depth that would flicker is refused
CYCLE_MS = 2000
TOP = (1 << BITS) - 1

now_ns = getattr(time, "monotonic_ns", None) or time.time_ns  # CircuitPython's or MicroPython's

with MBI5025(pins.sink_bus(), pins.LE, pins.OE) as sink:
    leds = Dimmer(sink, bits=BITS, gamma=2.2, auto_write=False)
    while True:
        start = now_ns()
        ms = start // 1_000_000 % CYCLE_MS
        for channel in range(len(leds)):
            phase = (ms - channel * CYCLE_MS // len(leds)) % CYCLE_MS
            leds[channel] = abs(2 * phase - CYCLE_MS) * TOP // CYCLE_MS
        leds.show()
        while now_ns() - start < 30_000_000:
            leds.refresh()  # scans, unless PIO or a timer does
