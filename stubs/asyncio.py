"""CPython's asyncio on the virtual clock, with the extras of the boards' own."""

import asyncio
import selectors
from collections.abc import Awaitable, Coroutine
from typing import Any, TypeVar

from mbi_drivers._host.run.absent import Absent, refuse
from mbi_drivers._host.run.board import running_board

_T = TypeVar("_T")
_board = running_board()
# How often the loop looks for tasks that a timer or a thread has woken.
_LOOK_S = 0.001
_lost_errors: list[BaseException] = []


class _VirtualWait(selectors.SelectSelector):
    def select(self, timeout: float | None = None) -> list[Any]:
        if _lost_errors:
            raise _lost_errors.pop()
        _board.step()
        _board.sleep(_LOOK_S if timeout is None else min(timeout, _LOOK_S))
        return []


class _VirtualLoop(asyncio.SelectorEventLoop):
    def time(self) -> float:
        return _board.bench.now_ns / 1e9

    def _leave_the_board(self, *_: Any, **__: Any) -> Any:
        refuse("the network")

    create_connection = create_server = create_datagram_endpoint = _leave_the_board
    create_unix_connection = create_unix_server = sock_connect = _leave_the_board
    getaddrinfo = getnameinfo = subprocess_exec = subprocess_shell = _leave_the_board


def _keep_error(loop: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
    """An error in a task that nothing awaits fails the run, where asyncio would only log it."""
    if "exception" in context:
        _lost_errors.append(context["exception"])


_loop = _VirtualLoop(_VirtualWait())
_loop.set_exception_handler(_keep_error)


def get_event_loop() -> asyncio.AbstractEventLoop:
    return _loop


new_event_loop = get_event_loop


def create_task(coroutine: Coroutine[Any, Any, _T]) -> asyncio.Task[_T]:
    """On a board, this works before run() too."""
    return _loop.create_task(coroutine)


def run(coroutine: Coroutine[Any, Any, _T]) -> _T:
    return _loop.run_until_complete(coroutine)


async def sleep_ms(ms: int) -> None:
    await asyncio.sleep(ms / 1000)


async def wait_for_ms(awaitable: Awaitable[_T], timeout: int) -> _T:
    return await asyncio.wait_for(awaitable, timeout / 1000)


class ThreadSafeFlag(asyncio.Event):
    async def wait(self) -> None:  # type: ignore[override]
        await super().wait()
        self.clear()


StreamReader = StreamWriter = Absent("asyncio's streams")


def _close() -> None:
    for task in asyncio.all_tasks(_loop):
        task.get_coro().close()  # type: ignore[union-attr]
    _loop.close()


_board.at_power_off.callback(_close)


def __getattr__(name: str) -> Any:
    return getattr(asyncio, name)
