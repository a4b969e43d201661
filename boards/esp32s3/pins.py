"""Pins for the ESP32-S3. Copy this file beside an example."""

import sys

from mbi_drivers import BitBang, SPIBus

if sys.implementation.name == "micropython":
    CLK, SDI, LE, OE, SDO = 12, 11, 10, 21, 13
    ADDRESS = (4, 5, 6)
else:
    import board

    CLK, SDI, LE, OE, SDO = board.IO12, board.IO11, board.IO10, board.IO21, board.IO13
    ADDRESS = (board.IO4, board.IO5, board.IO6)


def sink_bus() -> BitBang:
    return BitBang(CLK, SDI)


def strip_bus() -> SPIBus:
    if sys.implementation.name == "micropython":
        from machine import SPI

        # With no miso given, the bus would claim a default pin.
        return SPIBus(SPI(1, sck=CLK, mosi=SDI, miso=SDO))
    from busio import SPI

    return SPIBus(SPI(CLK, MOSI=SDI))
