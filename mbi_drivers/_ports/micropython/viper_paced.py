"""`viper_shift.shift` with delays, for a board on which that would be faster than was asked.

It takes the same job, and it too stores to the set and clear registers by turns.
"""

if False:
    from ..._viper import micropython, ptr8, ptr32


@micropython.viper
def shift(job: ptr32, delay: int, data: ptr8, size: int) -> object:
    """Call it as `shift(job, 0, data, size)`. As an argument, `delay` gets a CPU register."""
    high = ptr32(job[0])
    low = ptr32(job[1])
    mask = 128 >> job[6]
    for at in range(size):
        while mask:
            if data[at] & mask:
                high[0] = job[3]
                low[0] = 0
            else:
                high[0] = 0
                low[0] = job[3]
            delay = job[5]
            while delay:
                delay -= 1
            high[0] = job[2]
            delay = job[5]
            while delay:
                delay -= 1
            low[0] = job[2]
            mask >>= 1
        mask = 128
    high[0] = 0
    low[0] = job[3]
    for _ in range(2):  # The loop gives LE's pulse its width.
        high[0] = job[4]
        low[0] = 0
    high[0] = 0
    low[0] = job[4]
    return None
