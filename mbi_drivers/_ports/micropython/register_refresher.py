"""Builds the job that `viper_scan` runs, and measures how long its parts take on this board."""

from array import array

from .bitbang import time_us

if False:
    from collections.abc import Sequence

    from ..._contracts import Given, Line, Route, Scan

    Registers = list[int]  # a pin's set address, clear address and mask

_FASTEST_HZ = 8_000_000  # the same limit as BitBang's frames have
_TURNS_TO_TIME = 10_000


class RegisterRefresher:
    """Refreshes a scan with `fast`, which is the module `viper_scan`.

    `controls` has the registers of /OE, then of each row pin. `bus` has those of CLK, LE and each
    data pin. With None as `bus`, the route's send() shifts and latches each slot.
    """

    def __init__(
        self,
        fast: "Given",
        scan: "Scan",
        route: "Route",
        controls: "list[Registers]",
        bus: "list[Registers] | None",
    ) -> None:
        self._fast, self._oe_mask = fast, controls[0][2]
        self._send = None if bus else route.send
        oe, data = controls[0], bus[2:] if bus else []
        # A pin of each bank. Where all the pins are in one bank, the two are the same.
        first = (data + controls)[0]
        second = ([pin for pin in data + controls if pin[0] != first[0]] + [first])[0]
        self._job = job = array("I", bytes(4 * fast.SAMPLES + (8 << len(data))))
        for at, pin in (fast.CLK, bus[0] if bus else oe), (fast.LE, bus[1] if bus else oe):
            job[at], job[at + 1] = pin[:2]
        job[fast.OE], job[fast.OE + 1] = oe[scan.dark], oe[1 - scan.dark]
        job[fast.FIRST_BANK], job[fast.FIRST_BANK + 1] = first[:2]
        job[fast.SECOND_BANK], job[fast.SECOND_BANK + 1] = second[:2]
        job[fast.PACKED] = 0 if scan.lanes else 7
        job[fast.IRQS_EACH_SLOT] = not bus or len(scan.rows.steps) == 1
        data_masks = _masks(data, -1, first[0])
        job[fast.FAST_SHIFT] = not data_masks[1] and job[fast.CLK] == first[0]
        self._time_parts(scan, route, bool(bus))

        # The masks are filled in only now, so that the timing runs above moved no pin.
        if bus:
            job[fast.CLK + 2], job[fast.LE + 2], job[fast.CLOCKS] = (
                bus[0][2],
                bus[1][2],
                scan.clocks,
            )
            job[fast.FIRST_BANK + 2], job[fast.SECOND_BANK + 2] = data_masks
        for sample in range(1 << len(data)):
            at = fast.SAMPLES + 2 * sample
            job[at], job[at + 1] = _masks(data, sample, first[0])
        job[fast.STRIDE] = scan.clocks if scan.lanes else scan.clocks >> 3
        job[fast.ROWS], job[fast.BITS] = len(scan.rows.steps), scan.bits
        self._rows = array("I")
        for words in list(scan.rows.steps) + [(scan.rows.idle,)]:
            self._rows.append(len(words))
            for word in words:
                high, low = (_masks(controls[1:], each, first[0]) for each in (word, ~word))
                self._rows.extend(array("I", (high[0], low[0], high[1], low[1])))

    def plan(self, pulses: "Sequence[tuple[int, bool]]", dark_us: int) -> None:
        # This works on a copy, because the timer may start a refresh between two of the changes.
        fast, job = self._fast, self._job[:]
        job[fast.DEAD_TIME] = int(dark_us * 1000 / self.step_ns) + 1
        for bit, (count, holds_shift) in enumerate(pulses):
            at, mask = fast.PULSES + 3 * bit, self._oe_mask if count else 0
            job[at], job[at + 1], job[at + 2] = count, mask, 0 if holds_shift else mask
        self._job = job

    def play(
        self, frame: bytearray, slots: "Sequence[memoryview]", oe: "Line", rows: "Sequence[Line]"
    ) -> None:
        self._fast.refresh(0, self._job, frame, self._rows, self._send, slots)

    def _time_parts(self, scan: "Scan", route: "Route", shifts: bool) -> None:
        """Set the job's delays, and the times in ns from which the scan is planned."""
        fast, job = self._fast, self._job
        zeros, no_row_changes = bytes(512), array("I", bytes(4 * 17))

        def ns(rows: int, bits: int, clocks: int = 0, turns: int = 0) -> int:
            job[fast.ROWS], job[fast.BITS], job[fast.CLOCKS] = rows, bits, clocks
            job[fast.PULSES] = turns
            return 1000 * time_us(lambda: fast.refresh(0, job, zeros, no_row_changes, None, None))

        empty = ns(1, 1)
        self.step_ns = (ns(1, 1, 0, _TURNS_TO_TIME) - empty) / _TURNS_TO_TIME
        # A pulse's fixed cost is an estimate. If it is too high, each pulse is a little short, and
        # each level is still brighter than the one below.
        self.base_ns = 2 * self.step_ns
        job[fast.ROW_DELAY] = int(scan.settle_ns / self.step_ns) + 1
        rows = ns(16, 1)
        self.slot_ns = (ns(16, 5) - rows) / 64
        self.row_ns = (rows - empty) / 15 - self.slot_ns
        self.row_ns += max(map(len, scan.rows.steps)) * (scan.settle_ns + 8 * self.step_ns)
        self.overlap_ns = 0.0
        if not shifts:
            self.slot_ns += route.send_ns()
            return

        def clock_ns() -> float:
            return (ns(1, 1, 512) - ns(1, 1)) / 1024  # One slot is shifted twice.

        wanted_ns = 1e9 / min(route.hz, _FASTEST_HZ)
        if clock_ns() * 7 / 8 < wanted_ns:  # The clocks inside a byte are quicker than the mean.
            job[fast.FAST_SHIFT] = 0
            unpaced_ns = clock_ns()
            if unpaced_ns < wanted_ns:
                job[fast.CLOCK_DELAY] = 8
                job[fast.CLOCK_DELAY] = (
                    int((wanted_ns - unpaced_ns) * 8 / (clock_ns() - unpaced_ns)) + 1
                )
        self.overlap_ns = scan.clocks * clock_ns() + self.base_ns
        self.slot_ns += self.overlap_ns


def _masks(pins: "list[Registers]", word: int, first_bank: int) -> "list[int]":
    """For each of the two banks, the mask of the pins whose bit is set in `word`."""
    masks = [0, 0]
    for bit, pin in enumerate(pins):
        if word >> bit & 1:
            masks[pin[0] != first_bank] |= pin[2]
    return masks
