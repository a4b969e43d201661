"""Recognises a panel whose chips make their own PWM, such as ICN2053 or MBI5153.

Such chips store gray-scale words and scan by themselves, so their signals look like thousands of
faults to a virtual panel of on/off sinks.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from statistics import median_low

from .replay import Edge

_FEWEST_GRAY_CLOCKS = 16  # pulses of /OE for each row; on/off sinks get one for each bit plane
_PLAIN_LATCHES = 8  # so many latches with no clock under LE rule PWM chips out
_DATA_COMMAND = 1  # clocks under LE
_FRAME_COMMANDS = (3, 14)  # "show the new frame", and "a register write follows"


def sign_of_pwm_chips(edges: Iterable[tuple[float, Edge]], address: Sequence[str]) -> str | None:
    """What gives such chips away in the first edges of a capture, or None."""
    commands: Counter[int] = Counter()  # by the number of clocks under LE
    clocks: int | None = None  # None while LE is low, or was high when the capture began
    pulses_by_row, pulses_by_latch = [0], [0]
    for _, (role, level) in edges:
        if role == "oe" and level:
            pulses_by_row[-1] += 1
            pulses_by_latch[-1] += 1
        elif role in address:
            pulses_by_row.append(0)
        elif role == "le" and level:
            clocks = 0
        elif role == "clk" and level and clocks is not None:
            clocks += 1
        elif role == "le" and clocks is not None:
            commands[clocks] += 1
            clocks = None
            pulses_by_latch.append(0)
            if commands[0] == commands.total() == _PLAIN_LATCHES:
                return None

    # A controller may dim on/off sinks with PWM on /OE, but then it latches them as usual.
    if 2 * commands[0] > commands.total():
        return None
    mostly_data = 2 * commands[_DATA_COMMAND] > commands.total()
    counts = pulses_by_row if len(pulses_by_row) > 1 else pulses_by_latch
    pulses = median_low([count for count in counts[1:-1] if count] or [0])
    if pulses >= _FEWEST_GRAY_CLOCKS and (mostly_data or not commands):
        return f"/OE pulses {pulses} times a row, as a gray-scale clock"
    if mostly_data and any(commands[each] for each in _FRAME_COMMANDS):
        return "LE sends their data and frame commands"
    return None
