"""Argument checks whose errors name the allowed range."""

if False:
    from ._contracts import Given

SET_UP_ONLY = True  # and for the rare value, or the bad one


def whole(name: str, value: "Given", low: int, high: int) -> int:
    # MicroPython's bool is no int; and a tuple of types made here would allocate.
    if isinstance(value, int) or type(value) is bool or hasattr(value, "__index__"):
        if low <= value <= high:
            return int(value)
    raise refusal(name, value, int, "an int from %d to %d" % (low, high))


def number(name: str, value: "Given", low: float, high: float) -> float:
    # Sums of floats miss a limit by a hair: twenty times 0.05 is over 1.
    if isinstance(value, (int, float, bool)) or hasattr(value, "__float__"):
        if low - 1e-4 <= value <= high + 1e-4:
            return min(max(float(value), low), high)
    raise refusal(name, value, (int, float), "a number from %g to %g" % (low, high))


def refusal(name: str, value: object, kinds: "type | tuple[type, ...]", allowed: str) -> Exception:
    """A ValueError where `value` is of one of `kinds`, and a TypeError where it is not."""
    error = ValueError if isinstance(value, kinds) else TypeError
    return error("%s must be %s, not %s" % (name, allowed, repr(value)[:60]))
