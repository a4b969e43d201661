"""What the camera looks at: virtual chips, and how their LEDs are arranged."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain as joined
from typing import Any, Protocol

from .picture import Colour, Light, Picture, on_screen, shade

_FULL = 1 << 30  # an LED's reading when it was lit all the time


class Subject(Protocol):
    is_scanned: bool  # if so, only a whole refresh shows what an eye sees

    def expose(self) -> None:
        """End one exposure, and start the next."""

    def pictures(self, at_once: bool = False) -> list[Picture]:
        """Of the last exposure. With `at_once`, what is not scanned is shown as it is now."""


class _Film:
    """Records the light of one row of LEDs. It leaves the chips' own `exposure` to the test."""

    def __init__(self, exposure: Any) -> None:
        self._exposure, self._size = exposure, exposure.size
        self._ones = int.from_bytes(b"\0\0\0\1" * self._size, "big")
        self._shot: dict[int, float] = {}
        self._start_ns = self._end_ns = exposure.timeline.now_ns
        exposure.next_film()

    def expose(self) -> None:
        self._shot = self._exposure.next_film()
        self._start_ns, self._end_ns = self._end_ns, self._exposure.timeline.now_ns

    def readings(self) -> list[int]:
        """For each LED, how long it was lit in the last exposure, from 0 to _FULL."""
        # One long int adds up all the LEDs at once. In UTF-32 each bit of a pattern takes 32.
        total, per_ns = 0, _FULL / (self._end_ns - self._start_ns or 1)
        for pattern, lit_ns in self._shot.items():
            spread = int.from_bytes(f"{pattern:b}".encode("utf-32-be"), "big") & self._ones
            total += spread * round(lit_ns * per_ns)
        found = memoryview(total.to_bytes(4 * self._size, sys.byteorder)).cast("I").tolist()
        return found if sys.byteorder == "little" else found[::-1]


@dataclass
class View:
    """Digits or RGB pixels on some of a display's items."""

    items: list[list[int]]  # for each digit, its segments; for each pixel, red, green and blue
    segments: str = ""  # empty for pixels


class Sinks:
    """A chain of sinks with an LED on each channel, or with rows of them after mount()."""

    def __init__(self, label: str, chain: Any, light: Light, oe: Any = None) -> None:
        """`oe` is the net of /OE, whose PWM may dim the LEDs."""
        self.label, self.is_scanned = label, False
        self.views: list[View] = []
        self._chain, self._light, self._oe = chain, light, oe
        self._films = [_Film(chain._exposure)]
        self._layout: Sequence[Sequence[tuple[int, int]]]
        self._layout = [[(channel, 0) for channel in range(chain.channels)]]
        self._scanned_rows = 1
        self._rest_was_lit = False

    def mount(self, matrix: Any, layout: Sequence[Sequence[tuple[int, int]]]) -> None:
        """`layout[y][x]` is the (channel, row) of the matrix's LED at that place."""
        self._films, self._layout = list(map(_Film, matrix._exposures)), layout
        self._scanned_rows = len({row for line in layout for _, row in line})
        self.is_scanned = True

    def expose(self) -> None:
        for film in self._films:
            film.expose()

    def pictures(self, at_once: bool = False) -> list[Picture]:
        powers = self._powers_now() if at_once and not self.is_scanned else self._powers()
        found = [self._picture_of(view, powers) for view in self.views]
        for view in self.views:
            for item in joined(*view.items):
                powers[item] = 0
        # The LEDs that belong to no view are shown from when one of them first lights.
        self._rest_was_lit = bool(found) and (self._rest_was_lit or any(powers))
        if self._rest_was_lit or not found:
            colours = [on_screen(self._light, power) for power in powers]
            found.append(Picture(self.label, _in_rows(colours, len(self._layout[0]))))
        return found

    def _powers(self) -> list[float]:
        # Full power is a row's whole share of the time.
        rows, scale = [film.readings() for film in self._films], self._scanned_rows / _FULL
        return [rows[row][channel] * scale for channel, row in joined(*self._layout)]

    def _powers_now(self) -> list[float]:
        chain, pwm = self._chain, self._oe and self._oe.pwm
        pattern = chain.latched if pwm else chain._exposure.pattern
        power = 1 - pwm.duty_u16() / 65535 if pwm else 1
        return [power * (pattern >> channel & 1) for channel in range(chain.channels)]

    def _picture_of(self, view: View, powers: list[float]) -> Picture:
        groups = [[powers[item] for item in group] for group in view.items]
        if view.segments:
            digits = tuple(tuple(on_screen(self._light, each) for each in g) for g in groups)
            return Picture(self.label, digits, segments=view.segments)
        # On a matrix, a pixel stands in the row of its first LED.
        rows: dict[int, list[Colour]] = {}
        for items, light in zip(view.items, groups):
            rows.setdefault(min(items) // len(self._layout[0]), []).append(on_screen(light))
        widths = set(map(len, rows.values()))
        colours = list(joined(*rows.values()))
        grid = _in_rows(colours, widths.pop() if len(widths) == 1 else len(colours))
        return Picture(self.label, grid, full_colour=True)


class Strip:
    """A strip of MBI6020. `order` names the colours on OUTA, OUTB and OUTC."""

    is_scanned = False

    def __init__(self, label: str, strip: Any, order: str = "RGB") -> None:
        self._label, self._strip = label, strip
        self._outputs = [order.upper().index(colour) for colour in "RGB"]

    def expose(self) -> None:
        """The chips make their own PWM, so their duty is what an eye sees."""

    def pictures(self, at_once: bool = False) -> list[Picture]:
        row = (on_screen([duty[output] for output in self._outputs]) for duty in self._strip.duty)
        return [Picture(self._label, (tuple(row),), full_colour=True)]


class Wall:
    """A panel of RGB LEDs, hung so that a picture turned by `rotation` is upright."""

    is_scanned = True

    def __init__(self, label: str, panel: Any, rotation: int = 0) -> None:
        self._label, self._places = label, panel._places
        self._films = {key: list(map(_Film, leds._exposures)) for key, leds in panel._leds.items()}
        self._dark = [[0] * max(chain.channels for chain in panel.chains if chain)] * panel.scan
        # Full power is a row's whole share of the time.
        self._shade = lru_cache(4096)(lambda reading: shade(reading * panel.scan / _FULL))
        for _ in range(rotation // 90):
            self._places = list(zip(*self._places))[::-1]

    def expose(self) -> None:
        for film in joined(*self._films.values()):
            film.expose()

    def pictures(self, at_once: bool = False) -> list[Picture]:
        shades = {
            key: [list(map(self._shade, film.readings())) for film in films]
            for key, films in self._films.items()
        }
        halves = [[shades.get((half, colour), self._dark) for colour in "RGB"] for half in (0, 1)]
        leds = [[list(zip(*row)) for row in zip(*colours)] for colours in halves]
        rows = ([leds[half][row][at] for half, row, at in line] for line in self._places)
        return [Picture(self._label, tuple(map(tuple, rows)), full_colour=True)]


def _in_rows(colours: list[Colour], width: int) -> tuple[tuple[Colour, ...], ...]:
    return tuple(tuple(colours[at : at + width]) for at in range(0, len(colours), width))
