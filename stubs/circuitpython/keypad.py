"""Keys on pins of their own, scanned in the background."""

from collections import deque
from collections.abc import Sequence
from math import inf

from mbi_drivers._host.run.absent import Absent
from mbi_drivers._host.run.board import running_board

from .digitalio import Claim, Pull
from .microcontroller import Pin
from .supervisor import ticks_ms

_bench = running_board().bench

KeyMatrix, ShiftRegisterKeys = Absent("keypad.KeyMatrix"), Absent("keypad.ShiftRegisterKeys")


class Event:
    def __init__(
        self, key_number: int = 0, pressed: bool = True, timestamp: int | None = None
    ) -> None:
        self.key_number, self.pressed = key_number, pressed
        self.timestamp = ticks_ms() if timestamp is None else timestamp

    @property
    def released(self) -> bool:
        return not self.pressed

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Event) and hash(self) == hash(other)

    def __hash__(self) -> int:
        return self.pressed << 15 | self.key_number

    def __repr__(self) -> str:
        return f"<Event: key_number {self.key_number} {'pressed' if self.pressed else 'released'}>"


class EventQueue:
    def __init__(self, size: int) -> None:
        self.overflowed = False
        self._events: deque[Event] = deque((), size)

    def get(self) -> Event | None:
        return self._events.popleft() if self._events else None

    def get_into(self, event: Event) -> bool:
        if found := self.get():
            vars(event).update(vars(found))
        return found is not None

    def clear(self) -> None:
        self._events.clear()
        self.overflowed = False

    def __len__(self) -> int:
        return len(self._events)

    def _record(self, event: Event) -> None:
        if len(self._events) == self._events.maxlen:
            self.overflowed = True
        else:
            self._events.append(event)


class Keys(Claim):
    def __init__(
        self,
        pins: Sequence[Pin],
        *,
        value_when_pressed: bool,
        pull: bool = True,
        interval: float = 0.02,
        max_events: int = 64,
        debounce_threshold: int = 1,
    ) -> None:
        away = Pull.DOWN if value_when_pressed else Pull.UP
        super().__init__(pins, away if pull else None)
        self.key_count, self.events = len(self._pins), EventQueue(max_events)
        self._pressed_level, self._threshold = int(bool(value_when_pressed)), debounce_threshold
        self._interval_ns = max(interval, 1 / 1024) * 1e9  # the firmware's tick is the shortest
        self._undo.callback(_bench._set_alarm, self, inf)
        self.reset()

    def reset(self) -> None:
        """Take every key as released, so that one that is held gives a new event."""
        # Each count moves toward the threshold while its key is pressed, and away while it is not.
        self._counts = [-self._threshold] * self.key_count
        self._ring()

    def _ring(self) -> None:
        _bench._set_alarm(self, _bench.now_ns + self._interval_ns)
        for number, pin in enumerate(self._pins):
            toward = 1 if pin._net.logic == self._pressed_level else -1
            if self._counts[number] * toward < self._threshold:
                self._counts[number] += toward
                if not self._counts[number]:
                    self._counts[number] = toward * self._threshold
                    self.events._record(Event(number, toward > 0))
