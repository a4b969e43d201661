"""Packets on a transport that sends while it is called: in spec, or refused with the way out."""

from .._ports import firmware_of

if False:
    from .._contracts import Bytes, Chip
    from . import Transport

_REST_PERIODS = 180  # both lines rest low for more than 172 before a packet


class PacketLink:
    def __init__(self, bus: "Transport", chip: "Chip", bits: int) -> None:
        hz, limit = bus._rates(chip, 1)
        shifter = bus._shifter(chip, hz, limit)
        wire = bus._wire()
        write, real_hz = shifter.write, shifter.hz
        # Hardware that splits nothing needs no more checks, nor their RAM.
        if shifter.can_stall or shifter.longest:
            from .packet_checks import unbroken

            shifter, write, real_hz = unbroken(
                shifter, lambda hz: bus._shifter(chip, hz, limit), hz, wire, chip, bits
            )
        self.tail = 0 if shifter.rests_low else 1  # a zero byte brings the data line down
        self.shortest = shifter.shortest
        self._write = write
        self._sleep_us = firmware_of(wire).sleep_us
        # Twice over, since a kernel may halve the rate without telling.
        self._rest_us = min(2 * _REST_PERIODS * 1_000_000 // real_hz + 1, 1000)
        self.send = shifter.guard(self._send)

    def wait(self) -> None:
        pass

    close = wait

    def _send(self, data: "Bytes") -> None:
        if self.tail:
            self._write(b"\0")  # another device, or a write cut short, may have left the line high
        self._sleep_us(self._rest_us)
        self._write(data)
