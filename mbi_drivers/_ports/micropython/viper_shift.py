"""Shifts bytes out through the GPIO registers, then pulses LE. `PinLoop` is its portable twin.

A job is seven words: the addresses of the set and clear registers; the masks of CLK, SDI and LE;
a delay, which only `paced_shift` uses; and how many leading bits of the first byte to leave out,
from 0 to 7. A mask of 0 leaves that pin alone.

The first ESP32 can lose the second of two stores in a row to one register. So stores go to the set
and clear registers by turns, and a store of 0, which moves no pin, fills each gap.
"""

from builtins import len  # MicroPython finds a global four times as fast as a built-in.

if False:
    from ..._contracts import Given, Write
    from ..._viper import micropython, ptr8, ptr32


def sender(loop: "Given", job: "Given") -> "Write":
    """A function that sends its bytes with `loop`, which is `shift` or `paced_shift`."""

    @micropython.viper
    def send(data: object) -> object:
        return loop(job, 0, data, len(data))  # type: ignore[arg-type]

    return send


# The eight bits are written out, since a loop would cost as much as the bit itself. Each `if` runs
# while CLK is high, which gives that pulse its width. SDI changes only while CLK is low, because
# the sinks sample it on the rising edge and MBI6020 on the falling edge.
@micropython.viper
def shift(high: ptr32, low: ptr32, data: ptr8, size: int) -> object:
    """Call it as `shift(job, 0, data, size)`.

    Viper keeps only the first two variables in CPU registers, so those two arguments are reused
    for the addresses that take pins high and low.
    """
    job = high
    high = ptr32(job[0])
    low = ptr32(job[1])
    clk = job[2]
    sdi = job[3]
    # The index counts up to 0 from before the end, which is the cheapest loop in viper.
    end = ptr8(int(data) + size)
    at = 0 - size
    if job[6] and size:
        at += 1
        mask = 128 >> job[6]
        while mask:
            if data[0] & mask:
                low[0] = clk
                high[0] = sdi
                low[0] = 0
            else:
                low[0] = clk
                high[0] = 0
                low[0] = sdi
            high[0] = clk
            mask >>= 1
    while at:
        byte = end[at]
        at += 1
        if byte & 128:
            low[0] = clk
            high[0] = sdi
            low[0] = 0
        else:
            low[0] = clk
            high[0] = 0
            low[0] = sdi
        high[0] = clk
        if byte & 64:
            low[0] = clk
            high[0] = sdi
            low[0] = 0
        else:
            low[0] = clk
            high[0] = 0
            low[0] = sdi
        high[0] = clk
        if byte & 32:
            low[0] = clk
            high[0] = sdi
            low[0] = 0
        else:
            low[0] = clk
            high[0] = 0
            low[0] = sdi
        high[0] = clk
        if byte & 16:
            low[0] = clk
            high[0] = sdi
            low[0] = 0
        else:
            low[0] = clk
            high[0] = 0
            low[0] = sdi
        high[0] = clk
        if byte & 8:
            low[0] = clk
            high[0] = sdi
            low[0] = 0
        else:
            low[0] = clk
            high[0] = 0
            low[0] = sdi
        high[0] = clk
        if byte & 4:
            low[0] = clk
            high[0] = sdi
            low[0] = 0
        else:
            low[0] = clk
            high[0] = 0
            low[0] = sdi
        high[0] = clk
        if byte & 2:
            low[0] = clk
            high[0] = sdi
            low[0] = 0
        else:
            low[0] = clk
            high[0] = 0
            low[0] = sdi
        high[0] = clk
        if byte & 1:
            low[0] = clk
            high[0] = sdi
            low[0] = 0
        else:
            low[0] = clk
            high[0] = 0
            low[0] = sdi
        high[0] = clk
    low[0] = 0  # This and the lookups in `job` give the last pulses their width.
    high[0] = 0
    low[0] = job[2]
    high[0] = 0
    low[0] = job[3]
    for _ in range(2):
        high[0] = job[4]
        low[0] = 0
    high[0] = 0
    low[0] = job[4]
    return None


@micropython.viper
def paced_shift(high: ptr32, low: ptr32, data: ptr8, size: int) -> object:
    """`shift` with delays, for a board on which that would be faster than was asked."""
    job = high
    high = ptr32(job[0])
    low = ptr32(job[1])
    clk = job[2]
    sdi = job[3]
    delay = job[5]
    mask = 128 >> job[6]
    for at in range(size):
        byte = data[at]
        while mask:
            if byte & mask:
                high[0] = sdi
                low[0] = 0
            else:
                high[0] = 0
                low[0] = sdi
            turns = delay
            while turns:
                turns -= 1
            high[0] = clk
            mask >>= 1
            turns = delay
            while turns:
                turns -= 1
            low[0] = clk
        mask = 128
    high[0] = 0
    low[0] = job[3]
    for _ in range(2):  # The loop gives LE's pulse its width.
        high[0] = job[4]
        low[0] = 0
    high[0] = 0
    low[0] = job[4]
    return None
