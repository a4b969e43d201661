"""Pins for the ESP32. Copy this file beside an example."""

import sys

from mbi_drivers import BitBang, SPIBus

if sys.implementation.name == "micropython":
    CLK, SDI, LE, OE, SDO = 18, 23, 21, 22, 19
    ADDRESS = (25, 26, 27)
    gpio = int
else:
    # By GPIO number: `board` names its pins IO4, D4 or GPIO4, and a D4 can be another GPIO.
    from microcontroller import pin

    CLK, SDI, LE, OE, SDO = pin.GPIO18, pin.GPIO23, pin.GPIO21, pin.GPIO22, pin.GPIO19
    ADDRESS = (pin.GPIO25, pin.GPIO26, pin.GPIO27)

    def gpio(number: int) -> object:
        return getattr(pin, "GPIO%d" % number)


PANEL: dict = {
    "rgb": [gpio(number) for number in (25, 26, 27, 14, 13, 4)],
    "address": [gpio(number) for number in (23, 19, 32, 33)],
    "clk": gpio(18),
    "le": gpio(21),
    "oe": gpio(22),
}


def sink_bus() -> BitBang:
    return BitBang(CLK, SDI)


def strip_bus() -> SPIBus:
    if sys.implementation.name == "micropython":
        from machine import SPI

        # With no miso given, the bus would claim a default pin.
        return SPIBus(SPI(2, sck=CLK, mosi=SDI, miso=SDO))
    from busio import SPI

    return SPIBus(SPI(CLK, MOSI=SDI))
