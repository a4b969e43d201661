"""Pins for the ESP32-C3. Copy this file beside an example."""

import sys

from mbi_drivers import BitBang, SPIBus

if sys.implementation.name == "micropython":
    CLK, SDI, LE, OE, SDO = 6, 7, 10, 4, 5
    ADDRESS = (0, 1, 3)
else:
    import board

    CLK, SDI, LE, OE, SDO = board.IO6, board.IO7, board.IO10, board.IO4, board.IO5
    ADDRESS = (board.IO0, board.IO1, board.IO3)


def sink_bus() -> BitBang:
    return BitBang(CLK, SDI)


def strip_bus() -> SPIBus:
    if sys.implementation.name == "micropython":
        from machine import SPI

        # With no miso given, the bus would claim a default pin.
        return SPIBus(SPI(1, sck=CLK, mosi=SDI, miso=SDO))
    from busio import SPI

    return SPIBus(SPI(CLK, MOSI=SDI))
