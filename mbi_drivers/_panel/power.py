"""A panel's current: the estimate, and the budget that show() keeps to.

Both take a row to be lit for all of its time, so they err on the safe side. Currents count in
tenths of a mA, which keeps show() to small ints.
"""

from .._checks import number
from .._colors import currents, in_tenths

if False:
    from collections.abc import Sequence

    from .._contracts import Engine, Given, Packer, Shape

_STEPS = 256  # of the dimming


def estimate(
    packer: "Packer", channel_ma: "Given", brightness: float, budget: "Budget | None"
) -> float:
    tenths, totals = _tenths(channel_ma), packer.totals(False)
    if budget:
        brightness = min(brightness, budget.steps_for(packer.shape, totals) / _STEPS)
    return _current(packer.shape, totals, tenths) * brightness / 10


class Budget:
    """It dims by shortening the pulses, as brightness does, so it works at one bit too."""

    _brightness = 1.0

    def __init__(
        self, engine: "Engine", budget_ma: float, channel_ma: "Given", before: "Budget | None"
    ) -> None:
        self._steps: int = before._steps if before else _STEPS  # for the frame that shows
        self._engine, self._tenths = engine, _tenths(channel_ma)
        self._allowed = int(10 * number("budget_ma", budget_ma, 1, 200_000))

    def steps_for(self, shape: "Shape", totals: "Sequence[int]") -> int:
        return min(_STEPS, self._allowed * _STEPS // max(_current(shape, totals, self._tenths), 1))

    def swap(self, packer: "Packer") -> None:
        """Dim before a brighter frame shows, and brighten only after a darker one does."""
        steps = self.steps_for(packer.shape, packer.totals(True))
        if steps < self._steps:
            self._allow(steps)
        self._engine.swap()
        if steps > self._steps:
            self._engine.back()  # which waits for the old frame's last refresh
            self._allow(steps)

    def brighten(self, brightness: float) -> None:
        self._brightness = brightness
        self._allow(self._steps)

    def _allow(self, steps: int) -> None:
        self._steps = steps
        self._engine.dim(min(self._brightness, steps / _STEPS))


def _current(shape: "Shape", totals: "Sequence[int]", tenths: "list[int]") -> int:
    """At full brightness, rounded up."""
    top, current = (1 << shape.bits) - 1, 0
    for color in range(3):
        if shape.places[color] is not None:
            levels = totals[color]
            current += levels // top * tenths[color] - -(levels % top) * tenths[color] // top
    return -(-current // shape.rows)


def _tenths(channel_ma: "Given") -> "list[int]":
    return in_tenths(currents(channel_ma, 1, 90))
