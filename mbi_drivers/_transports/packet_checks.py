"""The buses that could break a packet: made safe where they can be, and else refused."""

import sys

from .._ports.clock import clock_for
from .._ports.limits import is_real, on_blinka, spidev_limit, without_interrupts
from .._ports.pin_loop import PinLoop

if False:
    from typing import Any

    from .._chips import Chip


def checked(hardware: "Any", shifter: "Any", chip: "Chip", size: int) -> "tuple[Any, int]":
    """(a write that sends `size` bytes unbroken, the lowest rate that it may have)."""
    if shifter.hz:
        _check_hardware(hardware, shifter, chip, size)
        return shifter.write, shifter.hz
    if not is_real(hardware):
        return shifter.write, chip.min_hz
    # Python is too slow for the clock's floor, and Linux can pause it at any bit.
    if not isinstance(shifter, PinLoop) and not on_blinka():
        if sys.implementation.name == "cpython":  # stand-ins, posing as a board
            return shifter.write, chip.min_hz
        write, clock = without_interrupts(shifter.write), clock_for(hardware)
        probe, zeros = shifter.guard(write), bytes(256)  # the chips ignore zeros
        start = clock.ticks_us()
        probe(zeros)
        hz = 256_000_000 // clock.ticks_diff(clock.ticks_us(), start) * 8
        if hz >= chip.min_hz:
            return write, hz
    message = (
        "software cannot hold the %s's %d Hz on these pins: use hardware SPI or PIOBus; "
        "or, off Linux, BitBang with the board's own pins and no baudrate"
    )
    raise RuntimeError(message % (chip.name, chip.min_hz))


def _check_hardware(spi: "Any", shifter: "Any", chip: "Chip", size: int) -> None:
    longest, way_out = spidev_limit(spi), "raise both SPI_BUFSIZE and spidev.bufsiz"
    if longest:
        if shifter.hz < 2 * chip.min_hz:
            message = "Linux may halve the rate, so baudrate must be from %d to %d"
            raise ValueError(message % (2 * chip.min_hz, chip.max_hz))
    elif on_blinka() and is_real(spi):
        raise RuntimeError("a USB bridge can pause inside a packet: use a board's own SPI")
    else:
        longest, way_out = shifter.longest, "use BitBang"
    if longest and size > longest:
        most = (longest - (not shifter.rests_low)) // 6 - 1
        message = (
            "this bus would break a packet of %d bytes at %d: "
            "use pwm_bits=10, or at most %d pixels on each bus, or %s"
        )
        raise ValueError(message % (size, longest, most, way_out))
