"""Waiting on streams. Only `sys.stdin` ever has something to read."""

from collections.abc import Iterable
from math import inf

from mbi_drivers._host.run.board import running_board

from .sys import stdin

_board = running_board()

POLLIN, POLLOUT, POLLERR, POLLHUP = 1, 4, 8, 16


def _readable(streams: Iterable[object], seconds: float | None) -> list[object]:
    """Waits so long for one of the streams to have input."""
    seconds = inf if seconds is None or seconds < 0 else seconds
    consoles = [each for each in streams if each is stdin or each is stdin.buffer]
    if consoles:
        return consoles if _board.console.available(seconds) else []  # type: ignore[return-value]
    if seconds:
        _board.tell("nothing arrives on a stream other than sys.stdin, so select and poll wait.")
        _board.sleep(seconds)
    return []


class poll:
    def __init__(self) -> None:
        self._masks: dict[object, int] = {}

    def register(self, stream: object, mask: int = POLLIN | POLLOUT) -> None:
        self._masks[stream] = mask

    modify = register

    def unregister(self, stream: object) -> None:
        self._masks.pop(stream, None)

    def poll(self, timeout: int = -1, flags: int = 0) -> list[tuple[object, int]]:
        ready = {stream: POLLOUT for stream, mask in self._masks.items() if mask & POLLOUT}
        readers = [stream for stream, mask in self._masks.items() if mask & POLLIN]
        for stream in _readable(readers, 0 if ready else timeout / 1000):
            ready[stream] = ready.get(stream, 0) | POLLIN
        return list(ready.items())

    ipoll = poll


def select(
    readers: list[object], writers: list[object], others: list[object], timeout: float | None = None
) -> tuple[list[object], ...]:
    return _readable(readers, 0 if writers else timeout), list(writers), []
