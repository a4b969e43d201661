"""Works out what changes when a display's `rotation` is set. It loads only then."""

from array import array

from .._checks import refusal

if False:
    from collections.abc import Sequence

    from .._contracts import Given, Native


def degrees_of(rotation: "Given") -> int:
    """It also takes 1, 2 and 3, since Adafruit's displays count in quarter turns."""
    if rotation not in (0, 90, 180, 270, 1, 2, 3):
        raise refusal("rotation", rotation, int, "0, 90, 180 or 270")
    return int(rotation if rotation > 3 else 90 * rotation)


def new_places(width: int, height: int, degrees: int) -> "array[int]":
    """The index that each pixel has, once the coordinates have turned clockwise by so much."""
    last = width * height - 1
    first, right, down = (
        (0, 1, width),
        (last + 1 - height, -height, 1),
        (last, -1, -width),
        (height - 1, height, -1),
    )[degrees // 90 % 4]
    return array("H", (first + x * right + y * down for y in range(height) for x in range(width)))


def new_sources(sources: "Sequence[int]", places: "array[int]") -> "array[int]":
    """A source beyond the picture stands for no pixel, and stays as it is."""
    return array("H", (places[each] if each < len(places) else each for each in sources))


def move_pixels(pixels: "Native", places: "array[int]") -> None:
    """`pixels` is a view of the picture's bytes."""
    old, size = bytes(pixels), len(pixels) // len(places)
    for at in range(len(old)):
        pixels[places[at // size] * size + at % size] = old[at]
