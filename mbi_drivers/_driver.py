"""What every driver has in common: a life cycle, and a fixed-length sequence."""

from collections import namedtuple

from . import _let_go

if False:
    from collections.abc import Callable, Iterator

    from . import _contracts
    from ._contracts import Given, Pin

# A datasheet's timing limits, each at whichever supply voltage makes it tightest.
# phase: the SPI phase; 1 samples on the falling edge.
# chain_hz: the clock limit with one chip feeding another: CLK-to-SDO plus SDI's setup time.
# oe_ns: the shortest /OE pulse.
Limits = namedtuple("Limits", "name channels phase min_hz max_hz chain_hz oe_ns")

INTS = (int, bool)  # MicroPython's bool is no int; and a tuple made in the call would allocate

# What holds the pins of each scan, by its /OE pin. It also keeps DMA's buffers alive.
SCANNING: "dict[Pin, _contracts.Device]" = {}


class Device:
    """A subclass has `show()`, `_dim(brightness)`, `_describe()` and `_close()`."""

    show: "Callable[..., None]"
    _dim: "Callable[..., None]"
    _describe: "Callable[..., str]"
    _close: "Callable[..., None]"
    _brightness = 1.0
    # The range of the items while the object can be used; else the reason why it cannot.
    _indices: "Given"
    _unusable = ""
    _ready = False  # else `show()` calls `_get_ready()` first

    @property
    def brightness(self) -> float:
        """From 0 to 1. It scales the light, never the stored values."""
        return self._brightness

    @brightness.setter
    def brightness(self, brightness: float) -> None:
        self._check_usable()
        if type(brightness) is not float or not 0 <= brightness <= 1:
            from ._checks import number

            brightness = number("brightness", brightness, 0, 1)
        self._dim(brightness)

    def write(self) -> None:
        """`show()`, as neopixel calls it."""
        self.show()

    def deinit(self) -> None:
        """Switch the LEDs off and give back what this object claimed."""
        try:
            self._close()
        finally:
            self._indices, self._ready = None, False
            self._unusable = "used after deinit(): build a new one"

    def __enter__(self) -> "Device":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    def __repr__(self) -> str:
        return "<%s %s>" % (
            type(self).__name__,
            "not in use" if self._unusable else self._describe(),
        )

    def _check_usable(self) -> None:
        if self._unusable:
            raise RuntimeError(self._unusable)

    def _get_ready(self) -> None:
        """By its first frame a program has built its drivers, so the code for that can go."""
        self._check_usable()
        _let_go()
        self._ready = True

    def _show_unasked(self) -> None:
        """A frame of the driver's own, such as its dark first and last."""
        self._ready = True
        try:
            self.show()
        finally:
            self._ready = False


class Driver(Device):
    """Indexes and slices as a list does.

    A subclass also has `_get(i)`, `_check(value)`, `_put(i, value)` and `_fill(value)`. The last
    two see only what `_check` returned, so a bad value changes nothing. Its own `__setitem__`
    takes the everyday case, since each call costs 15 us on a Pico, and leaves the rest to `_set`.
    """

    auto_write: bool
    _length: int
    _get: "Callable[..., object]"
    _check: "Callable[..., object]"
    _put: "Callable[..., object]"
    _fill: "Callable[..., object]"

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> "Iterator[object]":
        self._check_usable()
        return map(self._get, self._indices)

    def __getitem__(self, index: "Given") -> object:
        try:
            index = self._indices[index] + 0  # a slice fails at the sum
        except Exception:
            from ._slices import get

            return get(self, index)
        return self._get(index)

    def fill(self, value: "Given") -> None:
        """Set every item to `value`."""
        self._check_usable()
        self._fill(self._check(value))
        if self.auto_write:
            self.show()

    def _set(self, index: "Given", value: "Given") -> None:
        from ._slices import put

        put(self, index, value)
