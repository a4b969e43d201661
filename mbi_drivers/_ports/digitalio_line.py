"""A DigitalInOut, lent or made from a board pin, in the shape of `Line`."""

if False:
    from typing import Any


class DigitalLine:
    def __init__(self, pin: "Any", level: "int | None") -> None:
        self.board_pin = pin if is_board_pin(pin) else None
        self.pin = pin if self.board_pin is None else _claim(pin)
        self._waiting = False
        if level is None:
            self.pin.switch_to_input()
        elif level and _is_blinka_input(self.pin):
            # Blinka drives a new output low before it takes its value. So a line that must
            # start high is left to its pull-up until it first goes low.
            self._waiting = True
        else:
            self.pin.switch_to_output(value=bool(level))

    def set(self, level: int) -> None:
        if not self._waiting:
            self.pin.value = level != 0
        elif not level:
            self.pin.switch_to_output(value=False)
            self._waiting = False

    def get(self) -> int:
        return self.pin.value

    def release(self) -> None:
        if self.board_pin is not None:
            self.pin.deinit()


def is_board_pin(pin: "Any") -> bool:
    return not hasattr(pin, "switch_to_output")


def _claim(board_pin: "Any") -> "Any":
    try:
        from digitalio import DigitalInOut

        return DigitalInOut(board_pin)
    except (ImportError, AttributeError, TypeError):
        raise TypeError("%r is not a board pin, a machine.Pin or a DigitalInOut" % board_pin)


def _is_blinka_input(pin: "Any") -> bool:
    return hasattr(pin, "_DigitalInOut__direction") and "INPUT" in repr(pin.direction)
