"""Draws frames in the terminal: live and in colour, or as plain text when piped."""

import os
import shutil
import time
from collections.abc import Callable, Iterator
from typing import TextIO

from .camera import Colour, Frame, has_light

_UNLIT = (48, 48, 52)
_SHADES = ".:+*#"
_HUES = ".RGYBMCW"  # by which of red, green and blue are strong
_PLAIN_WIDTH = 100
_PLAIN_INTERVAL_S = 0.5
_CATCH_UP_S = 0.1
# Less than this is not seen, or is only a busy moment of the computer's.
_NOTICEABLY_SLOWER = 1.15
_HIDE_CURSOR, _SHOW_CURSOR = "\x1b[?25l", "\x1b[?25h"


def _lines(
    frame: Frame, width: int, draw: Callable[[Colour, bool], str], gap: str
) -> Iterator[str]:
    for picture in frame:
        yield picture.label[:width]
        leds = len(picture.rows[0])
        # A matrix keeps its shape by closing up; a single row just wraps.
        spacer = gap if len(picture.rows) == 1 or 2 + leds * len(gap + "o") <= width else ""
        across = max(1, (width - 2) // len(spacer + "o"))
        for left in range(0, leds, across):
            for row in picture.rows:
                marks = (draw(led, picture.full_colour) for led in row[left : left + across])
                yield "  " + spacer.join(marks)


class PlainView:
    """Prints a frame when it differs from the last one printed, at most twice a second."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._printed: list[str] = []
        self._latest: tuple[Frame, float] = ((), 0.0)
        self._due_s = 0.0

    def show(self, frame: Frame, seconds: float) -> None:
        self._latest = frame, seconds
        # The dark before the program's first picture is not worth printing.
        if (self._printed or has_light(frame)) and seconds >= self._due_s:
            self._print()

    def write(self, text: str) -> int:
        return self._stream.write(text)

    def flush(self) -> None:
        self._stream.flush()

    def close(self) -> None:
        self._print()

    def _print(self) -> None:
        frame, seconds = self._latest
        lines = list(_lines(frame, _PLAIN_WIDTH, self._shade, ""))
        if lines and lines != self._printed:
            self._stream.write("\n".join([f"--- {seconds:.2f} s", *lines, ""]))
            self._printed = lines
            self._due_s = seconds + _PLAIN_INTERVAL_S - 1e-6

    @staticmethod
    def _shade(colour: Colour, full_colour: bool) -> str:
        top = max(colour)
        if full_colour and top:
            hue = _HUES[sum(1 << at for at, part in enumerate(colour) if 2 * part > top)]
            return hue if top > 127 else hue.lower()
        # Rounded up, so that only a dark LED is a dot.
        return _SHADES[-(-top * (len(_SHADES) - 1) // 255)]


class LiveView:
    """Redraws in place, in real time. Text written to it scrolls by above the picture."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._height = 0
        self._unfinished_line = ""
        self._latest: tuple[Frame, float] = ((), 0.0)
        self._origin_s: float | None = None
        self._lost_s = 0.0
        self._led = "●" if (stream.encoding or "").lower().startswith("utf") else "O"
        self._true_colour = os.environ.get("COLORTERM") in ("truecolor", "24bit")

    def show(self, frame: Frame, seconds: float) -> None:
        if self._origin_s is None:  # the start-up is not part of the pace
            self._origin_s = time.monotonic() - seconds
        early_s = self._origin_s + self._lost_s + seconds - time.monotonic()
        if early_s > 0:
            time.sleep(early_s)
        else:
            # Racing to make up more than a moment would distort the animation.
            self._lost_s += max(0, -early_s - _CATCH_UP_S)
        self._latest = frame, seconds
        self._draw()

    def write(self, text: str) -> int:
        lines, newline, self._unfinished_line = (self._unfinished_line + text).rpartition("\n")
        if newline:
            self._stream.write(f"{self._rewind()}\x1b[J{lines}\n")
        return len(text)

    def flush(self) -> None:
        if self._unfinished_line:
            self.write("\n")
        self._stream.flush()

    def close(self) -> None:
        self.flush()
        self._draw()
        self._stream.write(_SHOW_CURSOR)
        self._stream.flush()

    def _draw(self) -> None:
        frame, seconds = self._latest
        width, height = shutil.get_terminal_size()
        lines = list(_lines(frame, width - 1, self._dot, " "))
        # The cursor cannot climb back over lines that have scrolled away.
        room = max(1, height - 2)
        hidden = f", {len(lines) - room} more lines in a taller window" if len(lines) > room else ""
        slower = 1 + self._lost_s / seconds if seconds else 1
        pace = f", {slower:.1f} times slower than real time" if slower > _NOTICEABLY_SLOWER else ""
        lines = [*lines[:room], f"{seconds:.2f} s{pace}{hidden}"[: width - 1]]
        drawing = "".join(f"{line}\x1b[0m\x1b[K\n" for line in lines)
        self._stream.write(f"{_HIDE_CURSOR}{self._rewind()}{drawing}\x1b[J")
        self._stream.flush()
        self._height = len(lines)

    def _rewind(self) -> str:
        height, self._height = self._height, 0
        return f"\x1b[{height}A\r" if height else ""

    def _dot(self, colour: Colour, full_colour: bool) -> str:
        red, green, blue = map(max, colour, _UNLIT)
        if self._true_colour:
            return f"\x1b[38;2;{red};{green};{blue}m{self._led}"
        cube = [max(0, round((part - 55) / 40)) for part in (red, green, blue)]
        index = 16 + 36 * cube[0] + 6 * cube[1] + cube[2] if any(cube) else 236
        return f"\x1b[38;5;{index}m{self._led}"


def open_view(stream: TextIO) -> PlainView | LiveView:
    plain = not stream.isatty() or os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
    return PlainView(stream) if plain else LiveView(stream)
