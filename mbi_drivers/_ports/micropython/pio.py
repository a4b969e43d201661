"""Finds state machines and DMA channels, and starts a PIO program on them."""

import machine
import rp2

from .boards import gpio_number as gpio_number
from .pins import resolve
from .pio_machine import PIO_BASE, PIO_SIZE, Machine

if False:
    from array import array
    from collections.abc import Callable, Sequence

    from ..._contracts import Given, Role
    from .pio_loop import LoopingMachine

SET_UP_ONLY = True

system_hz = machine.freq

_PIN_CONTROL, _MACHINE_SIZE, _XOR, _OUT_COUNT = 0xDC, 0x18, 0x1000, 20


def pin_for(given: "Given") -> "Given":
    pin = resolve(given)
    gpio = gpio_number(pin) if type(pin) is machine.Pin else None
    if gpio is None or gpio > 31:
        raise ValueError("PIOBus needs pins from GPIO 0 to 31, not %r: or use BitBang" % given)
    return pin


def at_exit(action: "Callable[[], None]") -> None:
    """A program's end stops nothing here."""


def start(program: "array[int]", role: "Role") -> Machine:
    return _start(Machine, program, [role], ())[0]


def start_scan(
    program: "array[int]", roles: "Sequence[Role]", high: "Sequence[Given]"
) -> "list[LoopingMachine]":
    from .pio_loop import LoopingMachine

    return _start(LoopingMachine, program, roles, high)


def _start(
    kind: "Given", words: "array[int]", roles: "Sequence[Role]", high: "Sequence[Given]"
) -> "list[Given]":
    program, count = _assemble(words, len(roles) > 1), len(roles)
    driven = [
        [pin for pin in (side, latch) + tuple(outs) if pin] for _, _, side, outs, latch in roles
    ]
    gpios = [_gpio(pin) for pins in driven for pin in pins]
    gaps = [gpio for role in roles for gpio in _span(role[3]) if gpio not in gpios]
    channels: "list[Given]" = []
    try:
        for _ in range(count * count):  # a scan's machines loop, which takes two each
            channels.append(rp2.DMA())
        ids = _claim(program, gpios, gaps, count)
    except OSError:
        for channel in channels:
            channel.close()
        raise RuntimeError(
            "no PIO state machine, program memory or DMA channel is free: "
            "deinit() what holds one, or use SPIBus or BitBang"
        )
    machines: "list[Given]" = []
    for machine_id, role, pins in zip(ids, roles, driven):
        levels = [(pin, pin in high) for pin in pins]
        state_machine = _set_up(machine_id, program, role, high)
        mine, channels = channels[:count], channels[count:]
        owned = None if machines else (rp2.PIO(machine_id >> 2), program)
        machines.append(kind(state_machine, machine_id, levels, mine, owned, gaps))
    return machines


def _set_up(
    machine_id: int, program: "list[Given]", role: "Role", high: "Sequence[Given]"
) -> "Given":
    set_up, divider, side, outs, latch = role
    low = rp2.PIO.OUT_LOW
    # The firmware would take every pin of the span. So it gets one at a time, the lowest last,
    # and the span is widened behind its back.
    for out in sorted(outs, key=_gpio, reverse=True):
        state_machine = rp2.StateMachine(
            machine_id,
            # The last three fields say how the out, set and side-set pins start.
            program[:-3] + [low + (out in high), low if latch else None, low + (side in high)],
            freq=system_hz() // divider,
            sideset_base=side,
            out_base=out,
            set_base=latch,
        )
    if len(outs) > 1:
        at = PIO_BASE + (machine_id >> 2) * PIO_SIZE + (machine_id & 3) * _MACHINE_SIZE
        machine.mem32[at + _PIN_CONTROL + _XOR] = (1 ^ len(_span(outs))) << _OUT_COUNT
    for word in set_up:
        state_machine.exec(word)
    state_machine.active(1)
    return state_machine


def _claim(
    program: "list[Given]", gpios: "list[int]", gaps: "list[int]", count: int
) -> "list[int]":
    """Load the program into a block with `count` idle machines, and return their ids."""
    # From the top down, since other code counts up from 0, and may not have started yet.
    for block in (2, 1, 0):
        try:
            pio = rp2.PIO(block)
            if not _suits(pio, block, gpios, gaps):
                continue
            pio.add_program(program)
        except (ValueError, OSError):  # no such block, or no room in it
            continue
        idle = []
        # Asking reserves a machine against the wireless driver, so ask no more than needed.
        for machine_id in filter(_is_idle, range(4 * block + 3, 4 * block - 1, -1)):
            idle.append(machine_id)
            if len(idle) == count:
                return idle
        pio.remove_program(program)
    raise OSError


def _suits(pio: "Given", block: int, gpios: "list[int]", gaps: "list[int]") -> bool:
    if hasattr(pio, "gpio_base") and min(gpios) < _gpio(pio.gpio_base()):  # on an RP2350B
        return False
    # A block has one level for each pin, and `out` writes those in the gaps of its span too.
    if any([(block, gpio) in Machine.gaps for gpio in gpios]):
        return False
    return not any(["PIO%d" % block in repr(machine.Pin(gpio)) for gpio in gaps])


def _is_idle(machine_id: int) -> bool:
    try:
        return not rp2.StateMachine(machine_id).active()
    except ValueError:  # the wireless driver has it
        return False


def _gpio(pin: "Given") -> int:
    return gpio_number(pin) or 0


def _span(pins: "Sequence[Given]") -> range:
    gpios = list(map(_gpio, pins))
    return range(min(gpios), max(gpios) + 1)


def _assemble(words: "array[int]", optional_side_set: bool) -> "list[Given]":
    @rp2.asm_pio(sideset_init=rp2.PIO.OUT_LOW, autopull=True, fifo_join=rp2.PIO.JOIN_TX)
    def assembled() -> None:
        for instruction in words:
            emitted = word(instruction)  # type: ignore[name-defined]  # noqa: F821
            # The words carry their side-set bits. This tells the assembler that none is optional.
            if not optional_side_set:
                emitted.side(0)

    return assembled
