"""Finds state machines and DMA channels, and starts a PIO program on them."""

import sys
from array import array

import machine
import rp2

from . import resolve
from .boards import chip
from .boards import gpio_number as gpio_number
from .pio_machine import Machine

if False:
    from collections.abc import Callable, Sequence

    from ..._contracts import Given, Pin, Role
    from .pio_loop import LoopingMachine

SET_UP_ONLY = True

system_hz = machine.freq

const = int  # MicroPython's compiler folds these, so their names take no RAM
_PIO_BASE = const(0x50200000)
_PIO_SIZE = const(0x100000)
_TX_FIFO = const(0x10)
_PIN_CONTROL = const(0xDC)
_MACHINE_SIZE = const(0x18)
_XOR = const(0x1000)
_OUT_COUNT = const(20)
_DMA_BASE = const(0x50000000)
_DMA_SIZE = const(0x40)
_DMA_CONTROL = const(0x10)
_READ_AND_TRIGGER = const(0x3C)


def pin_for(given: "Pin") -> "Pin":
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
    program: "array[int]", roles: "Sequence[Role]", high: "Sequence[Pin]"
) -> "list[LoopingMachine]":
    from .pio_loop import LoopingMachine

    machines = _start(LoopingMachine, program, roles, high)
    for each in machines:
        _prepare_loop(each)
    return machines


def _prepare_loop(looping: "LoopingMachine") -> None:
    data, restart = looping.channels
    looping.next = array("I", [0])
    # Each time the data channel ends, this one gives it its start again.
    restart.config(
        read=looping.next,
        write=_DMA_BASE + data.channel * _DMA_SIZE + _READ_AND_TRIGGER,
        ctrl=restart.pack_ctrl(inc_read=False, inc_write=False, high_pri=True),
    )
    if sys.implementation.name == "micropython":
        from .soft_reset import hooks

        # By then the channels' objects may be closed, and an address cannot be allocated.
        abort = _DMA_BASE + (0x444 if chip() == "RP2040" else 0x464)
        looping.halting = (
            (_DMA_BASE + data.channel * _DMA_SIZE + _DMA_CONTROL, 0),
            (_DMA_BASE + restart.channel * _DMA_SIZE + _DMA_CONTROL, 0),
            (abort, 1 << data.channel | 1 << restart.channel),
        )
        looping.hooks, looping.hook = hooks(), looping.halt
        looping.hooks.append(looping.hook)


def _start(
    kind: "Given", words: "array[int]", roles: "Sequence[Role]", high: "Sequence[Pin]"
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
        (block, index), made = divmod(machine_id, 4), kind()
        made.state_machine, made.system_hz = _set_up(machine_id, program, role, high), system_hz
        made.levels = [(pin, pin in high) for pin in pins]
        made.channels, channels = channels[:count], channels[count:]
        made.program = None if machines else (rp2.PIO(block), program)
        made.own_gaps = [(block, gpio) for gpio in gaps]
        made.gaps.extend(made.own_gaps)
        made.data = data = made.channels[0]
        data.config(
            write=_PIO_BASE + block * _PIO_SIZE + _TX_FIFO + 4 * index,
            ctrl=data.pack_ctrl(
                inc_write=False,
                treq_sel=8 * block + index,
                bswap=not machines,
                high_pri=True,
                chain_to=made.channels[-1].channel,  # to itself, which is no chain, unless it loops
            ),
        )
        machines.append(made)
    return machines


def _set_up(
    machine_id: int, program: "list[Given]", role: "Role", high: "Sequence[Pin]"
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
        at = _PIO_BASE + (machine_id >> 2) * _PIO_SIZE + (machine_id & 3) * _MACHINE_SIZE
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


def _gpio(pin: "Pin") -> int:
    return gpio_number(pin) or 0


def _span(pins: "Sequence[Pin]") -> range:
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
