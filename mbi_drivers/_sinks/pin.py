"""One channel of a sink chain, in the shapes of a machine.Pin and of a DigitalInOut."""

from .._checks import refusal, whole
from .._ports import firmware_constant

if False:
    from .._contracts import SinkChain

_OUTPUT_ONLY = "a sink's channel is an output only"


class _Level(int):
    """An int that can be called: `value` is a level on a DigitalInOut, and a method on a Pin."""

    pin: "SinkPin"

    def __call__(self, level: object = None) -> "int | None":
        return self.pin(level)

    def __repr__(self) -> str:
        return repr(bool(self))

    __str__ = __repr__


class SinkPin:
    """High lights the LED. A write shows at once, as a pin's does, whatever `auto_write` is."""

    IN = firmware_constant("machine", "Pin", "IN", 0)
    OUT = firmware_constant("machine", "Pin", "OUT", 1)
    _digital = False  # it was last used as a DigitalInOut, so `value` is a plain bool

    def __init__(self, sink: "SinkChain", index: int) -> None:
        sink._check_usable()
        self._sink = sink
        self._index = whole("index", index, -len(sink), len(sink) - 1) % len(sink)

    @property
    def value(self) -> int:
        lit = self._sink.value >> self._index & 1
        if self._digital:
            return bool(lit)
        level = _Level(lit)
        level.pin = self
        return level

    @value.setter
    def value(self, value: object) -> None:
        self(bool(value))
        self._digital = True

    # As a machine.Pin

    def __call__(self, level: object = None) -> "int | None":
        self._digital = False
        sink = self._sink
        if level is None:
            return sink[self._index]
        sink[self._index] = bool(level)
        if not sink.auto_write:
            sink.show()
        return None

    def init(
        self, mode: int = -1, pull: object = -1, *, value: object = None, **settings: object
    ) -> None:
        if mode == self.IN:
            raise RuntimeError(_OUTPUT_ONLY)
        self(value)

    def on(self) -> None:
        self(1)

    def off(self) -> None:
        self(0)

    high, low = on, off

    def toggle(self) -> None:
        self(not self())

    # As a DigitalInOut

    @property
    def direction(self) -> object:
        return firmware_constant("digitalio", "Direction", "OUTPUT", "digitalio.Direction.OUTPUT")

    @direction.setter
    def direction(self, direction: object) -> None:
        # It is compared by name, so that a mock's constants work as well as digitalio's.
        if "OUT" not in str(direction).upper():
            raise refusal("direction", direction, object, "Direction.OUTPUT")
        self._digital = True

    def switch_to_output(self, value: object = False, drive_mode: object = None) -> None:
        self.value = bool(value)

    def switch_to_input(self, pull: object = None) -> None:
        raise RuntimeError(_OUTPUT_ONLY)

    def deinit(self) -> None:
        """The channel stays with its chain, so there is nothing to give back."""

    def __enter__(self) -> "SinkPin":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    def __repr__(self) -> str:
        return "<channel %d of %r>" % (self._index, self._sink)
