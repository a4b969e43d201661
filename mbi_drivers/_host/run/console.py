"""The board's USB serial port: the bytes that a program reads from `sys.stdin`."""

import os
import queue
import sys
import threading
import time
from collections.abc import Callable
from math import inf
from typing import TYPE_CHECKING

from ..view.camera import FRAME_NS

if TYPE_CHECKING:
    from .board import VirtualBoard

_LOOK_NS = 1_000_000
_CHUNK = 4096


class Console:
    """Holds what a test has sent, until the program reads it."""

    def __init__(self, board: "VirtualBoard") -> None:
        self.arrived = bytearray()
        self.is_wired = False  # whether the test sends anything, now or later
        self._board = board

    def available(self, within_s: float = 0) -> int:
        """How many bytes have arrived. If there are none, it waits so long for some."""
        board = self._board
        end_ns = board.bench.now_ns + within_s * 1e9
        while not self._look() and board.bench.now_ns < end_ns:
            board.sleep_until(min(end_ns, board.bench.now_ns + _LOOK_NS))
        return len(self.arrived)

    def read(self, count: int = -1, until: int | None = None) -> bytes:
        """Waits for `count` bytes, or for the byte `until`. As on a board, the input never ends."""
        data = bytearray()
        while len(data) != count and not (data and data[-1] == until):
            self.available(inf)
            size = len(self.arrived) if count < 0 else count - len(data)
            if until is not None and until in self.arrived[:size]:
                size = self.arrived.index(until) + 1
            data += self.arrived[:size]
            del self.arrived[:size]
        return bytes(data)

    def _look(self) -> bool:
        return bool(self.arrived)


class PipedConsole(Console):
    """Passes on this computer's standard input, no faster than the LEDs can be watched."""

    def __init__(self, board: "VirtualBoard", frames_shown: Callable[[], int]) -> None:
        super().__init__(board)
        self.has_data = False  # whether anything ever came
        self._frames_shown = frames_shown
        self._frames_seen = 0
        self._chunks: queue.Queue[bytes] = queue.Queue(16)
        self._origin_s: float | None = None  # the real time at which virtual time was 0
        self._ended = False

    def _look(self) -> bool:
        board = self._board
        if self._origin_s is None:
            self._origin_s = time.monotonic() - board.bench.now_ns / 1e9
            self._frames_seen = self._frames_shown()
            threading.Thread(target=self._receive, daemon=True).start()
        if not self.arrived and not self._ended:
            # The sender lives in real time, so virtual time must not run ahead of it.
            ahead_s = self._origin_s + board.bench.now_ns / 1e9 - time.monotonic()
            try:
                chunk = self._chunks.get(timeout=min(max(ahead_s, 0), 0.1))
            except queue.Empty:
                return False
            self.arrived += chunk
            self._ended = not chunk
            self.has_data |= bool(chunk)
            if not self.has_data:
                board.tell("nothing arrives on sys.stdin: pipe a sender into run.")
        if self.arrived and self._frames_seen != self._frames_shown():
            # The next frame waits until the camera has taken a whole picture of the last one.
            board.sleep_until((board.bench.now_ns // FRAME_NS + 2) * FRAME_NS)
        self._frames_seen = self._frames_shown()
        return bool(self.arrived)

    def _receive(self) -> None:
        try:
            source = sys.stdin.fileno()
            while chunk := os.read(source, _CHUNK):
                self._chunks.put(chunk)
        except (OSError, ValueError, AttributeError):  # there is no standard input
            pass
        self._chunks.put(b"")
