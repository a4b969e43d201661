"""Packets on a transport that sends while it is called: in spec, or refused with the way out."""

import sys

from .._ports.clock import clock_for
from . import Link

if False:
    from typing import Any

    from .._chips import Chip

REST_PERIODS = 180  # both lines rest low for more than 172 before a packet


class PacketLink(Link):
    def __init__(self, bus: "Any", shifter: "Any", chip: "Chip", bits: int) -> None:
        super().__init__(bus, shifter, None)
        self.tail = 0 if shifter.rests_low else 1  # a zero byte brings the data line down
        self.shortest = shifter.shortest
        self._sleep_us = clock_for(bus._hardware()).sleep_us
        self._write, hz = shifter.write, shifter.hz
        # A board's hardware SPI that splits nothing needs no more checks, nor their RAM.
        if not hz or shifter.longest or sys.implementation.name == "cpython":
            from .packet_checks import checked

            size = ((bits + 7) >> 3) + self.tail
            self._write, hz = checked(bus._hardware(), shifter, chip, size)
        # Twice over, since a kernel may halve the rate without telling.
        self._rest_us = min(2 * REST_PERIODS * 1_000_000 // hz + 1, 1000)
        self.send = shifter.guard(self._send)

    def _send(self, data: "Any") -> None:
        if self.tail:
            self._write(b"\0")  # another device, or a write cut short, may have left the line high
        self._sleep_us(self._rest_us)
        self._write(data)
