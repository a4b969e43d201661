"""State machines of an RP2 that DMA feeds, through rp2pio."""

import sys
from array import array

import busio
import digitalio
import microcontroller
from rp2pio import StateMachine

from .. import ALL
from . import HANDED_OVER, resolve
from .boards import gpios, heap_is_psram

if False:
    from collections.abc import Sequence

    from ..._contracts import Bytes, Job, Native, Numbers, Pin, Role

_GPIOS = gpios()
_IDLE = array("H", [0])  # jmp 0
_ONE_CYCLE_DELAY = 0x100
_running: "list[Machine]" = []
_exit_actions: "list[Job]" = []


def system_hz() -> int:
    return microcontroller.cpu.frequency


def pin_for(given: "Pin") -> "Pin":
    pin = resolve(given)
    if isinstance(pin, digitalio.DigitalInOut):
        pin = _hand_over(pin)
    if not isinstance(pin, microcontroller.Pin):
        raise TypeError("PIOBus needs board pins, such as board.GP2, not %r" % given)
    return pin


def gpio(pin: "Pin") -> int:
    return _GPIOS.index(pin)


def at_exit(action: "Job") -> None:
    """Without this, the firmware would cut a program's last frame short."""
    if sys.implementation.name == "circuitpython" and action not in _exit_actions:
        _exit_actions.append(action)
        __import__("atexit").register(action)


def start(program: "array[int]", machines: "Sequence[Native]") -> bool:
    first = machines[0]
    if len(machines) == 1:
        return first.run(program, None)
    # New firmware puts equal programs in one block, where two scans would take each other's IRQ
    # flags. A scan's first instruction runs only once, so a delay there can make each unique.
    while any([program == other.program for other in _running]):
        program[0] += _ONE_CYCLE_DELAY
    # The firmware puts the second machine beside the first, since they have a pin in common.
    while first.run(program, None):
        if machines[1].run(program, first):
            first.close_placeholders()
            return True
        # The first took the last machine of its block. Fill that one, so it gets another block.
        if not first.leave_placeholder():
            break
    first.close()
    return False


class Machine:
    """One state machine and its DMA. It holds nothing until `start()` has placed it."""

    program: "array[int] | None" = None
    _machine: "Native" = None
    _has_sent = False

    def __init__(self, role: "Role", loops: bool) -> None:
        self._role, self._loops = role, loops
        self.pins = [role.side, role.latch] + role.outs
        self._set_up = array("H", role.set_up)  # the firmware keeps a pointer to this
        self._blocks = heap_is_psram()  # DMA is unsafe there, so write() first copies to SRAM
        self._placeholders: "list[Native]" = []

    def run(self, program: "array[int]", beside: "Machine | None") -> bool:
        role = self._role
        numbers = list(map(gpio, role.outs))
        lowest, count = min(numbers), max(numbers) - min(numbers) + 1
        driven = [(0, role.outs[0])]
        if count > 1:
            # The firmware claims the pins in between too. Those that are not ours stay inputs.
            ours = self.pins + (beside.pins if beside else [])
            driven = [each for each in enumerate(_GPIOS[lowest:][:count]) if each[1] in ours]
        levels = sum([1 << bit for bit, pin in driven if pin in role.high])
        outputs, hz = sum([1 << bit for bit, _ in driven]), system_hz() // role.divider
        self.program, self._swap_bytes = program, not beside
        if self not in _running:
            _running.append(self)
        try:
            self._machine = StateMachine(
                program,
                frequency=hz,
                init=self._set_up,
                first_out_pin=driven[0][1],
                out_pin_count=count,
                initial_out_pin_state=levels,
                initial_out_pin_direction=outputs,
                first_set_pin=role.latch,
                first_sideset_pin=role.side,
                initial_sideset_pin_state=int(role.side in role.high),
                sideset_enable=self._loops,
                exclusive_pin_use=not beside,
                auto_pull=True,
                out_shift_right=False,
                in_shift_right=False,
            )
        except RuntimeError as error:
            if "pystack" in str(error):  # the program's stack is full, and not PIO
                raise
            _running.remove(self)
            return False
        except ValueError as error:
            if len(driven) == count:
                raise
            message = (
                "%s. CircuitPython's PIO also claims the pins between GP%d and GP%d: free them"
            )
            raise ValueError(message % (error, lowest, lowest + count - 1))
        return True

    def leave_placeholder(self) -> bool:
        """Give up this state machine, and keep it busy."""
        self._machine.deinit()
        try:
            self._placeholders.append(StateMachine(_IDLE, frequency=0))
        except RuntimeError:
            return False
        return True

    def close_placeholders(self) -> None:
        while self._placeholders:
            self._placeholders[-1].deinit()
            self._placeholders.pop()

    def words(self, data: "Numbers") -> "Native":
        # The size of the items decides the size of DMA's transfers.
        return memoryview(data).cast("I") if isinstance(data, bytearray) else data

    def send_from(self, buffer: bytearray, size: int) -> None:
        self._words, self._copy = self.words(buffer), memoryview(buffer)[-size:]

    def send(self, data: "Bytes") -> bool:
        if self._has_sent and self._machine.writing:
            return False
        self._copy[ALL] = data
        if self._blocks:
            self._machine.write(self._words, swap=True)
        else:
            self._start_dma(self._words, None)
        return True

    def wait(self, polls: int) -> bool:
        while self._has_sent and self._machine.writing:
            polls -= 1
            if not polls:
                return False
        return True

    def loop(self, words: "Native") -> None:
        self._start_dma(None, words)

    def wait_for_loop(self, polls: int) -> bool:
        while self._machine.pending:
            polls -= 1
            if not polls:
                return False
        return True

    def is_ours(self) -> bool:
        """CircuitPython never gives a state machine to two owners."""
        return True

    def pause(self, cycles: int) -> None:
        microcontroller.delay_us(cycles // (system_hz() // 1_000_000) + 1)

    def stop_dma(self) -> None:
        self._machine.stop_background_write()

    def close(self) -> None:
        if self._machine:
            self._machine.deinit()
        self.close_placeholders()
        self._machine, self._has_sent = None, False
        if self in _running:
            _running.remove(self)

    def _start_dma(self, once: "Native", loop: "Native") -> None:
        write = self._machine.background_write
        try:
            self._has_sent = not write(once, loop=loop, swap=self._swap_bytes)
        except OSError:
            raise RuntimeError(
                "no DMA channel is free: deinit() what holds one, or use SPIBus or BitBang"
            )


def _hand_over(given: "Native") -> "Pin":
    """End the user's DigitalInOut, and return its pin. Only seeing which pin comes free tells."""
    taken = list(filter(_is_taken, _GPIOS))
    given.deinit()
    for pin in taken:
        if not _is_taken(pin):
            HANDED_OVER[given] = pin
            return pin
    return given


def _is_taken(pin: "Pin") -> bool:
    # The firmware checks that the first pin is free, and then refuses the second argument.
    try:
        busio.SPI(pin, "no pin")
    except ValueError:
        return True
    except TypeError:
        pass
    return False
