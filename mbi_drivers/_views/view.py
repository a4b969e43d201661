"""What Digits and Pixels share: each lights some of a display's channels, and leaves the rest."""

from array import array

from .._checks import refusal
from .._driver import Driver
from .._slices import put

if False:
    from collections.abc import Sequence

    from .._contracts import Given


class View(Driver):
    """A subclass calls `_wire()`, and its `_levels()` lists their levels, lowest channel first."""

    _channels: "array[int]"  # indices into the display

    def __init__(self, display: "Given", auto_write: bool) -> None:
        self._on_sinks = hasattr(display, "get_pin")
        if not (self._on_sinks or hasattr(display, "sink")):
            raise refusal("display", display, (), "a sink chain, a Dimmer or a Matrix")
        self.display, self.auto_write = display, auto_write
        self._top = (1 << display.bits) - 1

    def __setitem__(self, index: "Given", value: "Given") -> None:
        put(self, index, value)
        if self.auto_write:
            self.show()

    @property
    def brightness(self) -> float:
        """The whole display's, from 0 to 1."""
        return self.display.brightness

    @brightness.setter
    def brightness(self, brightness: float) -> None:
        self._check_usable()
        self.display.brightness = brightness

    def show(self) -> None:
        """Show the stored items, all in one frame."""
        self._check_usable()
        display, levels = self.display, self._levels()
        auto_write, display.auto_write = display.auto_write, False
        try:
            if self._on_sinks:  # Setting all the bits at once takes half the time of a slice.
                value = display.value
                for channel, start, stop in self._runs:
                    bits = 0
                    for level in reversed(levels[start:stop]):
                        bits += bits + level
                    value = value & ~((1 << stop - start) - 1 << channel) | bits << channel
                display.value = value
            else:
                for channel, start, stop in self._runs:
                    display[channel : channel + stop - start] = levels[start:stop]
        finally:
            display.auto_write = auto_write
        display.show()

    def _wire(self, length: int, channels: "Sequence[int]") -> None:
        self._length, self._indices = length, range(length)
        self._channels = array("H", channels)
        # Neighbouring channels are set by one slice, which is far quicker than one by one.
        self._runs: "list[list[int]]" = []  # the first channel, and its part of `_levels()`
        before = -2
        for at, channel in enumerate(sorted(channels)):
            if channel != before + 1:
                self._runs.append([channel, at, at])
            self._runs[-1][2] += 1
            before = channel

    def _levels(self) -> "list[int]":
        raise NotImplementedError

    def _fill(self, value: object) -> None:
        for index in range(self._length):
            self._put(index, value)

    def _describe(self) -> str:
        return "n=%d on %r" % (self._length, self.display)

    def deinit(self) -> None:
        """Switch this view's LEDs off. The display stays the caller's."""
        self._fill(self._check(0))
        try:
            self.show()
        except RuntimeError:  # The view or its display has been deinitialised already.
            pass
        self._refuse_use("used after deinit(): build a new one")
