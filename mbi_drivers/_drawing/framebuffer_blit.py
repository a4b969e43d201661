"""Copies one picture onto another."""

if False:
    from typing import Sequence

    from .framebuffer_types import Cells, Readable, Surface


def blit(
    target: "Surface", source: "Readable", x: int, y: int, key: int, palette: "Readable | None"
) -> None:
    left, top, stride = max(x, 0), max(y, 0), target._fb_stride
    to, cells, most = top * stride + left, target._fb_cells, target._fb_top
    # For each row that lands on the target: where its pixels are, the first, and how many.
    rows: "list[tuple[Cells | Sequence[int], int, int]]"
    if hasattr(source, "_fb_cells"):
        own: "Surface" = source  # type: ignore[assignment]
        count = min(x + own._fb_width, target._fb_width) - left
        if count < 1:
            return
        rows = [
            (own._fb_cells, (row - y) * own._fb_stride + left - x, count)
            for row in range(top, min(y + own._fb_height, target._fb_height))
        ]
        highest = own._fb_top
        as_it_is = highest == most and own._fb_buffer is not target._fb_buffer
    else:
        rows = []
        for row in range(top, target._fb_height):
            pixels = _read(source, left - x, row - y, target._fb_width - left)
            rows.append((pixels, 0, len(pixels)))
        highest, as_it_is = None, False

    colors = None
    if palette is not None:
        if hasattr(palette, "_fb_cells"):
            table: "Surface" = palette  # type: ignore[assignment]
            colors = table._fb_cells[0 : table._fb_width]
        else:
            colors = _read(palette, 0, 0, (highest or 65535) + 1)
        if highest is None or len(colors) <= highest:
            used = max([0] + [max(row[at : at + count]) for row, at, count in rows if count])
            if used >= len(colors):
                raise ValueError("the palette has no colour %d: make it wider" % used)

    for pixels_of, start, count in rows:
        if as_it_is and colors is None and not 0 <= key <= most:
            cells[to : to + count] = pixels_of[start : start + count]
        else:
            shift = to - start
            for at in range(start, start + count):
                color = pixels_of[at] if colors is None else colors[pixels_of[at]]
                if color != key:
                    cells[at + shift] = color & most if most > 1 else color != 0
        to += stride


def _read(image: "Readable", x: int, y: int, most: int) -> "Sequence[int]":
    """The pixels from (x, y) to the right."""
    pixels = []
    for column in range(x, x + most):
        color = image.pixel(column, y)
        if color is None:
            break
        pixels.append(color)
    return pixels
