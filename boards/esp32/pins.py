"""Pins for the ESP32. Copy this file beside an example."""

import sys

from mbi_drivers import BitBang, SPIBus

if sys.implementation.name == "micropython":
    CLK, SDI, LE, OE, SDO = 18, 23, 21, 22, 19
    ADDRESS = (25, 26, 27)
else:
    import board

    CLK, SDI, LE, OE, SDO = board.IO18, board.IO23, board.IO21, board.IO22, board.IO19
    ADDRESS = (board.IO25, board.IO26, board.IO27)


def sink_bus() -> BitBang:
    return BitBang(CLK, SDI)


def strip_bus() -> SPIBus:
    if sys.implementation.name == "micropython":
        from machine import SPI

        # With no miso given, the bus would claim a default pin.
        return SPIBus(SPI(2, sck=CLK, mosi=SDI, miso=SDO))
    from busio import SPI

    return SPIBus(SPI(CLK, MOSI=SDI))
