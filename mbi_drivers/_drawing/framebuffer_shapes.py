"""Lines, ellipses and polygons, rounded as MicroPython's framebuf rounds them."""

if False:
    from typing import Sequence

    from .framebuffer_surface import Surface

_FAR = 2000  # bitmaptools counts in 16 bits, and also visits the pixels that lie outside


def line(surface: "Surface", x1: int, y1: int, x2: int, y2: int, ink: int) -> None:
    """A pixel for each step along the longer axis. A tie goes toward the line's end."""
    if surface.tools and _line_in_c(surface, x1, y1, x2, y2, ink):
        return
    cells, length, breadth = surface.cells, surface.width, surface.height
    forward, sideways = 1, surface.stride
    if abs(y2 - y1) > abs(x2 - x1):
        x1, y1, x2, y2 = y1, x1, y2, x2
        length, breadth, forward, sideways = breadth, length, sideways, forward
    run, rise, sign = abs(x2 - x1) or 1, 2 * abs(y2 - y1), 1 if y2 > y1 else -1
    for along in range(max(min(x1, x2), 0), min(max(x1, x2) + 1, length)):
        across = y1 + sign * ((rise * abs(along - x1) + run) // (2 * run))
        if 0 <= across < breadth:
            cells[along * forward + across * sideways] = ink


def _line_in_c(surface: "Surface", x1: int, y1: int, x2: int, y2: int, ink: int) -> bool:
    """Draw it with bitmaptools, if that can be made to give the same pixels.

    They differ only in a tie, where the true line passes midway between two pixels. bitmaptools
    then takes the one that is nearer the left end, or the top end of a steep line.
    """
    if abs(x1) + abs(y1) + abs(x2) + abs(y2) > _FAR:
        return False
    run, rise, forward, sideways = x2 - x1, y2 - y1, 1, surface.stride
    if abs(rise) > abs(run):
        run, rise, forward, sideways = rise, run, sideways, forward
    # There are ties only if 2 divides the run more often than it divides the rise.
    if run <= 0 or not 0 < rise & -rise < run & -run:
        surface.tools.draw_line(surface.buffer, x1, y1, x2, y2, ink)
        return True
    width, height = surface.width, surface.height
    if x1 | y1 | x2 | y2 < 0 or x1 >= width or x2 >= width or y1 >= height or y2 >= height:
        return False
    if rise < 0:
        rise, sideways = -rise, -sideways
    ties, rest = run, rise  # their greatest common divisor is the number of ties
    while rest:
        ties, rest = rest, ties % rest
    run, rise = run // ties, rise // ties
    step = run * forward + rise * sideways
    first = y1 * surface.stride + x1 + run // 2 * forward + rise // 2 * sideways
    cells, wrong, kept = surface.cells, range(first, first + ties * step, step), []
    for at in wrong:
        kept.append(cells[at])
    surface.tools.draw_line(surface.buffer, x1, y1, x2, y2, ink)
    for at, old in zip(wrong, kept):
        cells[at], cells[at + sideways] = old, ink
    return True


def ellipse(
    surface: "Surface", x: int, y: int, xr: int, yr: int, ink: int, fill: bool, quadrants: int
) -> None:
    width, height, outline = surface.width, surface.height, quadrants == 15 and not fill
    if outline and surface.tools and 0 <= xr == yr < _FAR and 0 <= x < width and 0 <= y < height:
        surface.tools.draw_circle(surface.buffer, x, y, xr, ink)
        return
    cells, stride = surface.cells, surface.stride
    outs, asides = _arc(xr, yr)
    flat_outs, flat_asides = _arc(yr, xr)
    points = zip(outs + flat_asides, asides + flat_outs)
    if outline and 0 < xr <= x < width - xr and 0 < yr <= y < height - yr:  # none is clipped
        middle = y * stride + x
        for dx, dy in points:
            above, below = middle - dy * stride, middle + dy * stride
            cells[above - dx] = cells[above + dx] = cells[below - dx] = cells[below + dx] = ink
    elif fill:
        reach: "dict[int, int]" = {}  # how far each row reaches, so that it is drawn only once
        for dx, dy in points:
            if dx > reach.get(dy, -1):
                reach[dy] = dx
        for dy, dx in reach.items():
            for row, left, right in (y - dy, 2, 1), (y + dy, 4, 8):
                if quadrants & (left | right):
                    start = x - dx if quadrants & left else x
                    end = x + dx if quadrants & right else x
                    surface.box(start, row, end - start + 1, 1, ink)
    else:
        signs = [(1, -1), (-1, -1), (-1, 1), (1, 1)]
        signs = [each for bit, each in enumerate(signs) if quadrants >> bit & 1]
        for dx, dy in points:
            for x_sign, y_sign in signs:
                column, row = x + x_sign * dx, y + y_sign * dy
                if 0 <= column < width and 0 <= row < height:
                    cells[row * stride + column] = ink


def _arc(radius: int, other: int) -> "tuple[list[int], list[int]]":
    """From the end of one axis to where the slope is 1: how far out and aside each pixel is."""
    out, aside, aa, bb, outs = radius, 0, radius * radius, other * other, []
    while bb * out >= aa * aside:
        outs.append(out)
        aside += 1
        if not (aa or bb):
            break
        # Step in when the pixel further in misses the curve by less.
        if 2 * (bb * (out * out - aa) + aa * aside * aside) > bb * (2 * out - 1):
            out -= 1
    return outs, list(range(aside))


def polygon(
    surface: "Surface", x: int, y: int, numbers: "Sequence[int]", ink: int, fill: bool
) -> None:
    corners = [(numbers[at], numbers[at + 1]) for at in range(0, len(numbers) - 1, 2)]
    # Each edge runs backwards, as in MicroPython, because its direction decides its ties.
    edges = [corner + corners[at - 1] for at, corner in enumerate(corners)]
    for x1, y1, x2, y2 in edges:
        if not fill or y1 == y2:
            line(surface, x + x1, y + y1, x + x2, y + y2, ink)
        else:  # the filled rows stop short of an edge's lower end
            surface.box(x + (x1 if y1 > y2 else x2), y + max(y1, y2), 1, 1, ink)
    if fill and corners:
        rows = [corner[1] for corner in corners]
        for row in range(max(min(rows), -y), min(max(rows), surface.height - y)):
            crossings = sorted(
                _toward_zero(32 * x1 + _toward_zero(32 * (x2 - x1) * (row - y1), y2 - y1) + 16, 32)
                for x1, y1, x2, y2 in edges
                if (y1 > row) != (y2 > row)
            )
            for at in range(0, len(crossings), 2):
                count = crossings[at + 1] - crossings[at] + 1
                surface.box(x + crossings[at], y + row, count, 1, ink)


def _toward_zero(dividend: int, divisor: int) -> int:
    return dividend // divisor if (dividend < 0) == (divisor < 0) else -(-dividend // divisor)
