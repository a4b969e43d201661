"""One channel of a sink chain in the shape of a DigitalInOut."""

from ._checks import refusal, whole

if False:
    from typing import Any

    from ._sinks import Sink


class SinkPin:
    """True lights the LED. A write shows at once, as a pin's does, whatever `auto_write` is."""

    def __init__(self, sink: "Sink", index: int) -> None:
        sink._check_usable()
        self._sink = sink
        self._index = whole("index", index, -len(sink), len(sink) - 1)

    @property
    def value(self) -> bool:
        return bool(self._sink[self._index])

    @value.setter
    def value(self, value: object) -> None:
        self._sink[self._index] = bool(value)
        if not self._sink.auto_write:
            self._sink.show()

    @property
    def direction(self) -> "Any":
        from digitalio import Direction

        return Direction.OUTPUT

    @direction.setter
    def direction(self, direction: "Any") -> None:
        # By name, so that a mock's constants serve as well as digitalio's.
        if "OUT" not in str(direction).upper():
            raise refusal("direction", direction, object, "Direction.OUTPUT")

    def switch_to_output(self, value: object = False, drive_mode: object = None) -> None:
        self.value = value

    def switch_to_input(self, pull: object = None) -> None:
        raise RuntimeError("a sink's channel is an output only")

    def deinit(self) -> None:
        """The channel stays with its chain, so there is nothing to give back."""

    def __enter__(self) -> "SinkPin":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    def __repr__(self) -> str:
        return "<channel %d of %r>" % (self._index, self._sink)
