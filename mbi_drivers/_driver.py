"""What every driver has in common: a fixed-length sequence with a life cycle."""

from ._checks import number

if False:
    from typing import Any


class Items:
    """Indexes and slices as a list does.

    A subclass has `_get(i)`, `_check(value)`, `_put(i, value)`, `_fill(value)` and `show()`.
    `_put` and `_fill` see only values that passed `_check`, so a bad one changes nothing.
    """

    auto_write: bool
    _length: int
    _indices: "Any"  # range(_length) while the object can be used, and else None
    _unusable = "used after deinit(): build a new one"
    _get: "Any"
    _check: "Any"
    _put: "Any"
    _fill: "Any"
    show: "Any"

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, index: "int | slice") -> "Any":
        where = self._locate(index)
        if isinstance(where, int):
            return self._get(where)
        return list(map(self._get, where))

    def __setitem__(self, index: "int | slice", value: "Any") -> None:
        where = self._locate(index)
        if isinstance(where, int):
            self._put(where, self._check(value))
        else:
            self._put_many(where, value)
        if self.auto_write:
            self.show()

    def fill(self, value: "Any") -> None:
        """Set every item to `value`."""
        self._check_usable()
        self._fill(self._check(value))
        if self.auto_write:
            self.show()

    def _put_many(self, where: range, values: "Any") -> None:
        message = "this slice takes %d values, not %r"
        try:
            values = iter(values)
        except TypeError:
            raise TypeError(message % (len(where), values))
        values = list(map(self._check, values))
        if len(values) != len(where):
            raise ValueError(message % (len(where), len(values)))
        for index, value in zip(where, values):
            self._put(index, value)

    def _locate(self, index: "int | slice") -> "Any":
        try:
            return self._indices[index]
        except Exception as error:
            self._check_usable()
            message = "index must be an int from %d to %d or a slice, not %r"
            raise (IndexError if isinstance(index, int) else type(error))(
                message % (-len(self), len(self) - 1, index)
            )

    def _check_usable(self) -> None:
        if self._indices is None:
            raise RuntimeError(self._unusable)


class Driver(Items):
    """A subclass also has `_dim(brightness)`, `_describe()` and `_close()`."""

    _brightness = 1.0
    _dim: "Any"
    _describe: "Any"
    _close: "Any"

    @property
    def brightness(self) -> float:
        """From 0 to 1. It scales the light, never the stored values."""
        return self._brightness

    @brightness.setter
    def brightness(self, brightness: float) -> None:
        self._check_usable()
        self._dim(number("brightness", brightness, 0, 1))

    def write(self) -> None:
        """`show()`, as neopixel calls it."""
        self.show()

    def deinit(self) -> None:
        """Switch the LEDs off and give back what this object claimed."""
        try:
            self._close()
        finally:
            self._indices = None

    def __enter__(self) -> "Any":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    def __repr__(self) -> str:
        state = "not in use" if self._indices is None else self._describe()
        return "<%s %s>" % (type(self).__name__, state)
