"""The `channel_ma` that a strip's and a panel's estimates and limits take."""

from ._checks import number, refusal

if False:
    from ._contracts import Given


def per_color(channel_ma: "Given", low: int, high: int) -> "list[float]":
    currents = channel_ma if isinstance(channel_ma, (tuple, list)) else (channel_ma,) * 3
    if len(currents) != 3:
        raise refusal("channel_ma", channel_ma, object, "a number, or one each for r, g and b")
    return [number("channel_ma", each, low, high) for each in currents]


def in_tenths(currents: "list[float]") -> "list[int]":
    """Rounded up, so that a limit holds."""
    return [-int(-10 * each // 1) for each in currents]
