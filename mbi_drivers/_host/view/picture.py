"""What a display looks like at one moment."""

from collections.abc import Sequence
from dataclasses import dataclass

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
    # For seven-segment digits, each row is a digit, and this names its LEDs, such as "abcdefg.".
    segments: str = ""


Frame = tuple[Picture, ...]


def has_light(frame: Frame) -> bool:
    return any(max(map(max, row)) for picture in frame for row in picture.rows)


def shade(power: float) -> int:
    # An LED's duty is linear light; a screen takes gamma-encoded values.
    return round(255 * min(1.0, power) ** (1 / 2.2))


def on_screen(light: Light, power: float = 1.0) -> Colour:
    red, green, blue = light
    return shade(red * power), shade(green * power), shade(blue * power)
