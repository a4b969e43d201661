"""What every driver has in common: one life cycle, and for most, a sequence of items."""

from . import _ON_MICROPYTHON, _one_thread_at_a_time
from ._checks import number

if False:
    from collections.abc import Callable, Iterator

    from ._contracts import Given, Job, Numbers, Pin
    from ._wires import Wires

INTS = (int, bool)  # on MicroPython a bool is not an int

_ENDING = "deinit() has not finished: call it again"
_ENDED = "used after deinit(), or after a newer driver took its pins: build a new one"

# The driver whose end stops each running scan, by the id() of the scan's /OE pin.
SCANNING: "dict[int, Device]" = {}


def end_scan_on(oe: "Pin") -> None:
    """So that a program which is run again can take its pins back."""
    if id(oe) in SCANNING:
        SCANNING[id(oe)]._make_way()


class Device:
    """The life cycle. A constructor sets its fields, claims nothing, and ends with `_build()`.

    Whatever the subclass claims is stored before it is claimed. So `_release()` can give back
    a part, and can be repeated, wherever Ctrl-C or a MemoryError struck.
    """

    _send: "Callable[..., object]"  # shows `_frame`
    _darken: "Job"
    _release: "Job"
    _dim: "Callable[[float], None]"
    _describe: "Callable[[], str]"

    _frame: "Numbers" = bytearray()
    _brightness = 1.0
    _indices: "Given" = None  # a range of the items, while the driver can be used
    _unusable = ""  # the reason why it cannot
    _is_dark = False  # for good, so that only the releasing is left to do

    @property
    def brightness(self) -> float:
        """From 0 to 1. It scales the light, never the stored values."""
        return self._brightness

    @brightness.setter
    def brightness(self, brightness: float) -> None:
        self._check_usable()
        if type(brightness) is not float or not 0 <= brightness <= 1:
            brightness = number("brightness", brightness, 0, 1)
        self._dim(brightness)

    def show(self) -> None:
        """Show the stored frame."""
        # This is `self._wires.run_soon()` written out, which saves two calls in each frame.
        acquire = self._acquire
        locked: object = False
        try:
            locked = acquire(0)
            if locked:
                self._send(self._frame)
                locked = self._unlock()
            else:
                self._check_usable()
                self._wires.run_soon(self._queued_job)
        except:
            if locked:
                self._unlock()
                if self._unusable:  # a timer's deinit() is queued, and must not be left there
                    self._wires.run_queue()
            raise
        if self._queue:
            self._wires.run_queue()

    def write(self) -> None:
        """`show()`, as neopixel calls it."""
        self.show()

    def deinit(self) -> None:
        """Switch the LEDs off and give back what this object claimed."""
        if self._unusable != _ENDED:
            self._refuse_use(_ENDING)
            self._wires.run_soon(self._queued_job)

    def __enter__(self) -> "Device":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    def __repr__(self) -> str:
        state = "not in use" if self._unusable else self._describe()
        return "<%s %s>" % (type(self).__name__, _ENDING if self._unusable == _ENDING else state)

    def _build(self, wires: "Wires", claim: "Job") -> None:
        """Run `claim()` with the wires locked, and give everything back if it does not finish."""
        self._wires, self._queue, self._unlock = wires, wires.queue, wires.lock.release
        self._acquire = acquire = wires.acquire  # see `_wires.try_lock()`
        self._queued_job = self._show_or_end  # made once, as a timer may not allocate
        # This is `wires.run()` written out, since CircuitPython's stack has room for few calls.
        locked: object = False
        try:
            for _ in wires.attempts():
                locked = acquire(0)
                if locked:
                    break
            if _ON_MICROPYTHON:
                _one_thread_at_a_time(claim)
            else:
                claim()
            locked = wires.lock.release()
            wires.run_queue()
        except BaseException:
            if locked:
                wires.lock.release()
            self._abandon()
            raise

    def _abandon(self) -> None:
        """End a driver that was never finished, and so has lit nothing."""
        self._is_dark = True
        Device.deinit(self)

    def _show_or_end(self) -> None:
        if self._unusable == _ENDING:
            self._end()
        elif not self._unusable:
            self._send(self._frame)

    def _end(self) -> None:
        """The caller has the wires."""
        if self._unusable == _ENDED:
            return
        self._refuse_use(_ENDING)
        failure = None
        # The second try is for a link that had stalled, and now gets a new state machine.
        for _ in range(2):
            try:
                if not self._is_dark:
                    self._darken()
                self._is_dark, failure = True, None
            except MemoryError:
                raise  # the next call may find more memory
            except Exception as error:
                failure = error  # a bus that keeps failing must not keep its pins
        self._is_dark = True
        self._release()
        self._frame, self._unusable = Device._frame, _ENDED
        if failure:
            raise failure

    def _make_way(self) -> None:
        """End, because a newer driver wants these pins."""
        try:
            self._wires.run(self._end)
        except Exception:
            if self._unusable != _ENDED:  # else only the old bus has failed
                raise

    def _refuse_use(self, reason: str) -> None:
        self._unusable, self._indices, self._send = reason, None, self._check_usable

    def _check_usable(self, _: object = None) -> None:
        if self._unusable:
            raise RuntimeError(self._unusable)


class Driver(Device):
    """A device whose items are indexed and sliced as a list's are.

    `_put()` and `_fill()` get only what `_check()` returned, so a bad value changes nothing.
    A subclass's own `__setitem__` takes the common case, and leaves the rest to `_set()`.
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
            index = self._indices[index] + 0  # `+ 0` raises for a slice, which takes the slow path
        except (TypeError, IndexError, ValueError, OverflowError):
            from ._slices import get

            return get(self, index)
        return self._get(index)

    def fill(self, value: "Given") -> None:
        """Set every item to `value`."""
        self._check_usable()
        self._fill(self._check(value))
        if self.auto_write:
            self.show()

    def _range_of(self, index: "Given") -> "Given":
        """The indices of a good slice. Anything else gives no range, and is left to `_set()`."""
        try:
            return self._indices[index]
        except (TypeError, IndexError, ValueError, OverflowError):
            return None

    def _set(self, index: "Given", value: "Given") -> None:
        from ._slices import put

        put(self, index, value)
