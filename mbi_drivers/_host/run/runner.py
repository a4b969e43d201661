"""The thread that a board runs in, so that a test can pause its program and look at the LEDs."""

import threading
from collections.abc import Callable

__tracebackhide__ = True
_GRACE_S = 2


class Runner:
    """The caller and the board's thread take turns: they never run at the same time."""

    def __init__(self, work: Callable[[], None]) -> None:
        self._thread = threading.Thread(target=work, name="virtual board", daemon=True)
        self._turn = threading.Condition()
        self._boards_turn = self._stopping = False
        self._failure: BaseException | None = None

    def resume(self) -> None:
        """Let the board run until it pauses. Raises the exception that it paused with."""
        with self._turn:
            self._boards_turn = True
            if self._thread.ident is None:
                self._thread.start()
            self._turn.notify_all()
            while self._boards_turn:
                self._turn.wait(0.1)  # on Windows, Ctrl-C cannot break an endless wait
        failure, self._failure = self._failure, None
        if failure:
            raise failure

    def pause(self, failure: BaseException | None = None) -> None:
        """Called on the board's side. Returns at the next resume(), or at stop()."""
        with self._turn:
            self._failure = failure
            self._boards_turn = False
            self._turn.notify_all()
            self._turn.wait_for(lambda: self._boards_turn or self._stopping)

    def stop(self) -> None:
        """Wait for the work to end. Raises an exception that it ended with."""
        with self._turn:
            self._stopping = True
            self._turn.notify_all()
        if self._thread.ident is not None:
            self._thread.join(_GRACE_S)
        failure, self._failure = self._failure, None
        if failure:
            raise failure
