"""PIO programs as machine words, which both firmwares take, so that neither needs an assembler.

In each, CLK is the side-set pin, SDI the out pin and LE the set pin. Y holds a frame's bits less
one. Frames come MSB first, padded behind to whole 32-bit words.
"""

from array import array

from .packet_link import REST_PERIODS

if False:
    from .._chips import Chip

# Opcodes, with all but the last operand filled in.
JMP, JMP_IF_NO_Y, JMP_X_DOWN, JMP_Y_DOWN = 0x0000, 0x0060, 0x0040, 0x0080
WAIT_FOR_IRQ, RAISE_IRQ, CLEAR_IRQ = 0x20C0, 0xC000, 0xC040
OUT_PINS, OUT_X, OUT_Y, OUT_NULL = 0x6000, 0x6020, 0x6040, 0x6060
SET_PINS, SET_X, SET_Y = 0xE000, 0xE020, 0xE040
PULL, PULL_IF_EMPTY, IN_X = 0x80A0, 0x80E0, 0x4020
PINS_LOW, X_FROM_Y, X_FROM_ISR, Y_FROM_ISR, CLEAR_ISR = 0xA003, 0xA022, 0xA026, 0xA046, 0xA0C3
NOP = 0xA042
_CLK_HIGH = 0x1000

_SHORTEST_PULSE_HZ = 50_000_000  # CLK stays high, and low, for 20 ns


def lasting(cycles: int) -> int:
    """The delay field of an instruction that takes `cycles`."""
    return (cycles - 1) << 8


def clock_timing(system_hz: int, chip: "Chip", hz: int, longest: int) -> "tuple[int, int, int]":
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
    period, divider, cycles = min(options)
    # A packet's clock has a floor, and CircuitPython may add 1/256 to the divider.
    if chip.phase and period + period // 256 + 1 > system_hz // chip.min_hz:
        return clock_timing(system_hz, chip, hz + hz // 50, longest)
    return divider, cycles // 2, cycles - cycles // 2


def load_isr(value: int) -> "list[int]":
    """Instructions that put a value of up to 20 bits in the ISR."""
    words = [CLEAR_ISR]
    for shift in (15, 10, 5, 0):
        words += [SET_X | value >> shift & 31, IN_X | 5]
    return words


def latched_program(bits: int, high: int, low: int) -> "tuple[array[int], list[int]]":
    """(program, set-up) for a sink chain: data on the rising edge, and LE after the last bit."""
    program = (
        X_FROM_Y,
        PULL,  # drops the last frame's padding, and waits here for the next
        PULL_IF_EMPTY,
        OUT_PINS | 1 | lasting(low - 1),
        JMP_X_DOWN | 2 | _CLK_HIGH | lasting(high),
        PINS_LOW | lasting(16),
        SET_PINS | 1 | lasting(16),
        SET_PINS | 0 | lasting(16),
    )
    return array("H", program), load_isr(bits - 1) + [Y_FROM_ISR]


def packet_program(bits: int, high: int, low: int) -> "tuple[array[int], list[int]]":
    """(program, set-up) for packets: a rest as long as the ISR says; data on the falling edge."""
    program = (
        X_FROM_ISR,
        JMP_X_DOWN | 1,
        X_FROM_Y,
        PULL,  # drops the last packet's padding, and waits here for the next
        PULL_IF_EMPTY,
        OUT_PINS | 1 | _CLK_HIGH | lasting(high),
        JMP_X_DOWN | 4 | lasting(low - 1),
        PINS_LOW,
    )
    set_up = load_isr(bits - 1) + [Y_FROM_ISR] + load_isr(REST_PERIODS * (high + low))
    return array("H", program), set_up
