"""What a display asks an engine to play, and the error for a scan that would flicker."""

from .._checks import number, refusal
from .._ports import port_of

if False:
    from collections.abc import Callable, Sequence

    from .._contracts import Given, Pin
    from .._transports.transport import Limits

FLICKER_HZ = 100
STEADY_HZ = 200
SHORTEST_ROW_US = 100  # a shorter row is no steadier, and ghosts more
SETTLE_NS = 350  # the slowest outputs, MBI5167's, are off this long after /OE rises


class Rows:
    """The row pins. A word has a bit for each pin, with the first pin lowest."""

    def __init__(
        self,
        pins: "Sequence[Pin]",
        idle: int,
        steps: "Sequence[Sequence[int]]",
        dead_time_us: "Given",
    ) -> None:
        self.pins = pins
        self.idle = idle  # the word before and after a scan
        self.steps = steps  # for each row, the words that select it, in turn
        self.dead_time_us = number("dead_time_us", dead_time_us, 0, 1000)


class Scan:
    """`clocks` is the length of a slot. `timer` and `cpu_share` are as the user gave them."""

    settle_ns = SETTLE_NS

    def __init__(
        self,
        limits: "Limits",
        clocks: int,
        bits: int,
        rows: Rows,
        le: "Pin",
        oe: "Pin",
        timer: "Given",
        cpu_share: "Given",
        lanes: "Sequence[Pin]" = (),
        dark: int = 1,
        rate: int = STEADY_HZ,
    ) -> None:
        if not (timer is None or timer is False or hasattr(timer, "PERIODIC")):
            raise refusal("timer", timer, (), "a machine.Timer, None to pick one, or False")
        self.limits, self.clocks, self.bits, self.rows = limits, clocks, bits, rows
        self.le, self.oe, self.timer = le, oe, timer
        self.cpu_share = None if cpu_share is None else number("cpu_share", cpu_share, 0.05, 0.9)
        self.lanes = lanes  # up to six data pins; with none, the data goes out on the bus's SDI
        self.dark = dark  # the level of /OE that switches the LEDs off
        self.rate = rate  # the lowest refresh rate to aim for; lower is brighter


def has_pio(pin: "Pin") -> bool:
    try:
        port_of(pin).pio.pin_for(pin)
    except (ImportError, NotImplementedError, TypeError, ValueError):
        return False
    return True


def flicker_error(scan: Scan, fits: "Callable[[int, int], bool]", *others: str) -> ValueError:
    """Names what would work instead, by asking `fits(rows, bits)`. `others` is further advice."""
    rows, bits = len(scan.rows.steps), scan.bits
    ways = ["bits=%d" % depth for depth in range(1, bits) if fits(rows, depth)][-1:]
    if not scan.lanes:  # a panel's rows are fixed
        ways += ["%d rows" % height for height in range(1, rows) if fits(height, bits)][-1:]
    if not (ways and scan.lanes):
        ways.append("a shorter chain")
    message = "%d row(s) at %d bits would refresh under %d Hz here, and flicker: use %s"
    return ValueError(message % (rows, bits, FLICKER_HZ, ", or ".join(ways + list(others))))
