"""The twin of `i2s_plan.paint`."""

from .i2s_plan import CLK, LIT

if False:
    from .._viper import micropython, ptr8, ptr16, ptr32


@micropython.viper
def paint(
    memory: ptr32, pages: ptr32, start: int, bodies: ptr16, light: ptr16, frame: ptr8, lanes: int
) -> object:
    clock = 0
    while bodies[1]:
        place = start + bodies[0]
        words = bodies[1]
        clocks = bodies[2]
        lit = light[bodies[3]]
        # Each turn fills a run of words that lie in one page and differ only in their data.
        while words:
            count = 512 - (place & 511)
            if count > words:
                count = words
            word = bodies[4] * 0x10001
            if lit == 1:
                count = 1
                word |= 0x10000 << int(LIT)
            elif lit > 1:
                if count > lit >> 1:
                    count = lit >> 1
                word |= 0x10001 << int(LIT)
            if 0 < clocks < count:
                count = clocks
            at = pages[place >> 9] + (place & 511)
            end = at + count
            if clocks > 0:
                word |= 1 << int(CLK)
                while at < end:
                    data = frame[clock] if lanes else frame[clock >> 3] >> (7 - (clock & 7)) & 1
                    memory[at] = word | data * 0x10001
                    clock += 1
                    at += 1
            while at < end:
                memory[at] = word
                at += 1
            place += count
            words -= count
            clocks -= count
            lit -= 2 * count
        bodies = ptr16(int(bodies) + 10)
    return None
