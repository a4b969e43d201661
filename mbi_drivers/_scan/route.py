"""The software scan on ordinary pin calls: its way to the chips, and its portable loop."""

from .._ports import clock_of, line, mock_firmware, port_of

if False:
    from collections.abc import Callable, Sequence

    from .._contracts import Bytes, Line, Pin, ShiftingLink, Write
    from .scan import Scan


class Route:
    """A sink chain's link; or for a panel, which has none, a pin loop over its data lanes."""

    send: "Write"  # shifts a slot and latches it

    def __init__(
        self, scan: "Scan", clk: "Pin", sdi: "Pin", hz: int, link: "ShiftingLink | None"
    ) -> None:
        self.clk, self.data, self.hz = clk, scan.lanes or [sdi], hz  # SPI has no pins to name
        self._link, self._size = link, scan.clocks if scan.lanes else scan.clocks >> 3
        self._lines = [] if link else list(map(line, [clk, scan.le] + list(scan.lanes)))
        self.le = link.le if link else self._lines[1]

    def open(self) -> None:
        for each in self._lines:
            each.claim(0)
        if self._link:
            self.send, self._send_unlatched = (
                self._link.send,
                self._link.shifter.latching(self.le, 0),
            )
        else:
            self.send, self._send_unlatched = _lane_loop(self._lines, 1), _lane_loop(self._lines, 0)
        pin = self.le.pin
        self.clock = clock_of(pin)
        # A user's own mocks run at the desktop's pace, which says nothing about a board.
        self._can_be_timed = bool(mock_firmware(pin)) or port_of(pin).on_hardware(pin)

    def close(self) -> None:
        for each in self._lines:
            each.release()

    def send_ns(self) -> float:
        """How long `send()` takes. It is measured with LE low, so no LED changes."""
        zeros = bytes(self._size)
        return self.time_ns(lambda: self._send_unlatched(zeros))

    def time_ns(self, action: "Callable[[], object]") -> float:
        """How long `action()` takes when nothing interrupts it."""
        clock, calls = self.clock, 1
        times: "list[float]" = []
        while self._can_be_timed and len(times) < 2:
            start = clock.ticks_us()
            for _ in range(calls):
                action()
            elapsed = clock.ticks_diff(clock.ticks_us(), start)
            # CircuitPython's clock steps by 31 us, so a fair reading needs a long run.
            if elapsed < 1000 and calls < 256:
                calls *= 4
            else:
                times.append(1000 * elapsed / calls)
        return min(times or [0])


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


class PinRefresher:
    """One refresh in plain Python. The ports may offer faster twins of it."""

    overlap_ns = 0.0

    def __init__(self, scan: "Scan", route: Route) -> None:
        self._rows, self._dark, self._send = scan.rows, scan.dark, route.send
        self._sleep_us = sleep_us = route.clock.sleep_us
        set_le = route.le.set
        # A board sleeps in whole microseconds. A virtual one can take smaller steps.
        self._step_us = step_us = getattr(route.clock, "sleep_step_us", 1)
        self.step_ns = 1000.0 * step_us

        # A pulse lasts for a pin call and a sleep. They are timed on LE, which stays low.
        def pulse() -> None:
            set_le(0)
            sleep_us(step_us)

        self.base_ns = max(0, route.time_ns(pulse) - route.time_ns(lambda: None) - self.step_ns)
        # A pulse costs about two more pin calls, and a change of row one and a half for each pin.
        pin_ns = route.time_ns(lambda: set_le(0))
        self.slot_ns = route.send_ns() + 2 * pin_ns
        self.row_ns = (2 + 1.5 * len(scan.rows.pins)) * max(map(len, scan.rows.steps)) * pin_ns

    def plan(self, pulses: "Sequence[tuple[int, bool]]", dark_us: int) -> None:
        self._pulses_us, self._dark_us = [count * self._step_us for count, _ in pulses], dark_us

    def play(
        self, frame: bytearray, slots: "Sequence[memoryview]", oe: "Line", rows: "Sequence[Line]"
    ) -> None:
        send, sleep_us, set_oe = self._send, self._sleep_us, oe.set
        dark, lit, pulses_us = self._dark, 1 - self._dark, self._pulses_us
        selected = idle = self._rows.idle
        slot = 0
        try:
            for steps in self._rows.steps:
                for word in steps:
                    _select(rows, word, word ^ selected)
                    selected = word
                dark_us = self._dark_us
                for pulse_us in pulses_us:
                    send(slots[slot])
                    slot += 1
                    if dark_us:
                        sleep_us(dark_us)
                        dark_us = 0
                    if pulse_us:
                        set_oe(lit)
                        sleep_us(pulse_us)
                        set_oe(dark)
            _select(rows, idle, idle ^ selected)
        except BaseException:
            set_oe(dark)
            _select(rows, idle, -1)  # any pin may have changed
            raise


def _select(rows: "Sequence[Line]", word: int, changed: int) -> None:
    for row in rows:
        if changed & 1:
            row.set(word & 1)
        changed >>= 1
        word >>= 1
