"""A whole refresh on the GPIO registers; the twin of `_scan.pin_refresher`."""

from machine import disable_irq, enable_irq
from micropython import const

if False:
    from ..._viper import micropython, ptr8, ptr32

# A job's words. CLK, LE and /OE each have three: the address that makes the pin active, the one
# that ends that, and its mask.
CLK = const(0)
LE = const(3)
OE = const(6)
# GPIO 0 to 31 are one bank, and the rest another. For each: the set and clear addresses, and the
# mask of its data pins.
FIRST_BANK = const(9)
SECOND_BANK = const(12)
PACE = const(15)  # turns of delay in each half of a clock
CLOCKS = const(16)  # a slot's; 0 where send() shifts and latches
PACKED = const(17)  # 7 for a bit a clock, 0 for a byte
STRIDE = const(18)
ROWS = const(19)
BITS = const(20)
HOLD = const(21)  # turns before each word on the row pins
DEAD = const(22)  # and after a row's first latch
EACH_SLOT = const(23)  # let interrupts in after each slot, and not only after each row
PLAIN = const(24)  # CLK and the data are all in the first bank, and there is no PACE
# For each bit: its turns of light, /OE's mask or 0 to stay dark, and that mask again if the pulse
# ends before the shift.
PULSES = const(25)
SAMPLES = const(61)  # for each value of a sample, the data pins to set in either bank


# Viper keeps only the first two variables in registers.
@micropython.viper
def refresh(n: int, job: ptr32, frame: ptr8, rows: ptr32, send: object, slots: object) -> object:
    """`rows` has, for each row and then for the end, a count of words and four masks for each."""
    set_first = ptr32(job[FIRST_BANK])
    clear_first = ptr32(job[FIRST_BANK + 1])
    set_second = ptr32(job[SECOND_BANK])
    clear_second = ptr32(job[SECOND_BANK + 1])
    samples = ptr32(int(job) + 4 * SAMPLES)
    packed = job[PACKED]
    byte_shift = packed & 3
    sample_mask = 1 if packed else 63
    last = job[ROWS] * job[BITS]
    bit = job[BITS] - 1
    masked = 0
    state = send  # any object, until there is a state
    # Each turn shows one slot and shifts the next. The first has none to show, and one more turn
    # leaves the rows idle.
    for slot in range(last + 2):
        if not masked:
            state = disable_irq()
            masked = 1
        light = 0
        early = 0
        turns = 0
        if slot:
            if bit == 0:
                for _ in range(rows[0]):
                    n = job[HOLD]
                    while n:
                        n -= 1
                    set_first[0] = rows[1]
                    clear_first[0] = rows[2]
                    set_second[0] = rows[3]
                    clear_second[0] = rows[4]
                    rows = ptr32(int(rows) + 16)
                rows = ptr32(int(rows) + 4)
            if slot > last:
                break
            for _ in range(2):  # the loop gives LE its time
                ptr32(job[LE])[0] = job[LE + 2]
            ptr32(job[LE + 1])[0] = job[LE + 2]
            n = job[DEAD] if bit == 0 else 0
            while n:
                n -= 1
            turns = job[PULSES + 3 * bit]
            light = job[PULSES + 1 + 3 * bit]
            early = job[PULSES + 2 + 3 * bit]
        if slot == last:
            frame = ptr8(int(frame) - job[STRIDE])  # a pulse that holds a shift needs one
        dark = ptr32(job[OE + 1])
        n = turns
        ptr32(job[OE])[0] = light
        while n:
            n -= 1
        dark[0] = early
        # No loop branches on the data, or a pulse that holds it would vary with the picture.
        if job[PLAIN]:
            clk = job[CLK + 2]
            lowered = job[FIRST_BANK + 2] | clk
            if packed:
                for byte in range(job[CLOCKS] >> 3):
                    n = frame[byte] << 1 | 1  # the 1 marks the end
                    while n & 255:
                        clear_first[0] = lowered
                        set_first[0] = samples[n >> 7 & 2]
                        set_first[0] = clk
                        n <<= 1
            else:
                for n in range(job[CLOCKS]):
                    sample = samples[(frame[n] & 63) << 1]
                    clear_first[0] = lowered
                    set_first[0] = sample
                    set_first[0] = clk
            n = job[CLOCKS]
        while n < job[CLOCKS]:
            sample = (frame[n >> byte_shift] >> ((n ^ 7) & packed) & sample_mask) << 1
            ptr32(job[CLK + 1])[0] = job[CLK + 2]
            clear_first[0] = job[FIRST_BANK + 2]
            set_first[0] = samples[sample]
            clear_second[0] = job[SECOND_BANK + 2]
            set_second[0] = samples[sample + 1]
            turns = job[PACE]
            while turns:
                turns -= 1
            ptr32(job[CLK])[0] = job[CLK + 2]
            n += 1
            turns = job[PACE]
            while turns:
                turns -= 1
        dark[0] = light
        ptr32(job[CLK + 1])[0] = job[CLK + 2]
        frame = ptr8(int(frame) + job[STRIDE])
        bit += 1
        if bit == job[BITS]:
            bit = 0
        if bit == 0 or job[EACH_SLOT]:
            enable_irq(state)
            masked = 0
        if send:
            if slot != last:
                send(slots[slot])  # type: ignore
    enable_irq(state)
    return None
