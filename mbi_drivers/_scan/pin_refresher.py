"""One refresh in plain Python, a pin call at a time."""

if False:
    from collections.abc import Sequence

    from .._contracts import Line, Scan
    from .route import Route


class PinRefresher:
    step_ns = 1000.0
    overlap_ns = 0.0

    def __init__(self, scan: "Scan", route: "Route") -> None:
        self._rows, self._dark, self._send = scan.rows, scan.dark, route.send
        self._sleep_us = sleep_us = route.firmware.sleep_us
        set_le = route.le.set

        # Between a pulse's edges lie a pin call and a sleep. Time those on a line that stays low.
        def pulse() -> None:
            set_le(0)
            sleep_us(1)

        self.base_ns = max(0, route.time_ns(pulse) - route.time_ns(lambda: None) - 1000)
        # A pulse costs about two calls besides its length; a row's word, one and a half a pin.
        pin_ns = route.time_ns(lambda: set_le(0))
        self.slot_ns = route.send_ns() + 2 * pin_ns
        self.row_ns = (2 + 1.5 * len(scan.rows.pins)) * max(map(len, scan.rows.steps)) * pin_ns

    def plan(self, pulses: "Sequence[tuple[int, bool]]", dark_us: int) -> None:
        self._counts, self._dark_us = [count for count, _ in pulses], dark_us

    def play(
        self, frame: bytearray, slots: "Sequence[memoryview]", oe: "Line", rows: "Sequence[Line]"
    ) -> None:
        send, sleep_us, set_oe = self._send, self._sleep_us, oe.set
        dark, lit, counts = self._dark, 1 - self._dark, self._counts
        selected = idle = self._rows.idle
        slot = 0
        try:
            for steps in self._rows.steps:
                for word in steps:
                    _select(rows, word, word ^ selected)
                    selected = word
                dark_us = self._dark_us
                for count in counts:
                    send(slots[slot])
                    slot += 1
                    if dark_us:
                        sleep_us(dark_us)
                        dark_us = 0
                    if count:
                        set_oe(lit)
                        sleep_us(count)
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
