"""The buses that could break a packet: made safe where they can be, and else refused."""

from .._ports import firmware_of, port_of

if False:
    from collections.abc import Callable

    from .._contracts import Chip, Pin, Shifter, Write

SET_UP_ONLY = True


def unbroken(
    shifter: "Shifter",
    shifter_at: "Callable[[int], Shifter]",
    hz: int,
    wire: "Pin",
    chip: "Chip",
    bits: int,
) -> "tuple[Shifter, Write, int]":
    """(the shifter to use, its write that nothing can pause, the lowest rate that it may have)."""
    _check_length(shifter, (bits + 7) >> 3)
    if shifter.hz and shifter.hz < shifter.slack * chip.min_hz:
        message = "Linux may halve the rate, so baudrate must be from %d to %d"
        raise ValueError(message % (shifter.slack * chip.min_hz, chip.max_hz))
    interrupts = port_of(wire).interrupts
    if not (shifter.can_stall and interrupts.on_hardware(wire)):
        return shifter, shifter.write, shifter.hz or chip.min_hz
    # Software runs below the rate that it is asked for. The floor matters more than the ceiling.
    while True:
        write = interrupts.without_interrupts(shifter.write)
        real_hz = write and (shifter.hz or _measured_hz(shifter, wire))
        if write and real_hz and real_hz >= chip.min_hz:
            return shifter, write, real_hz
        hz += hz >> 3
        if not write or hz > 4 * chip.min_hz:
            message = "software cannot hold the %s's %d Hz on these pins: %s"
            raise RuntimeError(message % (chip.name, chip.min_hz, shifter.way_out))
        shifter = shifter_at(hz)


def _measured_hz(shifter: "Shifter", wire: "Pin") -> int:
    """With interrupts on, since an STM32 loses ticks without; the best run had the fewest."""
    firmware, probe = firmware_of(wire), shifter.guard(shifter.write)
    zeros, times = bytes(128), []  # the chips ignore zeros
    for _ in range(3):
        start = firmware.ticks_us()
        probe(zeros)
        times.append(firmware.ticks_diff(firmware.ticks_us(), start))
    return 1_024_000_000 // max(min(times), 1)


def _check_length(shifter: "Shifter", size: int) -> None:
    tail = not shifter.rests_low
    if shifter.longest and size + tail > shifter.longest:
        message = (
            "this bus would break a packet of %d bytes at %d: "
            "use pwm_bits=10, or at most %d pixels on each bus%s"
        )
        most, way_out = (shifter.longest - tail) // 6 - 1, shifter.way_out
        raise ValueError(
            message % (size + tail, shifter.longest, most, way_out and ", or " + way_out)
        )
