"""Pins for the Raspberry Pi Pico 2. Copy this file beside an example."""

import sys

from mbi_drivers import PIOBus

if sys.implementation.name == "micropython":
    CLK, SDI, LE, OE, SDO = 2, 3, 4, 5, 6
    ADDRESS = (7, 8, 9)
else:
    import board

    CLK, SDI, LE, OE, SDO = board.GP2, board.GP3, board.GP4, board.GP5, board.GP6
    ADDRESS = (board.GP7, board.GP8, board.GP9)


def sink_bus() -> PIOBus:
    return PIOBus(CLK, SDI)


strip_bus = sink_bus
