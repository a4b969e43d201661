"""PIO programs through rp2pio."""

import sys
from array import array

import microcontroller
import rp2pio

from . import HANDED_OVER, resolve
from .boards import gpio_number as gpio_number
from .boards import gpios, heap_is_psram

if False:
    from collections.abc import Callable, Sequence

    from ..._contracts import Given, Numbers, Pin, Role

_NONE_FREE = (
    "no PIO state machine, program memory or DMA channel is free: "
    "deinit() what holds one, or use SPIBus or BitBang"
)
_IDLE = array("H", [0])  # jmp 0


def system_hz() -> int:
    return microcontroller.cpu.frequency


def pin_for(given: "Pin") -> "Pin":
    pin = resolve(given)
    if isinstance(pin, __import__("digitalio").DigitalInOut):
        pin = _hand_over(pin)
    if not isinstance(pin, microcontroller.Pin):
        raise TypeError("PIOBus needs board pins, such as board.GP2, not %r" % given)
    return pin


def at_exit(action: "Callable[[], None]") -> None:
    """The firmware would cut the last frame short, and leave the machines running."""
    if sys.implementation.name == "circuitpython":
        __import__("atexit").register(action)


def start(program: "array[int]", role: "Role") -> "Machine":
    return Machine(program, role, (), None)


def start_scan(
    program: "array[int]", roles: "Sequence[Role]", high: "Sequence[Pin]"
) -> "list[Machine]":
    """The firmware puts the second beside the first, since they have a pin in common."""
    placeholders = []
    try:
        while True:
            first = Machine(program, roles[0], high, ())
            try:
                return [first, Machine(program, roles[1], high, first.pins)]
            except BaseException as error:
                first.close()
                if not isinstance(error, RuntimeError):
                    raise
            # The first took its block's last machine. Fill that place, so it gets another block.
            try:
                placeholders.append(rp2pio.StateMachine(_IDLE, frequency=0))
            except RuntimeError:
                raise RuntimeError(_NONE_FREE)
    finally:
        for placeholder in placeholders:
            placeholder.deinit()


class Machine:
    """`beside` is None for a machine alone, and in a scan the pins of the machine before it."""

    def __init__(
        self,
        program: "array[int]",
        role: "Role",
        high: "Sequence[Pin]",
        beside: "tuple[Pin, ...] | None",
    ) -> None:
        set_up, divider, side, outs, latch = role
        self.pins = (side, latch) + tuple(outs)
        first, count, driven = outs[0], 1, [(0, outs[0])]
        if len(outs) > 1:
            numbers: "Given" = list(map(gpio_number, outs))
            lowest = min(numbers)
            first, count = outs[numbers.index(lowest)], max(numbers) - lowest + 1
            # The firmware claims the pins in between too. Those that are not ours stay inputs.
            ours = self.pins + (beside or ())
            span = [(n - lowest, pin) for n, pin in gpios().items() if 0 <= n - lowest < count]
            driven = [(bit, pin) for bit, pin in span if pin in ours]
        # The firmware knows a program by its address, and keeps a pointer to the set-up.
        self._keep = (program, array("H", set_up))
        self._swap = not beside
        self._blocking = heap_is_psram()  # write() copies to SRAM first
        self._sent = False
        try:
            self._machine = rp2pio.StateMachine(
                program,
                frequency=system_hz() // divider,
                init=self._keep[1],
                first_out_pin=first,
                out_pin_count=count,
                initial_out_pin_state=sum([1 << bit for bit, pin in driven if pin in high]),
                initial_out_pin_direction=sum([1 << bit for bit, _ in driven]),
                first_set_pin=latch,
                first_sideset_pin=side,
                initial_sideset_pin_state=int(side in high),
                sideset_enable=beside is not None,
                exclusive_pin_use=not beside,
                auto_pull=True,
                out_shift_right=False,
                in_shift_right=False,
            )
        except RuntimeError:
            raise RuntimeError(_NONE_FREE)
        except ValueError as error:
            if len(driven) == count:
                raise
            message = (
                "%s. CircuitPython's PIO also claims the pins between GP%d and GP%d: free them"
            )
            raise ValueError(message % (error, lowest, lowest + count - 1))

    def words(self, data: "Numbers") -> "Given":
        # The item size sets the DMA's.
        return memoryview(data).cast("I") if isinstance(data, bytearray) else data

    def send(self, words: "Given") -> None:
        if self._blocking:
            self._machine.write(words, swap=True)
        else:
            self._start(words, None)

    def wait(self) -> None:
        while self._sent and self._machine.writing:
            pass

    def system_hz(self) -> int:
        return microcontroller.cpu.frequency

    def pause(self, cycles: int) -> None:
        microcontroller.delay_us(cycles // (system_hz() // 1_000_000) + 1)

    def loop(self, words: "Given") -> None:
        self._start(None, words)

    def loop_pending(self) -> bool:
        return bool(self._machine.pending)

    def starve(self) -> None:
        self._machine.stop_background_write()

    def close(self) -> None:
        self._machine.deinit()

    def _start(self, once: "Given", loop: "Given") -> None:
        try:
            self._machine.background_write(once, loop=loop, swap=self._swap)
        except OSError:
            raise RuntimeError(_NONE_FREE)
        self._sent = True


def _hand_over(lent: "Given") -> "Given":
    """A pin has one owner, and a DigitalInOut does not tell its pin: see which it sets free."""
    taken = list(filter(_is_taken, gpios().values()))
    lent.deinit()
    for pin in taken:
        if not _is_taken(pin):
            HANDED_OVER[lent] = pin
            return pin
    return lent


def _is_taken(pin: "Given") -> bool:
    # The firmware checks the first pin, and then refuses the second without having touched it.
    try:
        __import__("busio").SPI(pin, "no pin")
    except ValueError:
        return True
    except TypeError:
        pass
    return False
