"""Pins for the Raspberry Pi, under Blinka. Copy this file beside an example."""

import board
import busio

from mbi_drivers import BitBang, SPIBus

CLK, SDI, LE, OE, SDO = board.D17, board.D27, board.D22, board.D6, board.D23
ADDRESS = (board.D16, board.D20, board.D21)


def sink_bus() -> BitBang:
    return BitBang(CLK, SDI)


def strip_bus() -> SPIBus:
    # SPI0 has pins of its own: one that was used as a GPIO may stay so until the next boot.
    return SPIBus(busio.SPI(board.SCLK, MOSI=board.MOSI))
