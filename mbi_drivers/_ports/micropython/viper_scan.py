"""One whole refresh through the GPIO registers. `PinRefresher` is its portable twin.

A slot is one bit of one row. A delay is counted in turns of an empty loop.

The first ESP32 can lose the second of two stores in a row to one register. So each store that
moves a pin follows a store to a register of the opposite kind, if need be a store of 0.
"""

from machine import disable_irq, enable_irq
from micropython import const

if False:
    from ..._viper import micropython, ptr8, ptr32

# Where each value is in a job, which is an array of words.
# CLK, LE and /OE have three words each: the address that makes the pin active, the address that
# makes it inactive, and its mask.
CLK = const(0)
LE = const(3)
OE = const(6)
# GPIO 0 to 31 are one bank, and the rest are another. Each has three words: its set address, its
# clear address, and the mask of its data pins.
FIRST_BANK = const(9)
SECOND_BANK = const(12)
CLOCK_DELAY = const(15)  # in each half of a clock
CLOCKS = const(16)  # clocks in a slot, or 0 if send() does the shifting and latching
PACKED = const(17)  # 7 if a byte of the frame holds eight clocks' data, 0 if it holds one's
STRIDE = const(18)  # bytes of the frame in a slot
ROWS = const(19)
BITS = const(20)
ROW_DELAY = const(21)  # before each change of the row pins
DEAD_TIME = const(22)  # the delay after a row's first latch
IRQS_EACH_SLOT = const(23)  # whether to let interrupts in after each slot, or only after each row
FAST_SHIFT = const(24)  # whether CLK and the data are all in the first bank, with no CLOCK_DELAY
# Three words for each bit: its delay while lit; /OE's mask, or 0 to stay dark; and that mask again
# if the pulse ends before the next slot is shifted, or 0 if it ends after.
PULSES = const(25)
SAMPLES = const(61)  # for each value of one clock's data, the pins to set in each of the two banks


# Viper keeps only the first two variables in CPU registers, so the busy counter `n` is an argument.
@micropython.viper
def refresh(n: int, job: ptr32, frame: ptr8, rows: ptr32, send: object, slots: object) -> object:
    """Show each slot of `frame` once, and leave the rows idle. Pass 0 as `n`.

    `rows` has an entry for each row, and a last one for idle. An entry is a count of changes to
    the row pins, then four masks for each change: set and clear, in the first bank and the second.
    """
    set_first = ptr32(job[FIRST_BANK])
    clear_first = ptr32(job[FIRST_BANK + 1])
    set_second = ptr32(job[SECOND_BANK])
    clear_second = ptr32(job[SECOND_BANK + 1])
    oe_on = ptr32(job[OE])
    oe_off = ptr32(job[OE + 1])
    samples = ptr32(int(job) + 4 * SAMPLES)
    packed = job[PACKED]
    byte_shift = packed & 3
    sample_mask = 1 if packed else 63
    last = job[ROWS] * job[BITS]
    bit = job[BITS] - 1
    irqs_off = 0
    irq_state = send  # Viper needs to see that this variable holds an object.
    # Each pass shows one slot and shifts the next. The first pass has none to show yet, and one
    # extra pass at the end leaves the rows idle.
    for slot in range(last + 2):
        if not irqs_off:
            irq_state = disable_irq()
            irqs_off = 1
        oe_mask = 0
        early_oe_mask = 0
        delay = 0
        if slot:
            if bit == 0:
                for _ in range(rows[0]):
                    n = job[ROW_DELAY]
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
            ptr32(job[LE])[0] = job[LE + 2]
            ptr32(job[LE + 1])[0] = 0  # These two stores give LE's pulse its width.
            ptr32(job[LE])[0] = 0
            ptr32(job[LE + 1])[0] = job[LE + 2]
            n = job[DEAD_TIME] if bit == 0 else 0
            while n:
                n -= 1
            delay = job[PULSES + 3 * bit]
            oe_mask = job[PULSES + 1 + 3 * bit]
            early_oe_mask = job[PULSES + 2 + 3 * bit]
        if slot == last:
            # The last pulse may be timed by a shift too, so the last slot is shifted again.
            frame = ptr8(int(frame) - job[STRIDE])
        n = delay
        oe_off[0] = 0
        oe_on[0] = oe_mask
        while n:
            n -= 1
        oe_off[0] = early_oe_mask
        set_first[0] = 0
        # No loop below branches on the data, or a pulse that spans it would vary with the picture.
        if job[FAST_SHIFT]:
            clk = job[CLK + 2]
            clk_and_data = job[FIRST_BANK + 2] | clk
            if packed:
                for byte in range(job[CLOCKS] >> 3):
                    n = frame[byte] << 1 | 1  # The loop ends when this 1 leaves the low byte.
                    while n & 255:
                        clear_first[0] = clk_and_data
                        set_first[0] = samples[n >> 7 & 2]
                        clear_first[0] = 0
                        set_first[0] = clk
                        n <<= 1
            else:
                # The index counts up to 0 from before the end, which is the cheapest loop.
                end = ptr8(int(frame) + job[CLOCKS])
                n = 0 - job[CLOCKS]
                while n:
                    sample = samples[(end[n] & 63) << 1]
                    n += 1
                    clear_first[0] = clk_and_data
                    set_first[0] = sample
                    clear_first[0] = 0
                    set_first[0] = clk
            n = job[CLOCKS]
        while n < job[CLOCKS]:
            sample = (frame[n >> byte_shift] >> ((n ^ 7) & packed) & sample_mask) << 1
            ptr32(job[CLK + 1])[0] = job[CLK + 2]
            set_first[0] = samples[sample]
            clear_first[0] = samples[sample] ^ job[FIRST_BANK + 2]
            set_second[0] = samples[sample + 1]
            clear_second[0] = samples[sample + 1] ^ job[SECOND_BANK + 2]
            delay = job[CLOCK_DELAY]
            while delay:
                delay -= 1
            ptr32(job[CLK])[0] = job[CLK + 2]
            n += 1
            delay = job[CLOCK_DELAY]
            while delay:
                delay -= 1
        oe_on[0] = 0
        oe_off[0] = oe_mask
        set_first[0] = 0
        ptr32(job[CLK + 1])[0] = job[CLK + 2]
        frame = ptr8(int(frame) + job[STRIDE])
        bit += 1
        if bit == job[BITS]:
            bit = 0
        if bit == 0 or job[IRQS_EACH_SLOT]:
            enable_irq(irq_state)
            irqs_off = 0
        if send:
            if slot != last:
                send(slots[slot])  # type: ignore
    enable_irq(irq_state)
    return None
