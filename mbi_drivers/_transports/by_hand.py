"""A sink chain's rare transfers: reading SDO, and clocking while LE is high."""

from .._ports import line
from .pin_loop import PinLoop

if False:
    from collections.abc import Callable, Sequence

    from .._contracts import Given, Line, Pin, PioPins, Shifter, Transfer
    from .pio import PIOLink

    Pins = tuple[Pin, Pin, Pin]  # CLK, SDI and SDO

READ_HZ = 1_000_000  # SDO lags the clock by up to 50 ns, and then has a wire to travel


def over_spi(spi: "Given", command: bool, shifter: "Callable[[], Shifter]") -> "Transfer":
    if command:
        raise RuntimeError(
            "SPI cannot raise LE in the middle of a byte: use BitBang or PIOBus for this chain, "
            "or configure it through one before the SPI object is made"
        )

    def transfer(data: bytes, le_clocks: int) -> bytearray:
        echo = bytearray(len(data))
        reader = shifter()
        reader.prepare_to_read()
        reader.guard(lambda data: spi.write_readinto(data, echo))(data)
        return echo

    return transfer


def over_held_pins(
    pins: "Pins", hz: "int | None", read: bool, held: "Sequence[Line]", le: "Line"
) -> "Transfer":
    """`held` has CLK and SDI, and lets them go for the while."""
    shift = over_free_pins(pins, hz, read)

    def transfer(data: bytes, le_clocks: int) -> bytearray:
        for each in held:
            each.release()
        try:
            return shift(data, le, le_clocks)
        finally:
            for each in held:
                each.claim(0)

    return transfer


def over_pio(
    turns: "PioPins", link: "PIOLink", sdo: "Pin", hz: "int | None", read: bool
) -> "Transfer":
    shift = over_free_pins((turns.clk, turns.sdi, sdo), hz, read)

    def transfer(data: bytes, le_clocks: int) -> bytearray:
        link.stop()
        return link.in_turn(lambda: shift(data, turns.hold_low(link.le), le_clocks))

    return transfer


def over_free_pins(
    pins: "Pins", hz: "int | None", read: bool
) -> "Callable[[bytes, Line, int], bytearray]":
    if read and pins[2] is None:
        raise RuntimeError("reading needs the last chip's SDO: wire it and pass sdo=")

    def shift(data: bytes, le: "Line", le_clocks: int) -> bytearray:
        echo, end = bytearray(len(data)), 8 * len(data)
        lines = []
        try:
            lines.append(line(pins[0], 0))
            lines.append(line(pins[1], 0))
            loop = PinLoop(lines[0], lines[1], hz)
            if read:
                lines.append(line(pins[2], None))
                if le_clocks:
                    _under_le(loop, le, data, 0, le_clocks)
                loop.shift(data, 0, end, lines[2], echo)
            else:
                loop.shift(data, 0, end - le_clocks)
                _under_le(loop, le, data, end - le_clocks, end)
        finally:
            for each in lines:
                each.release()
        return echo

    return shift


def _under_le(loop: PinLoop, le: "Line", data: bytes, start: int, end: int) -> None:
    try:
        le.set(1)
        loop.shift(data, start, end)
        le.set(0)
    except BaseException:
        le.set(0)
        raise
