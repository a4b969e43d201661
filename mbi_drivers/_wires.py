"""What the drivers on one clock line share, and how they take turns with it."""

from collections import deque

from . import _ON_MICROPYTHON
from ._ports import line, sleep_us, ticks_diff, ticks_us

if False:
    from collections.abc import Callable, Iterator

    from ._contracts import BackgroundUser, Device, Held, Job, Line, Lock, Pin, PinUser


class _Flag:
    """The lock, except between MicroPython's threads, which can run on two cores at once.

    CPython can raise Ctrl-C just after it has taken a real lock, which would then stay taken.
    It neither does that nor changes threads inside this `acquire()`.
    """

    is_free = True

    def acquire(self, wait: int) -> bool:
        was_free, self.is_free = self.is_free, False
        return was_free

    def release(self) -> None:
        self.is_free = True


try:
    from _thread import allocate_lock, get_ident
except ImportError:
    allocate_lock, get_ident = _Flag, int  # type: ignore[assignment]

_LONGEST_WAIT_US = 2_000_000
SHARED: "dict[int, Wires]" = {}  # those that have a driver, by their key


def wires_for(key: object) -> "Wires":
    """The wires of every bus that gives the same `key`. With None, wires that are not shared."""
    wires = Wires(key)
    # Pins go by their id(), since Blinka's cannot be hashed.
    return wires if key is None else SHARED.setdefault(id(key), wires)


def try_lock(wires: "Wires") -> bool:
    """Ctrl-C cannot come between this taking the lock and its caller storing the result.

    CircuitPython could raise it there after a method call, so this makes none.
    """
    acquire = wires.acquire
    return acquire(0)


class Wires:
    """Only one job at a time may use the wires: a frame, a refresh, a read, or a change of driver.

    A timer or pin handler cannot wait for the job that it has interrupted. So a job that finds
    the wires busy is queued, and whoever has them runs the queue afterwards.
    """

    user: "PinUser | None" = None  # the hardware that keeps the pins between frames
    background: "BackgroundUser | None" = None  # one that goes on after others have had a turn
    _queue_runner: "int | None" = None  # a thread

    def __init__(self, key: object) -> None:
        self._key = key
        self.lock: "Lock" = allocate_lock() if _ON_MICROPYTHON else _Flag()
        self.acquire: "Callable[..., bool]" = self.lock.acquire
        self.queue: "deque[Job]" = deque((), 16)
        self.drivers: "dict[object, Device]" = {}  # by the other pins that lead to their chips
        self._held: "dict[object, Held]" = {}

    def run_soon(self, job: "Job") -> None:
        """Run `job()` now, or else as soon as the job that has the wires is done."""
        if not self._run_if_free(job):
            # Or a busy thread could refill the queue for ever, and the other would never return.
            if self._queue_runner not in (None, get_ident()):
                return self.run(job)
            if job not in self.queue:
                self.queue.append(job)
        self.run_queue()

    def run(self, job: "Job") -> None:
        """Wait for the wires, and run `job()`."""
        for _ in self.attempts():
            if self._run_if_free(job):
                return self.run_queue()

    def attempts(self) -> "Iterator[None]":
        """Paces the tries for the lock, and raises when they have gone on too long."""
        yield
        # This is real time even on mock pins, whose clock belongs to the thread that is sending.
        start = ticks_us()
        while ticks_diff(ticks_us(), start) < _LONGEST_WAIT_US:
            sleep_us(100)
            yield
        raise RuntimeError(
            "this bus is in the middle of a frame: "
            "make this call from the main program, not from a timer or a pin handler"
        )

    def run_queue(self) -> None:
        # A timer that fires faster than a frame is sent would never let the queue run empty.
        # Its next call then takes up what is left.
        for _ in range(32):
            if not (self.queue and self._run_if_free(self._run_first)):
                break

    def join(self, place: object, driver: "Device") -> None:
        self.drivers[place] = driver
        if self._key is not None:
            SHARED[id(self._key)] = self

    def leave(self, driver: "Device") -> None:
        """The last driver to leave gives back the pins that the wires hold."""
        others = {place: each for place, each in self.drivers.items() if each is not driver}
        if not others:
            for key in list(self._held):
                self.let_go(key)
            if SHARED.get(id(self._key)) is self:
                del SHARED[id(self._key)]
        self.drivers = others

    def keep(self, key: object, make: "Callable[[], Held]") -> "Held":
        """What is held under `key`, until `let_go()` or the last driver's end."""
        if key not in self._held:
            self._held[key] = make()
        return self._held[key]

    def hold(self, pin: "Pin", level: "int | None") -> "Line":
        """Keep a pin at `level`, or as an input, until `let_go(id(pin))`."""
        held = self.keep(id(pin), lambda: line(pin))
        held.claim(level)
        return held  # type: ignore[return-value]

    def let_go(self, key: object) -> None:
        if key in self._held:
            self._held[key].release()
            del self._held[key]

    def hand_to(self, user: "PinUser | None") -> None:
        """Stop the hardware that has the pins, unless it is `user`."""
        if self.user and self.user is not user:
            self.user.stop()
        self.user = user

    def forget(self, user: "PinUser") -> None:
        if self.background is user:
            self.background = None
        if self.user is user:
            self.user = None

    def set_background(self, user: "BackgroundUser") -> None:
        self.hand_to(user)
        self.background = user

    def resume_background(self) -> None:
        if self.background and self.background is not self.user:
            self.background.start()

    def _run_if_free(self, job: "Job") -> bool:
        locked: object = False
        try:
            locked = try_lock(self)
            if not locked:
                return False
            job()
            locked = self.lock.release()
        except:
            if locked:
                self.lock.release()
            raise
        return True

    def _run_first(self) -> None:
        try:
            self._queue_runner = get_ident()
            if self.queue:
                self.queue.popleft()()
        finally:
            self._queue_runner = None
