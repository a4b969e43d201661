"""Takes pictures of the virtual chips, with the exposure of an eye."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from ...sim import Bench

# A whole number of the scan timer's periods, or scanned LEDs would shimmer.
FRAME_MS = 40
FRAME_NS = FRAME_MS * 1_000_000

Colour = tuple[int, int, int]
Rows = Sequence[Sequence[Colour]]
Light = Sequence[float]  # the fraction of full power in red, green and blue

RED: Light = (1.0, 0.05, 0.03)
AMBER: Light = (1.0, 0.42, 0.02)
GREEN: Light = (0.05, 1.0, 0.12)
BLUE: Light = (0.06, 0.32, 1.0)


@dataclass(frozen=True)
class Picture:
    """One display: rows of LEDs, in a screen's colours."""

    label: str
    rows: tuple[tuple[Colour, ...], ...]
    full_colour: bool = False


Frame = tuple[Picture, ...]
Subject = Callable[[], Picture]


def has_light(frame: Frame) -> bool:
    return any(max(map(max, row)) for picture in frame for row in picture.rows)


def on_screen(light: Light, power: float = 1.0) -> Colour:
    # An LED's duty is linear light; a screen takes gamma-encoded values.
    red, green, blue = (round(255 * min(1.0, part * power) ** (1 / 2.2)) for part in light)
    return red, green, blue


def bar(label: str, chain: Any, light: Light) -> Subject:
    """A chain of sinks with one LED on each channel."""

    def take() -> Picture:
        row = tuple(on_screen(light, fraction) for fraction in chain.exposure)
        chain.reset_exposure()
        return Picture(label, (row,))

    return take


def grid(
    label: str, panel: Any, light: Light, layout: Sequence[Sequence[tuple[int, int]]]
) -> Subject:
    """A multiplexed panel. `layout[y][x]` is the (channel, row) of the LED at that place."""
    scanned_rows = len({row for line in layout for _, row in line})

    def take() -> Picture:
        exposure = panel.exposure
        panel.reset_exposure()
        # Full power is a row's whole share of the time.
        rows = tuple(
            tuple(on_screen(light, exposure[row][channel] * scanned_rows) for channel, row in line)
            for line in layout
        )
        return Picture(label, rows)

    return take


def pixels(label: str, strip: Any, order: str = "RGB") -> Subject:
    """A strip of MBI6020. `order` names the colours on OUTA, OUTB and OUTC."""
    outputs = [order.upper().index(colour) for colour in "RGB"]

    def take() -> Picture:
        row = tuple(on_screen([duty[output] for output in outputs]) for duty in strip.duty)
        return Picture(label, (row,), full_colour=True)

    return take


def wall(label: str, panel: Any, rotation: int = 0) -> Subject:
    """A panel of RGB LEDs, hung so that a picture turned by `rotation` is upright."""

    def take() -> Picture:
        # Full power is a row's whole share of the time.
        rows = [tuple(on_screen(led, panel.scan) for led in row) for row in panel.exposure]
        panel.reset_exposure()
        for _ in range(rotation // 90):
            rows = list(zip(*rows))[::-1]
        return Picture(label, tuple(rows), full_colour=True)

    return take


class Camera:
    """Hands a frame of all its subjects to each screen, every FRAME_MS of virtual time."""

    def __init__(self, bench: Bench, screens: Sequence[Callable[[Frame, float], None]]) -> None:
        self.subjects: dict[object, Subject] = {}
        self._bench = bench
        self._screens = screens
        self._running = True
        self.saw_light = False
        self._wind()

    def stop(self) -> None:
        self._running = False

    def _wind(self) -> None:
        self._bench._set_alarm(self, self._bench.now_ns + FRAME_NS)

    def _ring(self) -> None:
        if self._running:
            self._wind()
            frame = tuple(take() for take in self.subjects.values())
            self.saw_light = self.saw_light or has_light(frame)
            for show in self._screens:
                show(frame, self._bench.now_ns / 1e9)
