"""Scanning a panel by CircuitPython's rgbmatrix, which runs from a timer's interrupt.

Its frames are not bit planes. They are RGB565 pixels in the order of the wire, the upper half's
first. rgbmatrix has no gamma and no dimming, so both are applied as a frame is handed to it.
"""

from .._ports import ALL, clock_of, line

try:
    from .._ulab_lookup import Lookup
except ImportError:
    Lookup = None  # type: ignore[assignment, misc]

if False:
    from collections.abc import Sequence

    from .._contracts import Line, Pin, RgbMatrix
    from .scan import Scan

_ROW_DELAY_US = 8  # rgbmatrix's dark time after a change of row
_CHUNK = 1024  # the most pixels in one look-up, which bounds its RAM


class RGBMatrixEngine:
    has_failed = False
    places, stride, sample_bytes = range(6), 0, 2  # a stride of 0 says that there are no slots
    _lookup: "Lookup | None" = None
    _spare_lines: "Sequence[Line]" = ()
    _is_running = False
    _front = 0

    def __init__(
        self,
        port: "RgbMatrix",
        scan: "Scan",
        clk: "Pin",
        roles: "Sequence[int]",
        levels: "Sequence[int]",
    ) -> None:
        """`roles` says what each lane lights. `levels` is for each 5-bit, then 6-bit, value."""
        self._scan, self._clk, self._roles, self._levels = scan, clk, roles, levels
        self._port, self._scanner = port, port.Scanner()
        self._planes = scan.bits if scan.bits > 2 else 4  # with fewer, it could hardly be dimmed

    def plan(self) -> None:
        scan, rows = self._scan, len(self._scan.rows.steps)
        pins = [self._clk, scan.le, scan.oe] + list(scan.lanes) + list(scan.rows.pins)
        in_binary = [tuple(words) for words in scan.rows.steps] == [(n,) for n in range(rows)]
        for is_met, need in (
            (scan.bits <= 6, "bits=6 or fewer"),
            (len(scan.lanes) == 6 and scan.dark, "all six rgb pins, and oe_active_high=False"),
            (in_binary and rows in (2, 4, 8, 16, 32), "2, 4, 8, 16 or 32 rows, chosen in binary"),
            (scan.clocks % 8 == 0, "a width in multiples of 8"),
            (scan.rows.dead_time_us <= _ROW_DELAY_US, "dead_time_us=8 or less"),
            (all(map(self._port.takes, pins)), "board pins, not DigitalInOuts"),
        ):
            if not is_met:
                raise ValueError("rgbmatrix needs " + need)

    def allocate(self) -> None:
        count = 2 * len(self._scan.rows.steps) * self._scan.clocks
        self._frames = bytearray(2 * count), bytearray(2 * count)
        if Lookup is not None:
            self._lookup = Lookup(min(count, _CHUNK))
        self.dim(1)

    def start(self) -> None:
        scan = self._scan
        used = len(bin(len(scan.rows.steps) - 1)) - 2
        self._spare_lines = list(map(line, scan.rows.pins[used:]))
        for spare in self._spare_lines:
            spare.claim(0)
        rgb = [scan.lanes[self._roles.index(role)] for role in range(6)]
        control = self._clk, scan.le, scan.oe
        self._scanner.open(scan.clocks, self._planes, rgb, scan.rows.pins[:used], control)
        # The firmware starts with whatever its buffer held, so clear that at once.
        self._scanner.pixels()[ALL] = self._frames[self._front]
        self._scanner.refresh()
        self._is_running = True

    def close(self) -> None:
        self._is_running = False
        self._scanner.close()
        for spare in self._spare_lines:
            spare.release()
        self._frames, self._lookup = (bytearray(), bytearray()), None

    def back(self) -> bytearray:
        return self._frames[1 - self._front]

    def swap(self) -> None:
        self._front = 1 - self._front
        self._hand_over()

    def dim(self, brightness: float) -> None:
        """Levels are rounded down, so that a current limit holds."""
        planes = self._planes
        scale = brightness * ((1 << planes) - 1) / ((1 << self._scan.bits) - 1)
        dimmed = [int(level * scale + 0.001) << 6 - planes for level in self._levels]
        # Red and blue have five bits. For a sixth plane, rgbmatrix repeats the top one below them.
        fives = [each - (planes == 6 and each > 31) >> 1 for each in dimmed[:32]]
        self._tables = [five << 11 for five in fives], [six << 5 for six in dimmed[32:]], fives
        if self._lookup:
            self._lookup.set_rgb565(0, fives, dimmed[32:])
        if self._is_running:
            self._hand_over()

    def refresh(self) -> None:
        """The firmware does it."""

    def rate(self) -> float:
        """The time between two refreshes, each of which waits for the start of a picture."""
        clock, scanner = clock_of(self._clk), self._scanner
        scanner.pixels()  # which raises if the matrix has gone
        scanner.refresh()
        start = clock.ticks_us()
        scanner.refresh()
        return 1e6 / max(clock.ticks_diff(clock.ticks_us(), start), 1)

    def _hand_over(self) -> None:
        frame, out = memoryview(self._frames[self._front]), self._scanner.pixels()
        if self._lookup:
            self._lookup.convert_rgb565(frame, out)
        else:
            _convert(frame.cast("H"), out.cast("H"), *self._tables)
        self._scanner.refresh()


def _convert(
    pixels: memoryview, out: memoryview, red: "list[int]", green: "list[int]", blue: "list[int]"
) -> None:
    """Most pictures have long runs of one colour, which is then looked up only once."""
    last = converted = at = 0
    for pixel in pixels:
        if pixel != last:
            last, converted = pixel, red[pixel >> 11] | green[pixel >> 5 & 63] | blue[pixel & 31]
        out[at] = converted
        at += 1
