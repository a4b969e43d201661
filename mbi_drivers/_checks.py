"""Argument checks whose errors name the allowed range."""

_INTS = (int, bool)  # MicroPython's bool is no int; and a tuple made in the call would allocate


def whole(name: str, value: int, low: int, high: int) -> int:
    if isinstance(value, _INTS) and low <= value <= high:
        return value
    raise refusal(name, value, int, "an int from %d to %d" % (low, high))


def number(name: str, value: float, low: float, high: float) -> float:
    if isinstance(value, (int, float, bool)) and low <= value <= high:
        return value
    raise refusal(name, value, (int, float), "a number from %g to %g" % (low, high))


def refusal(name: str, value: object, kinds: "type | tuple[type, ...]", allowed: str) -> Exception:
    """A ValueError where `value` is of one of `kinds`, and a TypeError where it is not."""
    error = ValueError if isinstance(value, kinds) else TypeError
    return error("%s must be %s, not %s" % (name, allowed, repr(value)[:60]))
