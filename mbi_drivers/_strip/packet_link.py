"""Sends MBI6020 packets on a transport that shifts while it is called.

The chips drop a packet that pauses. So a bus that could pause is made safe, or else refused.
"""

from .._ports import clock_of, port_of

if False:
    from .._contracts import Bytes, DirectBus, Job, Pin, Shifter, Write
    from .._transports.transport import Limits
    from .._wires import Wires


class DirectPacketLink:
    send: "Write"
    shortest = 0

    def __init__(self, bus: "DirectBus", wires: "Wires", limits: "Limits", bits: int) -> None:
        self._bus, self._wires, self._limits, self._bits = bus, wires, limits, bits

    def open(self, on_stall: "Job") -> None:
        bus, limits = self._bus, self._limits
        hz, fastest = bus._rates(limits, 1)
        shifter = bus._shifter(self._wires, limits, hz, fastest)
        wire = bus._wire(self._wires)
        self._check_bus(shifter)
        write: "Write | None" = shifter.skipping(-self._bits % 8)
        real_hz = shifter.hz or limits.min_hz
        # Software runs slower than it is asked to. So ask for more, until it is fast enough.
        while write and shifter.can_stall and port_of(wire).on_hardware(wire):
            write = port_of(wire).without_interrupts(shifter.skipping(-self._bits % 8))
            real_hz = write and (shifter.hz or _measured_hz(shifter, wire)) or 0
            if real_hz >= limits.min_hz:
                break
            hz += hz >> 3
            if hz > 4 * limits.min_hz:
                write = None
            if write:
                shifter = bus._shifter(self._wires, limits, hz, fastest)
        if not write:
            message = "software cannot hold the %s's %d Hz on these pins: %s"
            raise RuntimeError(message % (limits.name, limits.min_hz, shifter.advice))

        # Zeros in front lengthen a packet that is too short for DMA. One that is 32 bytes shorter
        # still fits in the bus's FIFO, so it cannot pause and is left as it is.
        if (self._bits + 7) >> 3 > shifter.shortest - 32:
            self.shortest = shifter.shortest
        self._write, self._rests_low = write, shifter.rests_low
        self._sleep_us = clock_of(wire).sleep_us
        margin = shifter.slowdown if shifter.hz else 2  # a measured rate is less certain
        self._rest_us = min(margin * limits.rest_periods * 1_000_000 // real_hz + 1, 1000)
        self.send = shifter.guard(self._send)

    def wait(self) -> None:
        pass

    close = wait

    def _send(self, data: "Bytes") -> None:
        if not self._rests_low:
            self._write(b"\0")  # another device, or a write cut short, may have left SDI high
        self._sleep_us(self._rest_us)
        self._write(data)
        if not self._rests_low:
            # Only a zero byte brings SDI down. The rest keeps it from looking like more packet.
            self._sleep_us(self._rest_us)
            self._write(b"\0")

    def _check_bus(self, shifter: "Shifter") -> None:
        limits, size = self._limits, (self._bits + 7) >> 3
        if shifter.longest and size > shifter.longest:
            message = (
                "this bus would break a packet of %d bytes at %d: "
                "use pwm_bits=10, or at most %d pixels on each bus%s"
            )
            most, advice = shifter.longest // 6 - 1, shifter.advice and ", or " + shifter.advice
            raise ValueError(message % (size, shifter.longest, most, advice))
        if shifter.hz and shifter.hz < shifter.slowdown * limits.min_hz:
            message = "Linux may halve the rate, so baudrate must be from %d to %d"
            raise ValueError(message % (shifter.slowdown * limits.min_hz, limits.max_hz))


def _measured_hz(shifter: "Shifter", wire: "Pin") -> int:
    """The best of three runs. Interrupts stay on, since an STM32's clock stops without them."""
    clock, write = clock_of(wire), shifter.guard(shifter.write)
    zeros, times = bytes(128), []  # the chips ignore zeros
    for _ in range(3):
        start = clock.ticks_us()
        write(zeros)
        times.append(clock.ticks_diff(clock.ticks_us(), start))
    return 1_024_000_000 // max(min(times), 1)
