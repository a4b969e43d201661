"""`viper_shift.shift` with delays, for a board on which that would be faster than was asked.

It takes the same job, and it too stores to the set and clear registers by turns.
"""

if False:
    from ..._viper import micropython, ptr8, ptr32


@micropython.viper
def shift(high: ptr32, low: ptr32, data: ptr8, size: int) -> object:
    """Call it as `shift(job, 0, data, size)`. It reuses two arguments as `viper_shift` does."""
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
