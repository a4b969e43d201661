"""What Digits and Pixels share: each lights some of a display's channels, and leaves the rest."""

from array import array

from .._checks import refusal
from .._driver import Driver
from .._slices import put

if False:
    from collections.abc import Sequence

    from .._contracts import Given


class View(Driver):
    """A subclass calls `_wire()`, and has `_levels()`, which gives a level for each channel."""

    _channels: "array[int]"  # indices into the display

    def __init__(self, display: "Given", auto_write: bool) -> None:
        if not (hasattr(display, "get_pin") or hasattr(display, "sink")):
            raise refusal("display", display, (), "a sink chain, a Dimmer or a Matrix")
        self.display, self.auto_write = display, auto_write
        self._top = top_level(display)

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
        display = self.display
        auto_write, display.auto_write = display.auto_write, False
        try:
            for channel, level in zip(self._channels, self._levels()):
                display[channel] = level
        finally:
            display.auto_write = auto_write
        display.show()

    def _wire(self, length: int, channels: "Sequence[int]") -> None:
        self._length, self._indices = length, range(length)
        self._channels = array("H", channels)

    def _levels(self) -> "Sequence[int]":
        raise NotImplementedError

    def _fill(self, value: object) -> None:
        for index in range(self._length):
            self._put(index, value)

    def _describe(self) -> str:
        return "n=%d on %r" % (self._length, self.display)

    def deinit(self) -> None:
        """Switch this view's LEDs off. The display stays the caller's."""
        self._fill(0)
        try:
            self.show()
        except RuntimeError:  # The view or its display has been deinitialised already.
            pass
        self._refuse_use("used after deinit(): build a new one")


def top_level(display: "Given") -> int:
    """The highest level that `display` stores."""
    auto_write, display.auto_write = display.auto_write, False
    before, top = display[0], 4095
    while True:
        try:
            display[0] = top
            break
        except ValueError:
            top >>= 1
    display[0], display.auto_write = before, auto_write
    return top
