"""Shifts bits out through the GPIO registers; the twin of `pin_loop.PinLoop`."""

from builtins import len  # as a global, MicroPython finds it four times as fast

if False:
    from ..._contracts import Given, Write
    from ..._viper import micropython, ptr8, ptr32


def sender(loop: "Given", job: "Given") -> "Write":
    """Made here, since a closure keeps its whole module in RAM."""
    return lambda data: loop(job, 0, data, len(data))


# Unrolled, since a loop would cost as much as the bit. Each test falls inside the clock's high
# pulse, which needs that time. Viper keeps only the first two variables in registers.
@micropython.viper
def shift(high: ptr32, low: ptr32, data: ptr8, size: int) -> object:
    """`high` comes in as the job, and `low` empty."""
    job = high
    high = ptr32(job[0])
    low = ptr32(job[1])
    clk = job[2]
    sdi = job[3]
    size += int(data)
    while size - int(data):
        byte = data[0]
        data = ptr8(int(data) + 1)
        if byte & 128:
            low[0] = clk
            high[0] = sdi
        else:
            low[0] = clk
            low[0] = sdi
        high[0] = clk
        if byte & 64:
            low[0] = clk
            high[0] = sdi
        else:
            low[0] = clk
            low[0] = sdi
        high[0] = clk
        if byte & 32:
            low[0] = clk
            high[0] = sdi
        else:
            low[0] = clk
            low[0] = sdi
        high[0] = clk
        if byte & 16:
            low[0] = clk
            high[0] = sdi
        else:
            low[0] = clk
            low[0] = sdi
        high[0] = clk
        if byte & 8:
            low[0] = clk
            high[0] = sdi
        else:
            low[0] = clk
            low[0] = sdi
        high[0] = clk
        if byte & 4:
            low[0] = clk
            high[0] = sdi
        else:
            low[0] = clk
            low[0] = sdi
        high[0] = clk
        if byte & 2:
            low[0] = clk
            high[0] = sdi
        else:
            low[0] = clk
            low[0] = sdi
        high[0] = clk
        if byte & 1:
            low[0] = clk
            high[0] = sdi
        else:
            low[0] = clk
            low[0] = sdi
        high[0] = clk
    # The loops give the last pulse, and then LE, their time.
    for _ in range(2):
        low[0] = clk
    for _ in range(2):
        low[0] = sdi
    for _ in range(2):
        high[0] = job[4]
    low[0] = job[4]
    return None
