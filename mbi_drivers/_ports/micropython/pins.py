"""A GPIO number or a machine.Pin, as a line."""

if False:
    from ..._contracts import Given


def resolve(given: "Given") -> "Given":
    return __import__("machine").Pin(given) if type(given) is int else given


class Line:
    def __init__(self, given: "Given", level: "int | None") -> None:
        self.given = self.pin = resolve(given)
        self.set = self.get = self.pin.value
        self.claim(level)

    def claim(self, level: "int | None") -> None:
        pin = self.pin
        if level is None:
            pin.init(getattr(pin, "IN", 0))
        else:
            pin.init(getattr(pin, "OUT", 1), value=level)

    def release(self) -> None:
        """MicroPython's pins have no owner, and a line is safer left driven than floating."""
