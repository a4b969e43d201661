"""A program's threads. They take turns on the one virtual clock, so every run is the same."""

import threading
from collections.abc import Callable

__tracebackhide__ = True
_GRACE_S = 2


class Stopped(BaseException):
    """Ends a thread. Not an Exception, so that the program's own handlers let it by."""


class _Turn:
    def __init__(self, wake_ns: float) -> None:
        self.wake_ns = wake_ns
        self.baton = threading.Semaphore(0)
        self.thread = threading.current_thread()


class Threads:
    """One thread runs at a time. When it waits, it wakes the one that is due next."""

    def __init__(self) -> None:
        self._main = self._current = _Turn(0)
        self.others: list[_Turn] = []
        self._failure: BaseException | None = None
        self._stopping = False

    def start(self, function: Callable[[], object], now_ns: float) -> int:
        turn = _Turn(now_ns)
        turn.thread = threading.Thread(target=self._live, args=(turn, function), daemon=True)
        self.others.append(turn)
        turn.thread.start()
        return turn.thread.ident or 0

    def give_way(self, wake_ns: float) -> None:
        """Return once no other thread is due before `wake_ns`. Raises what ended another."""
        mine = self._current
        mine.wake_ns = wake_ns
        if not self._stopping and (due := self._due()) is not mine:
            self._pass_to(due)
            mine.baton.acquire()
        if self._stopping:
            raise Stopped
        if self._failure and mine is self._main:
            failure, self._failure = self._failure, None
            raise failure

    def stop(self) -> None:
        """End all but the main thread, one at a time."""
        self._stopping = True
        for turn in list(self.others):
            self._pass_to(turn)
            turn.thread.join(_GRACE_S)
        self._current, self._stopping = self._main, bool(self.others)

    def _due(self) -> _Turn:
        return min((*self.others, self._main), key=lambda turn: turn.wake_ns)

    def _pass_to(self, turn: _Turn) -> None:
        self._current = turn
        turn.baton.release()

    def _live(self, turn: _Turn, function: Callable[[], object]) -> None:
        turn.baton.acquire()
        try:
            if not self._stopping:
                function()
        except (SystemExit, Stopped):
            pass
        except BaseException as failure:
            if not self._stopping:
                self._failure = failure
        self.others.remove(turn)
        if not self._stopping:
            self._pass_to(self._main if self._failure else self._due())
