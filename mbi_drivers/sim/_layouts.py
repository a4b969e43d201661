"""Where a panel's pixels sit in its chains."""

if False:
    from collections.abc import Callable
    from typing import Any

    # From a pixel of one panel to its address, and its place in clocking order.
    Map = Callable[[int, int], tuple[int, int]]

# Panels that light four rows: the width of a block, or a share of the panel's width as a float;
# the band that is clocked first; whether band 0 runs backwards inside a block.
_FOUR_ROWS = {
    "stripe": (1.0, 1, False),
    "flipped-stripe": (1.0, 0, False),
    "checkered": (0.5, 1, False),
    "coreman": (0.5, 0, False),
    "spiral": (0.25, 0, True),
    "z-stripe": (8, 0, False),
    "z-stripe-uneven": (8, 1, False),
    "inversed-z-stripe": (8, 1, True),
    "qiangli-q8": (4, 1, False),
    "blocks-of-16": (16, 1, False),
}
MAPS = tuple(sorted(_FOUR_ROWS)) + ("HUB12",)


def _hub12(x: int, y: int) -> "tuple[int, int]":
    return y % 4, 32 * (x // 8) + 8 * (3 - y // 4) + x % 8


def _four_rows(width: int, rows: int, block: "Any", first: int, mirrored: bool) -> "Map":
    """`rows` is how many hang on one set of data lines."""
    if isinstance(block, float):
        block = int(block * width)
    if rows % 2 or block < 1 or width % block:
        raise ValueError("this map needs a width in blocks of %d, and rows in fours" % block)
    places: "dict[tuple[int, int], int]" = {}
    for left in range(0, width, block):
        for band in first, 1 - first:
            columns = range(left, left + block)
            for x in reversed(columns) if mirrored and band == 0 else columns:
                places[x, band] = len(places)
    scan = rows // 2
    return lambda x, y: (y % scan, places[x, y // scan % 2])


def _map(mapping: "Any", width: int, rows: int) -> "Map":
    if mapping is None:
        return lambda x, y: (y % rows, x)
    if callable(mapping):
        return mapping
    if isinstance(mapping, tuple) and len(mapping) == 3:
        return _four_rows(width, rows, *mapping)
    name = str(mapping).lower()
    if name == "hub12":
        return _hub12
    if name not in _FOUR_ROWS:
        raise ValueError("mapping must be a function or one of %s" % ", ".join(MAPS))
    return _four_rows(width, rows, *_FOUR_ROWS[name])


class Layout:
    """`places[y][x]` is (set of data lines, address, channel)."""

    def __init__(
        self,
        width: int,
        height: int,
        sets: int,
        mapping: "Any",
        tiles: "tuple[int, int]",
        serpentine: "str | None",
        from_bottom: bool,
    ) -> None:
        across, down = tiles
        if min(width, height, across, down) < 1 or width % across or height % (down * sets):
            raise ValueError(
                "%r x %r does not divide into %r x %r tiles, each with %d sets of rows"
                % (width, height, across, down, sets)
            )
        if serpentine not in (None, "left", "right"):
            raise ValueError("serpentine must be None, 'left' or 'right', not %r" % (serpentine,))
        wide, high = width // across, height // down
        tile, self.scan, clocks = _tile(wide, high, high // sets, _map(mapping, wide, high // sets))
        self.clocks = clocks * across * down
        self.places: "list[list[tuple[int, int, int]]]" = [[] for _ in range(height)]
        # Follow the cable. Seen from the front, data enters an upright panel at its right edge.
        for rank in range(down):
            top = high * (down - 1 - rank if from_bottom else rank)
            inverted = serpentine == ("right" if rank % 2 else "left")
            for y in range(high):
                line = [
                    (half, address, (rank * across + nearer + 1) * clocks - 1 - place)
                    for nearer in reversed(range(across))
                    for half, address, place in tile[y]
                ]
                if inverted:
                    line.reverse()
                self.places[top + (high - 1 - y if inverted else y)] = line


def _tile(
    width: int, height: int, rows: int, locate: "Map"
) -> "tuple[list[list[tuple[int, int, int]]], int, int]":
    """One panel's (set, address, place) by [y][x]; its number of addresses; its clocks."""
    tile = []
    owners: "dict[tuple[int, int, int], tuple[int, int]]" = {}
    for y in range(height):
        line = []
        for x in range(width):
            address, place = locate(x, y)
            spot = (y // rows, address, place)
            if address < 0 or place < 0 or spot in owners:
                raise ValueError(
                    "the map gives pixel %r address %d and place %d, which is negative or taken"
                    % ((x, y), address, place)
                )
            owners[spot] = (x, y)
            line.append(spot)
        tile.append(line)
    return tile, max(spot[1] for spot in owners) + 1, max(spot[2] for spot in owners) + 1
