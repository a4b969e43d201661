"""The refusal of a scan that would be too slow."""

from . import FLICKER_HZ

if False:
    from collections.abc import Callable


def flicker_error(
    fits: "Callable[[int, int], bool]", rows: int, bits: int, faster: str
) -> ValueError:
    """Says what would do instead, by asking `fits(rows, bits)`."""
    depths = [depth for depth in range(1, bits) if fits(rows, depth)]
    heights = [height for height in range(1, rows) if fits(height, bits)]
    ways = ["bits=%d" % depths[-1]] if depths else []
    ways += ["%d rows" % heights[-1]] if heights else []
    ways.append("a shorter chain or " + faster)
    message = "%d row(s) at %d bits would refresh under %d Hz here, and flicker: use %s"
    return ValueError(message % (rows, bits, FLICKER_HZ, ", or ".join(ways)))
