"""PIO programs as machine words, which both firmwares take, so that neither needs an assembler.

In each, CLK is the side-set pin, SDI the out pin and LE the set pin. Y holds a frame's bits less
one. Frames come MSB first by autopull, padded behind to whole 32-bit words.
"""

from array import array

from .._ports import port_of

if False:
    from .._contracts import Chip, Pin, StateMachine

SET_UP_ONLY = True
const = int  # MicroPython's compiler folds these, so their names take no RAM

# Opcodes, with all but the last operand filled in.
JMP, JMP_IF_NO_X, JMP_X_DOWN, JMP_IF_NO_Y = 0x0000, 0x0020, 0x0040, 0x0060
WAIT_FOR_IRQ, RAISE_IRQ, CLEAR_IRQ = 0x20C0, 0xC000, 0xC040
OUT_PINS, OUT_X, OUT_NULL, OUT_ISR = 0x6000, 0x6020, 0x6060, 0x60C0
SET_PINS, SET_X, SET_Y, IN_X = 0xE000, 0xE020, 0xE040, 0x4020
PINS_LOW, PINS_FROM_ISR, X_FROM_Y, X_FROM_ISR = 0xA003, 0xA006, 0xA022, 0xA026
NOP, Y_FROM_ISR, CLEAR_ISR = 0xA042, 0xA046, 0xA0C3
_CLK_HIGH = const(0x1000)

_SHORTEST_PULSE_HZ = const(50_000_000)  # CLK stays high, and low, for 20 ns
_REST_PERIODS = const(180)  # both lines rest low for more than 172 before a packet
# Once DMA is done, nine words at most are left: with a rest after every second, or a latch each.
_PACKET_DRAIN_PERIODS = const(1400)
_LATCHED_DRAIN_PERIODS = const(600)


def start_link(
    pins: "tuple[Pin, Pin, Pin]", chip: "Chip", hz: int, bits: int
) -> "tuple[StateMachine, int]":
    """(a machine that sends such frames, the cycles that it may go on for after DMA)."""
    clk, sdi, le = pins
    pio = port_of(clk).pio
    divider, high, low = clock_timing(pio.system_hz(), chip, hz, 16)
    program, set_up = (latched_program if le else packet_program)(bits, high, low)
    periods = _LATCHED_DRAIN_PERIODS if le else _PACKET_DRAIN_PERIODS
    return pio.start(program, (set_up, divider, clk, [sdi], le)), periods * divider * (high + low)


def lasting(cycles: int) -> int:
    """The delay field of an instruction that takes `cycles`."""
    return (cycles - 1) << 8


def drop_padding(bits: int) -> int:
    return OUT_NULL | -bits % 32 if bits % 32 else NOP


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
        if divider == 1:
            break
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
        OUT_PINS | 1,  # it waits here for the next frame
        NOP | lasting(low - 1),  # no delay on the OUT, which simulators drop after a wait
        JMP_X_DOWN | 1 | _CLK_HIGH | lasting(high),
        drop_padding(bits),
        PINS_LOW | lasting(15),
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
        OUT_PINS | 1,  # it waits here for the next packet, so the clock must be low
        NOP | _CLK_HIGH | lasting(high),
        JMP_X_DOWN | 3 | lasting(low - 1),
        drop_padding(bits),
        PINS_LOW,
    )
    set_up = load_isr(bits - 1) + [Y_FROM_ISR] + load_isr(_REST_PERIODS * (high + low))
    return array("H", program), set_up
