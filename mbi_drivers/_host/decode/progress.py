"""A progress bar on standard error, for long work at a terminal."""

import io
import os
import sys
import time

from .capture import Capture
from .text import printable_line

QUIET_S = 0.5  # work that ends sooner shows no bar
_REDRAW_S = 0.1
_CELLS = 30


class Progress:
    def __init__(self, file: io.BufferedReader) -> None:
        self._file = file
        self._size = os.fstat(file.fileno()).st_size if file.seekable() else 0
        self._due_s = time.monotonic() + QUIET_S if sys.stderr.isatty() else float("inf")
        self._drawn = 0

    def update(self, capture: Capture, captured_s: float) -> None:
        if time.monotonic() < self._due_s:
            return
        self._due_s = time.monotonic() + _REDRAW_S
        share = capture.share_read()
        if share is None and self._size:
            share = 1.0 if self._file.closed else min(1.0, self._file.tell() / self._size)
        text = f"{captured_s:.3f} s of the capture"
        if share is not None:
            text = f"[{'#' * round(share * _CELLS):{_CELLS}}] {share:4.0%}  {text}"
        self._drawn = len(text)
        print(f"\r{text}", end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._drawn:
            print(f"\r{' ' * self._drawn}\r", end="", file=sys.stderr, flush=True)
            self._drawn = 0

    def print(self, line: str) -> None:
        if self._drawn and sys.stdout.isatty():
            self.clear()
        print(printable_line(line))
