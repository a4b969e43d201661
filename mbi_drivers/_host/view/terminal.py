"""Draws frames in the terminal: live and in colour, or as plain text when piped."""

import os
import re
import shutil
import time
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import TextIO

from .picture import Colour, Frame, Picture, Rows, has_light

_UNLIT = (48, 48, 52)
_SHADES = ".:+*#"
_HUES = ".RGYBMCW"  # by which of red, green and blue are strong
_PLAIN_WIDTH = 100
_PLAIN_INTERVAL_S = 0.5
_CATCH_UP_S = 0.1
# Less than this is not seen, or is only a busy moment of the computer's.
_NOTICEABLY_SLOWER = 1.15
_HIDE_CURSOR, _SHOW_CURSOR = "\x1b[?25l", "\x1b[?25h"
# Control codes, but for tabs and line ends; and the marks that turn the text's direction.
_UNPRINTABLE = re.compile(r"[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
# Where each segment of a digit is drawn: in plain text, and in colour.
_SMALL_DIGIT = (" a  ", "fgb:", "edc.")
_LARGE_DIGIT = (" aaaa    ", "f    b : ", " gggg    ", "e    c : ", " dddd  . ")


def printable(text: str) -> str:
    """`text` with its control codes spelled out, so that they cannot act on the terminal."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def print_picture(rows: Rows, stream: TextIO) -> None:
    """One still picture in full colour, with no label."""
    if _takes_colour(stream) and _takes_unicode(stream):
        print(*_in_blocks(rows, shutil.get_terminal_size().columns), sep="\n", file=stream)
    else:
        print(*("".join(map(_letter, row)) for row in rows), sep="\n", file=stream)


def _takes_colour(stream: TextIO) -> bool:
    return stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def _takes_unicode(stream: TextIO) -> bool:
    return (stream.encoding or "").lower().startswith("utf")


def _letter(colour: Colour) -> str:
    top = max(colour)
    hue = _HUES[sum(1 << at for at, part in enumerate(colour) if 2 * part > top)]
    return hue if top > 127 else hue.lower()


def _takes_any_colour() -> bool:
    return os.environ.get("COLORTERM") in ("truecolor", "24bit")


@lru_cache(4096)
def _ink(colour: Sequence[int], exact: bool) -> str:
    if exact:
        return ";".join(map(str, (2, *colour)))
    red, green, blue = cube = [max(0, round((part - 55) / 40)) for part in colour]
    too_dim_for_the_cube = any(colour) and not any(cube)
    return f"5;{236 if too_dim_for_the_cube else 16 + 36 * red + 6 * green + blue}"


def _in_blocks(rows: Rows, columns: int) -> Iterator[str]:
    """Two rows to a line, which makes the pixels square."""
    rows, exact = [*rows, [(0, 0, 0)] * len(rows[0])], _takes_any_colour()
    for left in range(0, len(rows[0]), columns):
        for upper, lower in zip(rows[::2], rows[1::2]):
            pairs = list(zip(upper, lower))[left : left + columns]
            cells = (f"\x1b[38;{_ink(a, exact)};48;{_ink(b, exact)}m▀" for a, b in pairs)
            yield "".join(cells) + "\x1b[0m"


def _digit_lines(
    picture: Picture, width: int, shape: Sequence[str], draw: Callable[[str, Colour], str]
) -> Iterator[str]:
    digits = [dict(zip(picture.segments, digit)) for digit in picture.rows]
    across = max(1, (width - 2) // len(shape[0]))
    for left in range(0, len(digits), across):
        for line in shape:
            yield (
                "  "
                + "".join(
                    draw(name, digit[name]) if name in digit else " "
                    for digit in digits[left : left + across]
                    for name in line
                ).rstrip()
            )


def _lines(
    frame: Frame,
    width: int,
    draw: Callable[[Colour, bool], str],
    draw_digits: Callable[[Picture, int], Iterator[str]],
    gap: str = "",
    blocks: bool = False,
) -> Iterator[str]:
    for picture in frame:
        yield picture.label[:width]
        if picture.segments:
            yield from draw_digits(picture, width)
            continue
        if blocks and picture.full_colour and len(picture.rows) > 1:
            yield from ("  " + line for line in _in_blocks(picture.rows, max(1, width - 2)))
            continue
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

    def hurry(self) -> None:
        """Print the next frame that differs, however soon it comes."""
        self._due_s = 0.0

    def show(self, frame: Frame, seconds: float) -> None:
        self._latest = frame, seconds
        # The dark before the program's first picture is not worth printing.
        if (self._printed or has_light(frame)) and seconds >= self._due_s:
            self._print()

    def write(self, text: str) -> int:
        self._stream.write(printable(text))
        return len(text)

    def flush(self) -> None:
        self._stream.flush()

    def close(self) -> None:
        self._print()

    def _print(self) -> None:
        frame, seconds = self._latest
        lines = list(_lines(frame, _PLAIN_WIDTH, self._shade, self._digits))
        if lines and lines != self._printed:
            self._stream.write("\n".join([f"--- {seconds:.2f} s", *lines, ""]))
            self._printed = lines
            self._due_s = seconds + _PLAIN_INTERVAL_S - 1e-6

    @staticmethod
    def _digits(picture: Picture, width: int) -> Iterator[str]:
        def stroke(name: str, colour: Colour) -> str:
            mark = "_" if name in "adg" else "|" if name in "bcef" else name
            return mark if any(colour) else " "

        return _digit_lines(picture, width, _SMALL_DIGIT, stroke)

    @staticmethod
    def _shade(colour: Colour, full_colour: bool) -> str:
        if full_colour:
            return _letter(colour)
        # Rounded up, so that only a dark LED is a dot.
        return _SHADES[-(-max(colour) * (len(_SHADES) - 1) // 255)]


class LiveView:
    """Redraws in place, in real time. Text written to it scrolls by above the picture."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._height = 0
        self._unfinished_line = ""
        self._latest: tuple[Frame, float] = ((), 0.0)
        self._origin_s: float | None = None
        self._lost_s = 0.0
        self._unicode, self._exact = _takes_unicode(stream), _takes_any_colour()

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
            self._stream.write(f"{self._rewind()}\x1b[J{printable(lines)}\n")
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
        lines = list(_lines(frame, width - 1, self._dot, self._digits, " ", self._unicode))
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
        return self._coloured("●" if self._unicode else "O", colour)

    def _digits(self, picture: Picture, width: int) -> Iterator[str]:
        def stroke(name: str, colour: Colour) -> str:
            marks = "━┃●" if self._unicode else "-|o"
            return self._coloured(marks[0 if name in "adg" else 1 if name in "bcef" else 2], colour)

        return _digit_lines(picture, width, _LARGE_DIGIT, stroke)

    def _coloured(self, mark: str, colour: Colour) -> str:
        return f"\x1b[38;{_ink(tuple(map(max, colour, _UNLIT)), self._exact)}m{mark}"


def open_view(stream: TextIO) -> PlainView | LiveView:
    return LiveView(stream) if _takes_colour(stream) else PlainView(stream)
