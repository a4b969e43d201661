"""PIO programs as machine words. Both firmwares take these, so neither needs an assembler.

In each program, CLK is the side-set pin, SDI the out pin and LE the set pin. Y holds a frame's
number of bits, less one. A frame comes top bit first, padded in front to whole 32-bit words.
"""

from array import array

if False:
    from .._contracts import Pin
    from .transport import Limits

const = int  # MicroPython's compiler inlines these constants, so their names take no RAM

# Opcodes, with all but the last operand filled in.
JMP, JMP_IF_NO_X, JMP_X_DOWN, JMP_IF_NO_Y = 0x0000, 0x0020, 0x0040, 0x0060
WAIT_FOR_IRQ, RAISE_IRQ, CLEAR_IRQ = 0x20C0, 0xC000, 0xC040
OUT_PINS, OUT_X, OUT_NULL, OUT_ISR = 0x6000, 0x6020, 0x6060, 0x60C0
SET_PINS, SET_X, SET_Y, IN_X = 0xE000, 0xE020, 0xE040, 0x4020
PINS_LOW, PINS_FROM_ISR, X_FROM_Y, X_FROM_ISR = 0xA003, 0xA006, 0xA022, 0xA026
NOP, Y_FROM_ISR, CLEAR_ISR = 0xA042, 0xA046, 0xA0C3
_CLK_HIGH = const(0x1000)

_SHORTEST_PULSE_HZ = const(50_000_000)  # CLK stays high, and low, for 20 ns
_FIFO_BITS = const(288)  # when DMA is done, the FIFO and the shift register may hold nine words


class Role:
    """One state machine's part in a program."""

    def __init__(
        self,
        set_up: "list[int]",
        divider: int,
        side: "Pin",
        outs: "list[Pin]",
        latch: "Pin",
        high: "list[Pin]",
    ) -> None:
        self.set_up = set_up  # instructions to run before the program
        self.divider = divider
        self.side, self.outs, self.latch = side, outs, latch  # its side-set, out and set pins
        self.high = high  # the pins that start high


def link_program(
    system_hz: int, pins: "tuple[Pin, Pin, Pin]", limits: "Limits", hz: int, bits: int
) -> "tuple[array[int], Role, int, int]":
    """Also returns the cycles that the machine may run on after DMA, and those of a frame."""
    clk, sdi, le = pins
    divider, high, low = clock_timing(system_hz, limits, hz, 16)
    if le:
        program, set_up = latched_program(bits, high, low)
    else:
        program, set_up = packet_program(bits, high, low, limits.rest_periods)
    period, between = divider * (high + low), limits.rest_periods + 32  # 32 cover a latch
    drain = period * (_FIFO_BITS + between * (2 + _FIFO_BITS // max(bits, 32)))
    return program, Role(set_up, divider, clk, [sdi], le, []), drain, period * (bits + between)


def lasting(cycles: int) -> int:
    """The delay field of an instruction that takes `cycles`."""
    return (cycles - 1) << 8


def drop_padding(bits: int) -> int:
    return OUT_NULL | -bits % 32 if bits % 32 else NOP


def clock_timing(system_hz: int, limits: "Limits", hz: int, longest: int) -> "tuple[int, int, int]":
    """(divider, high cycles, low cycles) for the fastest clock that is not above `hz`.

    The divider is whole: a fraction would make some periods shorter than their mean.
    `longest` is the most cycles that one instruction can take.
    """
    period = -(-system_hz // hz)
    pulse = -(-system_hz // _SHORTEST_PULSE_HZ)
    options = []
    for cycles in range(3, 2 * longest + 1):
        divider = max(-(-period // cycles), -(-pulse // (cycles // 2)))
        options.append((divider * cycles, divider, cycles))
        if divider == 1:
            break
    period, divider, cycles = min(options)
    # CircuitPython may add 1/256 to the divider, which must not break the chip's lowest rate.
    if limits.min_hz and period + period // 256 + 1 > system_hz // limits.min_hz:
        return clock_timing(system_hz, limits, hz + hz // 50, longest)
    return divider, cycles // 2, cycles - cycles // 2


def load_isr(value: int) -> "list[int]":
    """Instructions that put a value of up to 20 bits in the ISR."""
    words = [CLEAR_ISR]
    for shift in (15, 10, 5, 0):
        words += [SET_X | value >> shift & 31, IN_X | 5]
    return words


def latched_program(bits: int, high: int, low: int) -> "tuple[array[int], list[int]]":
    """The program and its set-up, for data taken on the rising edge and then latched."""
    program = (
        X_FROM_Y,
        drop_padding(bits),
        OUT_PINS | 1,  # the clock is low here, since this may wait for the next frame
        NOP | lasting(low - 1),  # simulators would drop a delay on an OUT that has waited
        JMP_X_DOWN | 2 | _CLK_HIGH | lasting(high),
        PINS_LOW | lasting(16),
        SET_PINS | 1 | lasting(16),
        SET_PINS | 0 | lasting(16),
    )
    return array("H", program), load_isr(bits - 1) + [Y_FROM_ISR]


def packet_program(bits: int, high: int, low: int, rest: int) -> "tuple[array[int], list[int]]":
    """The same for data taken on the falling edge, after a rest of so many clock periods."""
    program = (
        X_FROM_ISR,
        JMP_X_DOWN | 1,
        X_FROM_Y,
        drop_padding(bits),
        OUT_PINS | 1,  # the clock is low here, since this may wait for the next packet
        NOP | _CLK_HIGH | lasting(high),
        JMP_X_DOWN | 4 | lasting(low - 1),
        PINS_LOW,
    )
    return array("H", program), load_isr(bits - 1) + [Y_FROM_ISR] + load_isr(rest * (high + low))
