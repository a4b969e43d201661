"""An MBI6020 strip's current: the estimate, and the budget that show() keeps to."""

from array import array

from .. import _load_viper
from .._checks import number
from .._colors import currents, in_tenths
from .portable_encoder import level_of

if False:
    from collections.abc import Callable

    from .._contracts import Encoder, Given, Numbers

CHIP_MA = 6  # the most that a chip draws for itself, clocked at 10 MHz


def estimate(
    encoder: "Encoder", channel_ma: "Given", trim: "Callable[[int], float] | None"
) -> float:
    """`trim(at)` is the share of its current that dot correction leaves a component."""
    channel_currents = _currents(channel_ma)
    table = array("H", bytes(514))
    encoder.scale_into(table, encoder.scale)
    total = 0.0
    for at, component in enumerate(encoder.colors):
        level = level_of(table, component) if encoder.wide else table[component]
        total += level * (trim(at) if trim else 1) * channel_currents[at % 3]
    return total / (1 << encoder.packet.word_bits) + CHIP_MA * encoder.packet.chips


class Budget:
    """Dims each frame just enough. Dot correction only lowers the current, so it is left out.

    Currents count in 1/2560 mA (tenths of a mA at 1/256 duty), so that show() needs no long ints.
    """

    def __init__(self, encoder: "Encoder", budget_ma: float, channel_ma: "Given") -> None:
        self._encoder = encoder
        self._tenths = in_tenths(_currents(channel_ma))
        idle = CHIP_MA * encoder.packet.chips
        budget_ma = number("budget_ma (the dark chips draw %d)" % idle, budget_ma, idle, 200_000)
        self._allowed = int((budget_ma - idle) * 2560)
        self._table = array("H", bytes(514))
        fast = None if encoder.wide else _load_viper("_strip.viper_bulk")
        self._total = fast.total if fast else total_wide if encoder.wide else total

    def enforce(self) -> None:
        self._encoder.check_length()
        scale = self._encoder.full_scale
        current = self._current(scale)
        margin = 10
        while current > self._allowed:
            scale = _scaled(scale, self._allowed, current)
            # Levels are rounded, so the exact ratio may not be enough. Each try backs off further.
            scale = (scale - (scale >> margin)) & ~15  # with no gamma, a scale counts in 16s
            margin -= 1
            current = self._current(scale)
        self._encoder.rescale(scale)

    def _current(self, scale: int) -> int:
        encoder = self._encoder
        encoder.scale_into(self._table, scale)
        current = 0
        for color in range(3):
            levels = self._total(encoder.colors, self._table, color, len(encoder.colors))
            current += -(-levels >> (encoder.packet.word_bits - 8)) * self._tenths[color]
        return current


def total(colors: "Numbers", table: "Numbers", at: int, end: int) -> int:
    """The sum of the levels of every third component."""
    result = 0
    for index in range(at, end, 3):
        result += table[colors[index]]
    return result


def total_wide(colors: "Numbers", table: "Numbers", at: int, end: int) -> int:
    result = 0
    for index in range(at, end, 3):
        result += level_of(table, colors[index])
    return result


def _scaled(value: int, part: int, whole: int) -> int:
    """At most value * part / whole. It uses long division, as the product would be a long int."""
    result = 0
    while value:
        value >>= 1
        part <<= 1
        if part >= whole:
            part -= whole
            result += value
    return result


def _currents(channel_ma: "Given") -> "list[float]":
    return currents(channel_ma, 5, 50)
