"""Checks a panel's size, map and tiles, and works out which pixel each clock of each row shows."""

from array import array

from .._checks import refusal, whole
from .._copying import copy, doubling

if False:
    from collections.abc import Sequence

    from .._contracts import Given

    # Some pixels of a row of one panel: the first x, their address, and each one's place.
    Run = tuple[int, int, Sequence[int]]

# On some panels an address lights two bands of rows in each half, and the chain passes through a
# block of one band, then a block of the other. Each entry has: a block's width, where -2 means half
# the panel's; which band comes first, with 0 the upper; and whether the upper one runs backwards.
MAPS = {
    "stripe": (-1, 1, False),
    "flipped-stripe": (-1, 0, False),
    "checkered": (-2, 1, False),
    "coreman": (-2, 0, False),
    "spiral": (-4, 0, True),
    "z-stripe": (8, 0, False),
    "z-stripe-uneven": (8, 1, False),
    "inversed-z-stripe": (8, 1, True),
    "qiangli-q8": (4, 1, False),
    "blocks-of-16": (16, 1, False),
}
_MOST_ROWS, _MOST_CLOCKS = 64, 4096


class Layout:
    """Call `orient()` and then `sources()`. A pixel's place is its clock within its row."""

    def __init__(
        self, width: int, height: int, halves: int, tiles: object, mapping: object
    ) -> None:
        self.size = whole("width", width, 1, 4096), whole("height", height, 1, 4096)
        if self.size[0] * self.size[1] > 65535:
            raise ValueError("width times height must be at most 65535")
        if not isinstance(tiles, (tuple, list)) or len(tiles) != 2:
            raise refusal("tiles", tiles, (tuple, list), "(panels across, panels down)")
        self._across, self._down = across, down = [whole("tiles", n, 1, 64) for n in tiles]
        if width % across or height % (down * halves):
            message = "for %d x %d tiles, width must be a multiple of %d and height one of %d"
            raise ValueError(message % (across, down, across, down * halves))
        self._wide, self._high = self.size[0] // across, self.size[1] // down
        self._half = self._high // halves
        self._function = mapping if callable(mapping) else None
        if self._function:
            self._measure_function()
        else:
            self._bands = _bands(mapping, self._wide)
            if self._half % len(self._bands):
                multiple = len(self._bands) * halves
                raise ValueError("this mapping needs a height in multiples of %d" % multiple)
            self.rows = self._half // len(self._bands)
            self._tile_clocks = self._wide * len(self._bands)
        self.clocks = self._tile_clocks * across * down
        if self.rows > _MOST_ROWS:
            message = "this needs %d row addresses; the limit is %d: check tiles="
            raise ValueError(message % (self.rows, _MOST_ROWS))
        if self.clocks > _MOST_CLOCKS:
            message = "this needs %d clocks for each row; the limit is %d: use fewer panels"
            raise ValueError(message % (self.clocks, _MOST_CLOCKS))

    def orient(self, serpentine: "str | None", from_bottom: bool, rotation: int) -> None:
        if serpentine not in (None, "left", "right"):
            raise refusal("serpentine", serpentine, str, 'None, "left" or "right"')
        if rotation not in (0, 90, 180, 270):
            raise refusal("rotation", rotation, int, "0, 90, 180 or 270")
        self._serpentine = serpentine
        self._from_bottom = whole("from_bottom", from_bottom, 0, 1)
        width, height = self.size
        last = width * height - 1
        # The pixel that shows at the top left, and the steps to the next one right and down.
        self._turn = (
            (0, 1, width),
            (last + 1 - height, -height, 1),
            (last, -1, -width),
            (height - 1, height, -1),
        )[int(rotation) // 90]
        if rotation % 180:
            self.size = height, width

    def sources(self) -> "array[int]":
        """For each row and clock, the upper half's pixel and the lower's.

        A place with no LED gets the extra pixel behind the picture, which is always black.
        """
        sources = array("H", bytes(4 * self.rows * self.clocks))
        sources[-1] = self.size[0] * self.size[1]
        copy(doubling(memoryview(sources), 1))
        for y in range(self._high):
            runs = self._runs(y)
            # The first clocks travel farthest, to the left end of the last row of tiles.
            for tile in range(self._across * self._down):
                origin, step = self._origin(tile, y)
                for x, address, places in runs:
                    at = 2 * (address * self.clocks + tile * self._tile_clocks) + y // self._half
                    pixel = origin + x * step
                    for place in places:
                        sources[at + place + place] = pixel
                        pixel += step
        return sources

    def _origin(self, tile: int, y: int) -> "tuple[int, int]":
        """The pixel at the start of a tile's row `y`, and the step to the next."""
        first, right, down = self._turn
        tile_row, x = self._down - 1 - tile // self._across, tile % self._across * self._wide
        top = self._high * (self._down - 1 - tile_row if self._from_bottom else tile_row)
        if self._serpentine == ("left", "right")[tile_row & 1]:  # these tiles are upside down
            x, y = self._across * self._wide - 1 - x, self._high - 1 - y
            return first + x * right + (top + y) * down, -right
        return first + x * right + (top + y) * down, right

    def _runs(self, y: int) -> "Sequence[Run]":
        if not self._function:
            return [(0, y % self.rows, self._bands[y % self._half // self.rows])]
        runs: "list[tuple[int, int, list[int]]]" = []
        for x in range(self._wide):
            spot = self._function(x, y)
            if not isinstance(spot, (tuple, list)) or len(spot) != 2:
                raise refusal("mapping(%d, %d)" % (x, y), spot, (), "(address, place)")
            address = whole("a mapping's address", spot[0], 0, _MOST_ROWS - 1)
            if not runs or runs[-1][1] != address:
                runs.append((x, address, []))
            runs[-1][2].append(whole("a mapping's place", spot[1], 0, _MOST_CLOCKS - 1))
        return runs

    def _measure_function(self) -> None:
        """Find the rows and clocks of a user's function, which must give no place twice."""
        self.rows = self._tile_clocks = 0
        taken: "dict[tuple[int, int], bytearray]" = {}
        for y in range(self._high):
            for _, address, places in self._runs(y):
                self.rows = max(self.rows, address + 1)
                self._tile_clocks = max(self._tile_clocks, max(places) + 1)
                marks = taken.setdefault((y // self._half, address), bytearray())
                marks.extend(bytes(self._tile_clocks - len(marks)))
                for place in places:
                    if marks[place]:
                        raise ValueError("mapping gives (%d, %d) to two pixels" % (address, place))
                    marks[place] = 1


def _bands(mapping: "Given", width: int) -> "list[Sequence[int]]":
    """For each band of a half, from the top, the place of each x."""
    if mapping is None:
        return [range(width)]
    name = mapping.lower() if isinstance(mapping, str) else None
    turns: "Sequence[int]"
    if name == "hub12":
        block, turns, mirrored = 8, (3, 2, 1, 0), False
    else:
        if name in MAPS:
            block, first, mirrored = MAPS[name]
            block = block if block > 0 else max(width // -block, 1)
        elif isinstance(mapping, (tuple, list)) and len(mapping) == 3:
            block = whole("a mapping's block", mapping[0], 1, width)
            first = whole("a mapping's first band", mapping[1], 0, 1)
            mirrored = bool(mapping[2])
        else:
            allowed = "a function, (block, first band, mirrored) or one of HUB12, "
            raise refusal("mapping", mapping, (str, tuple), allowed + ", ".join(sorted(MAPS)))
        turns = first, 1 - first
    if width % block:
        raise ValueError("this mapping needs a width in multiples of %d" % block)
    bands: "list[Sequence[int]]" = []
    for turn in turns:
        inside = range(block - 1, -1, -1) if mirrored and not bands else range(block)
        starts = range(turn * block, len(turns) * width, len(turns) * block)
        bands.append([start + offset for start in starts for offset in inside])
    return bands
