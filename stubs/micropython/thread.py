"""MicroPython's _thread."""

import threading
from collections.abc import Callable, Mapping, Sequence
from typing import NoReturn

from mbi_drivers._host.run.board import running_board

_board = running_board()
_RETRY_S = 100e-6

get_ident = threading.get_ident


def start_new_thread(
    function: Callable[..., object],
    arguments: Sequence[object],
    keywords: Mapping[str, object] | None = None,
) -> int:
    if not isinstance(arguments, (tuple, list)):
        raise TypeError(f"object '{type(arguments).__name__}' isn't a tuple or list")
    if _board.model.has_pio and _board.threads.others:
        raise OSError("core1 in use")
    return _board.threads.start(lambda: function(*arguments, **keywords or {}), _board.bench.now_ns)


def exit() -> NoReturn:
    raise SystemExit


def stack_size(size: int = 0) -> int:
    return 0


class LockType:
    """Threads get it in the order that they asked, so none starves."""

    _asked = _released = 0

    def acquire(self, wait: object = True, timeout: float = -1) -> bool:
        """As on the board, the timeout is not heeded."""
        if self.locked() and not wait:
            return False
        place = self._asked
        self._asked += 1
        while self._released < place:
            _board.sleep(_RETRY_S)
        return True

    def release(self) -> None:
        if not self.locked():
            raise RuntimeError("the lock is not held")
        self._released += 1

    def locked(self) -> bool:
        return self._released < self._asked

    __enter__ = acquire

    def __exit__(self, *exception: object) -> None:
        self.release()


allocate_lock = LockType
