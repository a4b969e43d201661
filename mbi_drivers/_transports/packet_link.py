"""Packets on a transport that sends while it is called: in spec, or refused with the way out."""

import sys

from .._ports.clock import clock_for
from .._ports.limits import is_real, spidev_limit, without_interrupts

if False:
    from typing import Any

    from .._chips import Chip

REST_PERIODS = 180  # both lines rest low for more than 172 before a packet


class PacketLink:
    shortest = 0

    def __init__(self, bus: "Any", shifter: "Any", chip: "Chip", bits: int) -> None:
        self.bus = bus
        self.tail = 0 if shifter.rests_low else 1  # a zero byte brings the data line down
        self._write = shifter.write
        self._at_rest = False
        self._clock = clock_for(bus._hardware())
        self._guard = shifter.guard
        if shifter.hz:
            hz = self._check_hardware(bus._hardware(), shifter.hz, chip, (bits + 7) >> 3)
        else:
            hz = self._check_software(shifter, chip)
        # Twice over, since a kernel may halve the rate without telling.
        self._rest_us = min(2 * REST_PERIODS * 1_000_000 // hz + 1, 1000)
        self.send = shifter.guard(self._send)

    def wait(self) -> None:
        """send() has returned, so the packet is out."""

    def close(self, driver: "Any") -> None:
        self.bus._disconnect(driver)

    def _send(self, data: "Any") -> None:
        if self.tail and not self._at_rest:
            self._write(b"\0")  # the line may be high: at first, or after a write was cut short
        self._at_rest = False
        self._clock.sleep_us(self._rest_us)
        self._write(data)
        self._at_rest = True

    def _check_hardware(self, spi: "Any", hz: int, chip: "Chip", size: int) -> int:
        if sys.platform in ("rp2", "RP2040", "RP2350"):
            self.shortest = 32  # shorter writes are fed by the CPU, which can stall
        longest, advice = spidev_limit(spi), "raise both SPI_BUFSIZE and spidev.bufsiz"
        if longest and hz < 2 * chip.min_hz:
            message = "Linux may halve the rate, so baudrate must be from %d to %d"
            raise ValueError(message % (2 * chip.min_hz, chip.max_hz))
        if sys.platform in ("esp32", "Espressif"):
            longest, advice = 4092, "use BitBang"
        elif not longest and is_real(spi) and "adafruit_blinka" in sys.modules:
            raise RuntimeError("a USB bridge pauses inside packets: use a board's own SPI")
        if longest and size + self.tail > longest:
            message = (
                "this bus breaks a %d-byte packet at %d: use pwm_bits=10, "
                "or at most %d pixels on each bus, or %s"
            )
            raise ValueError(
                message % (size + self.tail, longest, (longest - self.tail) // 6 - 1, advice)
            )
        return hz

    def _check_software(self, shifter: "Any", chip: "Chip") -> int:
        if not is_real(self.bus._hardware()):
            return chip.min_hz
        on_board = sys.implementation.name != "cpython"
        hz = 0
        if on_board and not shifter.in_python:
            self._write = without_interrupts(self._write)
            start = self._clock.ticks_us()
            shifter.guard(self._write)(bytes(128))  # the chips ignore zeros
            hz = 1024_000_000 // self._clock.ticks_diff(self._clock.ticks_us(), start)
        elif not shifter.in_python and "adafruit_blinka" not in sys.modules:
            hz = chip.min_hz
        if hz < chip.min_hz:
            message = (
                "software cannot hold the %s's %d Hz on these pins: use hardware SPI or PIOBus, "
                "or give BitBang the board's own pins and no baudrate"
            )
            raise RuntimeError(message % (chip.name, chip.min_hz))
        return hz
