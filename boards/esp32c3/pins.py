"""Pins for the ESP32-C3. Copy this file beside an example."""

import sys

from mbi_drivers import BitBang, SPIBus

if sys.implementation.name == "micropython":
    CLK, SDI, LE, OE, SDO = 6, 7, 10, 4, 5
    ADDRESS = (0, 1, 3)
else:
    # By GPIO number: `board` names its pins IO4, D4 or GPIO4, and a D4 can be another GPIO.
    from microcontroller import pin

    CLK, SDI, LE, OE, SDO = pin.GPIO6, pin.GPIO7, pin.GPIO10, pin.GPIO4, pin.GPIO5
    ADDRESS = (pin.GPIO0, pin.GPIO1, pin.GPIO3)


def sink_bus() -> BitBang:
    return BitBang(CLK, SDI)


def strip_bus() -> SPIBus:
    if sys.implementation.name == "micropython":
        from machine import SPI

        # With no miso given, the bus would claim a default pin.
        return SPIBus(SPI(1, sck=CLK, mosi=SDI, miso=SDO))
    from busio import SPI

    return SPIBus(SPI(CLK, MOSI=SDI))
