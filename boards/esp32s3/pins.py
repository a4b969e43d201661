"""Pins for the ESP32-S3. Copy this file beside an example."""

import sys

from mbi_drivers import BitBang, SPIBus

if sys.implementation.name == "micropython":
    CLK, SDI, LE, OE, SDO = 12, 11, 10, 21, 13
    ADDRESS = (4, 5, 6)
    gpio = int
else:
    # By GPIO number: `board` names its pins IO4, D4 or GPIO4, and a D4 can be another GPIO.
    from microcontroller import pin

    CLK, SDI, LE, OE, SDO = pin.GPIO12, pin.GPIO11, pin.GPIO10, pin.GPIO21, pin.GPIO13
    ADDRESS = (pin.GPIO4, pin.GPIO5, pin.GPIO6)

    def gpio(number: int) -> object:
        return getattr(pin, "GPIO%d" % number)


PANEL: dict = {
    "rgb": [gpio(number) for number in (4, 5, 6, 7, 15, 16)],
    "address": [gpio(number) for number in (17, 18, 8, 9, 14)],
    "clk": gpio(12),
    "le": gpio(10),
    "oe": gpio(21),
}


def sink_bus() -> BitBang:
    return BitBang(CLK, SDI)


def strip_bus() -> SPIBus:
    if sys.implementation.name == "micropython":
        from machine import SPI

        # With no miso given, the bus would claim a default pin.
        return SPIBus(SPI(1, sck=CLK, mosi=SDI, miso=SDO))
    from busio import SPI

    return SPIBus(SPI(CLK, MOSI=SDI))
