"""Gray scale and multiplexing for the on/off sinks, by binary code modulation.

A refresh is a run of slots: for each row, one for each bit of the level. A slot shifts and
latches that bit of every channel, then holds /OE low for a time that doubles with each bit.

An engine plays the slots. It has `stride` (a slot's bytes), `start()`, `stop()`, `back()` (the
frame that is not showing), `swap()`, `dim(brightness)`, `refresh()` and `rate()`.
"""

if False:
    from typing import Any

FLICKER_HZ = 100


def flicker_error(fits: "Any", rows: int, bits: int) -> ValueError:
    """Says what would do instead, by asking `fits(rows, bits)`."""
    depths = [depth for depth in range(1, bits) if fits(rows, depth)]
    heights = [height for height in range(1, rows) if fits(height, bits)]
    ways = ["bits=%d" % depths[-1]] if depths else []
    ways += ["%d rows" % heights[-1]] if heights else []
    ways.append("a shorter chain or a faster bus (PIOBus is the fastest)")
    message = "%d row(s) at %d bits would refresh under %d Hz here, and flicker: use %s"
    return ValueError(message % (rows, bits, FLICKER_HZ, ", or ".join(ways)))
