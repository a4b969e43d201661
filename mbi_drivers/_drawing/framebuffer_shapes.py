"""The pixels of lines, ellipses and polygons, rounded as MicroPython's framebuf rounds them.

Each shape is a run of spans, which may overlap and may leave the picture. The picture's width and
height only spare the work for what lies far outside.
"""

if False:
    from typing import Iterator, Sequence

    from .framebuffer_types import Spans


def line(x1: int, y1: int, x2: int, y2: int, width: int, height: int) -> "Spans":
    """A pixel for each step along the longer axis. A tie goes toward the line's end."""
    steep = abs(y2 - y1) > abs(x2 - x1)
    if steep:
        x1, y1, x2, y2, width = y1, x1, y2, x2, height
    run, rise, sign = abs(x2 - x1) or 1, 2 * abs(y2 - y1), 1 if y2 > y1 else -1
    for along in range(max(min(x1, x2), 0), min(max(x1, x2) + 1, width)):
        across = y1 + sign * ((rise * abs(along - x1) + run) // (2 * run))
        yield (across, along, 1) if steep else (along, across, 1)


def ellipse(x: int, y: int, xr: int, yr: int, fill: bool, quadrants: int) -> "Spans":
    for flat in (False, True):
        for dx, dy in _arc(yr, xr) if flat else _arc(xr, yr):
            if flat:
                dx, dy = dy, dx
            right, count = (x, dx + 1) if fill else (x + dx, 1)
            if quadrants & 1:
                yield right, y - dy, count
            if quadrants & 2:
                yield x - dx, y - dy, count
            if quadrants & 4:
                yield x - dx, y + dy, count
            if quadrants & 8:
                yield right, y + dy, count


def _arc(radius: int, other: int) -> "Iterator[tuple[int, int]]":
    """From the end of one axis to where the slope is 1: how far out, and how far aside."""
    out, aside, aa, bb = radius, 0, radius * radius, other * other
    while bb * out >= aa * aside:
        yield out, aside
        if not (aa or bb):
            return
        aside += 1
        # Step in when the pixel further in misses the curve by less.
        if 2 * (bb * (out * out - aa) + aa * aside * aside) > bb * (2 * out - 1):
            out -= 1


def polygon(
    x: int, y: int, numbers: "Sequence[int]", fill: bool, width: int, height: int
) -> "Spans":
    corners = [(numbers[at], numbers[at + 1]) for at in range(0, len(numbers) - 1, 2)]
    # Backwards, since the direction of an edge decides its ties.
    edges = [corner + corners[at - 1] for at, corner in enumerate(corners)]
    for x1, y1, x2, y2 in edges:
        if not fill or y1 == y2:
            yield from line(x + x1, y + y1, x + x2, y + y2, width, height)
        else:  # the rows below stop short of an edge's lower end
            yield (x + x1, y + y1, 1) if y1 > y2 else (x + x2, y + y2, 1)
    if fill and corners:
        rows = [corner[1] for corner in corners]
        for row in range(max(min(rows), -y), min(max(rows), height - y)):
            crossings = sorted(
                _toward_zero(32 * x1 + _toward_zero(32 * (x2 - x1) * (row - y1), y2 - y1) + 16, 32)
                for x1, y1, x2, y2 in edges
                if (y1 > row) != (y2 > row)
            )
            for at in range(0, len(crossings), 2):
                yield x + crossings[at], y + row, crossings[at + 1] - crossings[at] + 1


def _toward_zero(dividend: int, divisor: int) -> int:
    return dividend // divisor if (dividend < 0) == (divisor < 0) else -(-dividend // divisor)
