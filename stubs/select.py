"""Waiting on streams. Nothing is typed at a virtual board, and nothing arrives."""

from mbi_drivers._host.run.board import running_board

_board = running_board()

POLLIN, POLLOUT, POLLERR, POLLHUP = 1, 4, 8, 16


def _wait(seconds: float | None) -> None:
    _board.tell("nothing arrives on a stream, so select and poll only wait.")
    _board.sleep(float("inf") if seconds is None or seconds < 0 else seconds)


class poll:
    def __init__(self) -> None:
        self._masks: dict[object, int] = {}

    def register(self, stream: object, mask: int = POLLIN | POLLOUT) -> None:
        self._masks[stream] = mask

    modify = register

    def unregister(self, stream: object) -> None:
        self._masks.pop(stream, None)

    def poll(self, timeout: int = -1, flags: int = 0) -> list[tuple[object, int]]:
        ready = [(stream, POLLOUT) for stream, mask in self._masks.items() if mask & POLLOUT]
        if not ready:
            _wait(timeout / 1000)
        return ready

    ipoll = poll


def select(
    readers: list[object], writers: list[object], others: list[object], timeout: float | None = None
) -> tuple[list[object], ...]:
    if not writers:
        _wait(timeout)
    return [], list(writers), []
