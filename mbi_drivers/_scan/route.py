"""The software scan's way to the chips: a sink's link, or a pin loop over several data lanes."""

from .._ports import firmware_of, line, port_of

if False:
    from collections.abc import Callable

    from .._contracts import Bytes, Given, Line, Pin, Scan, Shifter, Write


class Route:
    """See `_contracts.Route`."""

    def __init__(
        self,
        scan: "Scan",
        pins: "tuple[Pin, Pin]",
        hz: int,
        link: "Given",
        shifter: "Shifter | None",
    ) -> None:
        self.clk, self.data, self.hz = pins[0], scan.lanes or [pins[1]], hz
        self._own: "list[Line]" = []
        self._size = scan.clocks if scan.lanes else scan.clocks >> 3
        if shifter:
            self.le, self.send = link.le, link.send
            self._rehearse = shifter.latching(link.le, 0)
        else:
            try:
                for pin in [self.clk, scan.le] + list(scan.lanes):
                    self._own.append(line(pin, 0))
            except BaseException:
                self.close()
                raise
            self.le, self.send = self._own[1], _lane_loop(self._own, 1)
            self._rehearse = _lane_loop(self._own, 0)
        pin = self.le.pin
        self.firmware, port = firmware_of(pin), port_of(pin)
        # A user's own mocks run at the desktop's pace, which says nothing about a board.
        self._timed = self.firmware is not port.firmware or port.interrupts.on_hardware(pin)

    def send_ns(self) -> float:
        zeros, rehearse = bytes(self._size), self._rehearse
        return self.time_ns(lambda: rehearse(zeros))

    def time_ns(self, action: "Callable[[], object]") -> float:
        """How long `action()` takes when nothing interrupts it."""
        firmware, calls = self.firmware, 1
        times: "list[float]" = []
        while self._timed and len(times) < 2:
            start = firmware.ticks_us()
            for _ in range(calls):
                action()
            elapsed = firmware.ticks_diff(firmware.ticks_us(), start)
            # CircuitPython's ticks step by 31 us, so a fair reading needs a long run.
            if elapsed < 1000 and calls < 256:
                calls *= 4
            else:
                times.append(1000 * elapsed / calls)
        return min(times or [0])

    def close(self) -> None:
        while self._own:
            self._own.pop().release()


def _lane_loop(lines: "list[Line]", latch: int) -> "Write":
    """Sends a byte for each clock, whose bits are the lanes, and then pulses LE to `latch`."""
    clk, le, lanes = lines[0].set, lines[1].set, [lane.set for lane in lines[2:]]

    def send(samples: "Bytes") -> None:
        shown = ~samples[0]
        try:
            for sample in samples:
                changed, shown = sample ^ shown, sample
                for lane in lanes:
                    if changed & 1:
                        lane(sample & 1)
                    changed >>= 1
                    sample >>= 1
                clk(1)
                clk(0)
            le(latch)
            le(0)
        except BaseException:
            le(0)
            clk(0)
            raise

    return send
