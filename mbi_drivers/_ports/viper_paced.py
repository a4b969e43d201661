"""`viper_shift`'s loop with delays, for when it would run faster than was asked."""

from .viper_shift import time_us

if False:
    from typing import Any

    from .._viper import micropython, ptr8, ptr32


def pace(dry: "Any", data: bytes, wanted_us: int) -> "tuple[Any, int]":
    """(the loop, the delay with which it takes at least `wanted_us` over 64 bytes)."""
    fast = time_us(lambda: _shift(dry, 0, data, 64))
    dry[5] = 16
    slow = time_us(lambda: _shift(dry, 0, data, 64))
    quickest = fast * 5 // 6  # as in the other loop, a byte's first bit raises the mean
    return _shift, max(0, -((quickest - wanted_us) * 16 // (slow - fast - 2)))


@micropython.viper
def _shift(job: ptr32, delay: int, data: ptr8, size: int) -> object:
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
