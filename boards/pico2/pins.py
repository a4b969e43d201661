"""Pins for the Raspberry Pi Pico 2. Copy this file beside an example."""

import sys

from mbi_drivers import PIOBus

if sys.implementation.name == "micropython":
    CLK, SDI, LE, OE, SDO = 2, 3, 4, 5, 6
    ADDRESS = (7, 8, 9)
    gpio = int
else:
    import board

    CLK, SDI, LE, OE, SDO = board.GP2, board.GP3, board.GP4, board.GP5, board.GP6
    ADDRESS = (board.GP7, board.GP8, board.GP9)

    def gpio(number: int) -> object:
        return getattr(board, "GP%d" % number)


PANEL: dict = {
    "rgb": [gpio(number) for number in (0, 1, 2, 3, 4, 5)],
    "address": [gpio(number) for number in (6, 7, 8, 9, 10)],
    "clk": gpio(11),
    "le": gpio(12),
    "oe": gpio(13),
}


def sink_bus() -> PIOBus:
    return PIOBus(CLK, SDI)


strip_bus = sink_bus
