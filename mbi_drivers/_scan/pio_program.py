"""The scan's PIO program, which two state machines share, and its timing in cycles.

The shifter has CLK, SDI and LE, and takes each slot's bits. The lighter has /OE and the rows,
and takes three words a slot. So the next slot shifts in while this one is lit, and parallel data
lines would change the shifter alone. Neither can wait for DMA, or for the other, while lit.
"""

from array import array

from .._transports.pio_programs import (
    CLEAR_IRQ,
    JMP,
    JMP_IF_NO_Y,
    JMP_X_DOWN,
    JMP_Y_DOWN,
    NOP,
    OUT_NULL,
    OUT_PINS,
    OUT_X,
    OUT_Y,
    RAISE_IRQ,
    SET_PINS,
    SET_Y,
    WAIT_FOR_IRQ,
    X_FROM_Y,
    Y_FROM_ISR,
    lasting,
    load_isr,
)

LONGEST = 8  # an optional side-set leaves three bits for delays
_SIDE_LOW, _SIDE_HIGH = 0x1000, 0x1800
_DARK, _LATCHED = 6, 7  # IRQ flags
_SHIFTER, _LIGHTER = 1, 10

LIGHTER_SET_UP = [SET_Y | 0]


def shifter_set_up(channels: int) -> "list[int]":
    return load_isr(channels - 1) + [Y_FROM_ISR, CLEAR_IRQ | _DARK, CLEAR_IRQ | _LATCHED]


def scan_program(channels: int, high: int, low: int, has_rows: bool) -> "array[int]":
    padding = -channels % 32
    program = (
        JMP_IF_NO_Y | _LIGHTER,
        # The shifter. Y holds the channels less one.
        X_FROM_Y,
        OUT_PINS | 1 | _SIDE_LOW | lasting(low),
        JMP_X_DOWN | _SHIFTER + 1 | _SIDE_HIGH | lasting(high),
        (OUT_NULL | padding if padding else NOP) | _SIDE_LOW | lasting(LONGEST),
        WAIT_FOR_IRQ | _DARK,
        SET_PINS | 1 | lasting(LONGEST),
        SET_PINS | 0 | lasting(LONGEST),
        RAISE_IRQ | _LATCHED,
        JMP | _SHIFTER,
        # The lighter.
        OUT_Y | 24,
        OUT_X | 8,
        JMP_X_DOWN | _LIGHTER + 2,  # the outputs take a while to go off
        RAISE_IRQ | _DARK,
        OUT_PINS if has_rows else OUT_NULL,
        OUT_X,
        JMP_X_DOWN | _LIGHTER + 6,  # the dead time
        WAIT_FOR_IRQ | _LATCHED,
        JMP_IF_NO_Y | _LIGHTER,
        JMP_Y_DOWN | _LIGHTER + 9 | _SIDE_LOW,
        JMP | _LIGHTER | _SIDE_HIGH,
    )
    return array("H", program)


def lighter_words(settle: int, rows: int, dark: int, lit: int) -> "tuple[int, int, int]":
    """A slot: wait `settle` cycles, set the row pins, wait `dark`, then light for `lit`, if any."""
    return max(lit - 1, 0) << 8 | settle, rows, dark


def row_cycles(
    slots: "list[tuple[int, int]]", settle: int, channels: int, timing: "tuple[int, int, int]"
) -> int:
    """How long a row of (dark, lit) slots takes, once the two machines are in step."""
    divider, high, low = timing
    shift = (channels * (high + low) + LONGEST + 3) * divider
    latch = (2 * LONGEST + 1) * divider
    shifted = ready = 0
    for _ in range(3):
        start = ready
        for dark, lit in slots:
            is_dark = ready + settle + 4
            latched = max(shifted, is_dark) + latch
            shifted = latched + shift
            ready = max(latched + 1, is_dark + dark + 3) + (lit + 3 if lit else 2)
    return ready - start
