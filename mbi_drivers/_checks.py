"""Argument checks whose errors name the allowed range."""

if False:
    from ._contracts import Given

LISTS = (list, tuple, range, bytes)


def whole(name: str, value: "Given", low: int, high: int) -> int:
    # On MicroPython a bool is not an int, so it needs a test of its own.
    if isinstance(value, int) or type(value) is bool or hasattr(value, "__index__"):
        if low <= value <= high:
            return int(value)
    raise refusal(name, value, int, "an int from %d to %d" % (low, high))


def number(name: str, value: "Given", low: float, high: float) -> float:
    # A rounding error is allowed, since twenty steps of 0.05 add up to just over 1.
    if isinstance(value, (int, float, bool)) or hasattr(value, "__float__"):
        if low - 1e-4 <= value <= high + 1e-4:
            return min(max(float(value), low), high)
    raise refusal(name, value, (int, float), "a number from %g to %g" % (low, high))


def levels_for(where: "Given", values: "Given", top: int) -> "list[int] | None":
    """A slice's values, checked in bulk. None if they need a closer look, one by one."""
    try:
        if len(values) == len(where):
            values = list(values)
            if type(sum(values)) is int and min(values) >= 0 and max(values) <= top:
                return values
    except (TypeError, ValueError):
        pass
    return None


def refusal(name: str, value: object, kinds: "type | tuple[type, ...]", allowed: str) -> Exception:
    """A ValueError if `value` has one of the types `kinds`, and a TypeError if it has not."""
    error = ValueError if isinstance(value, kinds) else TypeError
    return error("%s must be %s, not %s" % (name, allowed, repr(value)[:60]))
