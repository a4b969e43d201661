"""`viper_shift`'s loop with delays, for when it would run faster than was asked."""

if False:
    from ..._viper import micropython, ptr8, ptr32


@micropython.viper
def shift(job: ptr32, delay: int, data: ptr8, size: int) -> object:
    high = ptr32(job[0])
    low = ptr32(job[1])
    for at in range(size):
        mask = 128
        while mask:
            if data[at] & mask:
                high[0] = job[3]
            else:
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
    for _ in range(2):
        low[0] = job[3]
    for _ in range(2):
        high[0] = job[4]
    low[0] = job[4]
    return None
