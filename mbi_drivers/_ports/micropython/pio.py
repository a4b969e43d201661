"""State machines of an RP2 that DMA feeds: finding free ones, starting them, and ending them."""

import time
from array import array

import machine
import rp2
from machine import mem16
from uctypes import addressof

from .. import ALL
from . import resolve
from .boards import chip, gpio_number

if False:
    from collections.abc import Sequence

    from ..._contracts import Bytes, Given, Job, Native, Numbers, Pin, Role

const = int  # MicroPython's compiler inlines these constants, so their names take no RAM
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
_RADIO_DATA = const(24)  # the GPIO on a Pico W or Pico 2 W
_NO_ROOM_FOR_RADIO = const(27)  # of a block's 32 instructions; the radio's program has 6

system_hz = machine.freq
_running: "list[Machine]" = []


def pin_for(given: "Pin") -> "Pin":
    pin = resolve(given)
    gpio = gpio_number(pin) if type(pin) is machine.Pin else None
    if gpio is None or gpio > 31:
        raise ValueError("PIOBus needs pins from GPIO 0 to 31, not %r: or use BitBang" % given)
    return pin


def gpio(pin: "Pin") -> int:
    return gpio_number(pin) or 0


def at_exit(action: "Job") -> None:
    """MicroPython stops nothing when a program ends."""


class Machine:
    """One state machine and its DMA. It holds nothing until `start()` has placed it."""

    _state_machine: "Native" = None
    _program: "Native" = None
    _pin_settings = -1  # as this object left them, to tell when other code has taken the machine
    _loop_size = 0
    block = -1

    def __init__(self, role: "Role", loops: bool) -> None:
        self._role, self._loops = role, loops
        self.pins: "list[Given]" = [pin for pin in [role.side, role.latch] + role.outs if pin]
        gpios = list(map(gpio, role.outs))
        # A machine writes every pin from its lowest out pin to its highest.
        self.span = range(min(gpios), max(gpios) + 1)
        self._channels: "list[Native]" = []
        if loops:
            from . import soft_reset

            self._soft_reset, self._hook = soft_reset, self._halt

    def words(self, data: "Numbers") -> "Numbers":
        return data

    def send_from(self, buffer: bytearray, size: int) -> None:
        self._buffer, self._copy = buffer, memoryview(buffer)[-size:]
        self._data.count = len(buffer) >> 2

    def send(self, data: "Bytes") -> bool:
        dma = self._data
        if dma.active() or mem16[self._pin_control] != self._pin_settings:
            return False
        self._copy[ALL] = data
        dma.config(read=self._buffer, trigger=True)
        return True

    def wait(self, polls: int) -> bool:
        while self._data.active():
            polls -= 1
            if not polls:
                return False
        return self.is_ours()

    def loop(self, words: "Native") -> None:
        self._next[0] = addressof(words)
        if not self._loop_size:
            self._loop_size = len(words) if isinstance(words, bytearray) else 4 * len(words)
            self._data.count = self._loop_size >> 2
            self._channels[1].config(count=1, trigger=True)

    def wait_for_loop(self, polls: int) -> bool:
        while not 0 <= self._data.read - self._next[0] < self._loop_size:
            polls -= 1
            if not polls:
                return False
        return mem16[self._pin_control] == self._pin_settings

    def is_ours(self) -> bool:
        return self._pin_settings < 0 or mem16[self._pin_control] == self._pin_settings

    def pause(self, cycles: int) -> None:
        time.sleep_us(cycles // (system_hz() // 1_000_000) + 1)  # type: ignore[attr-defined]

    def stop_dma(self) -> None:
        # Before 1.27, close() leaves a channel running. And an enabled one can restart the other.
        for channel in self._channels:
            channel.ctrl = channel.pack_ctrl(enable=False)
        while self._channels:
            self._channels[-1].active(0)
            self._channels.pop().close()

    def close(self) -> None:
        if self._state_machine:
            if self.is_ours():
                self._state_machine.active(0)
            for pin in self.pins:
                pin.init(pin.OUT, value=pin in self._role.high)
            self._state_machine, self._pin_settings = None, -1
        self.stop_dma()
        if self._loops:
            self._soft_reset.remove(self._hook)
        # The program lists where it lies in each block, with -1 for nowhere.
        if self._program and self._program[1 + self.block] >= 0:
            rp2.PIO(self.block).remove_program(self._program)
        self._program = None
        if self in _running:
            _running.remove(self)

    def load(self, program: "Native", block: int) -> None:
        self.block, self._program = block, program
        rp2.PIO(block).add_program(program)

    def claim_dma(self) -> None:
        while len(self._channels) < 1 + self._loops:
            self._channels.append(rp2.DMA())

    def run(self, machine_id: int, program: "Native", swap_bytes: bool) -> None:
        role, low = self._role, rp2.PIO.OUT_LOW
        self.block, index = divmod(machine_id, 4)
        registers = _PIO_BASE + self.block * _PIO_SIZE
        self._pin_control = registers + index * _MACHINE_SIZE + _PIN_CONTROL
        _running.append(self)
        # Given the whole span, the firmware would take the pins in its gaps too. So it gets one
        # pin at a time, the lowest last, and then the span is widened through a register.
        for out in sorted(role.outs, key=gpio, reverse=True):
            # A program's last three fields say how its out, set and side-set pins start.
            levels = [low + (out in role.high), role.latch and low, low + (role.side in role.high)]
            self._state_machine = rp2.StateMachine(
                machine_id,
                program[:-3] + levels,
                freq=system_hz() // role.divider,
                sideset_base=role.side,
                out_base=out,
                set_base=role.latch,
            )
        if len(self.span) > 1:
            machine.mem32[self._pin_control + _XOR] = (1 ^ len(self.span)) << _OUT_COUNT
        self._pin_settings = mem16[self._pin_control]
        self._data = data = self._channels[0]
        data.config(
            write=registers + _TX_FIFO + 4 * index,
            ctrl=data.pack_ctrl(
                inc_write=False,
                treq_sel=8 * self.block + index,
                bswap=swap_bytes,
                high_pri=True,
                chain_to=self._channels[-1].channel,  # a chain to itself means no chain
            ),
        )
        if self._loops:
            self._prepare_loop()
        for word in role.set_up:
            self._state_machine.exec(word)
        self._state_machine.active(1)

    def _prepare_loop(self) -> None:
        data, restart = self._channels
        self._next = array("I", [0])
        # Whenever the data channel ends, the other one starts it again at `_next`.
        restart.config(
            read=self._next,
            write=_DMA_BASE + data.channel * _DMA_SIZE + _READ_AND_TRIGGER,
            ctrl=restart.pack_ctrl(inc_read=False, inc_write=False, high_pri=True),
        )
        # These are worked out now, since a soft reset's hook may not allocate.
        abort = _DMA_BASE + (0x444 if chip() == "RP2040" else 0x464)
        self._stores_that_stop_dma = (
            (_DMA_BASE + data.channel * _DMA_SIZE + _DMA_CONTROL, 0),
            (_DMA_BASE + restart.channel * _DMA_SIZE + _DMA_CONTROL, 0),
            (abort, 1 << data.channel | 1 << restart.channel),
        )
        self._soft_reset.add(self._hook)

    def _halt(self) -> None:
        """A soft reset stops PIO with a row lit. Before 1.27 it also leaves DMA running."""
        side = self.pins[0]
        side.init(side.OUT, value=side in self._role.high)
        for address, value in self._stores_that_stop_dma:
            machine.mem32[address] = value


def start(words: "array[int]", machines: "Sequence[Native]") -> bool:
    gpios = [gpio(pin) for each in machines for pin in each.pins]
    gaps = [number for each in machines for number in each.span if number not in gpios]
    # When Wi-Fi starts, the radio joins any block with room, where this would overwrite its pin.
    if _RADIO_DATA in gaps and hasattr(getattr(machine.Pin, "board", None), "WL_GPIO0"):
        words = words + array("H", [0] * (_NO_ROOM_FOR_RADIO - len(words)))
    program = _assemble(words, len(machines) > 1)
    # From the top down, since other code counts up from 0, and may not have started yet.
    for block in (2, 1, 0):
        try:
            if not _can_reach(block, gpios, gaps):
                continue
            machines[0].load(program, block)
            ids = _idle_machines(block, len(machines))
            if len(ids) == len(machines):
                for each in machines:
                    each.claim_dma()
                break
        except (ValueError, OSError):  # there is no such block, no room in it, or no DMA channel
            pass
        for each in machines:
            each.close()
    else:
        return False
    for each, machine_id in zip(machines, ids):
        each.run(machine_id, program, each is machines[0])
    return True


def _can_reach(block: int, gpios: "list[int]", gaps: "list[int]") -> bool:
    pio = rp2.PIO(block)
    if hasattr(pio, "gpio_base") and min(gpios) < gpio(pio.gpio_base()):  # on an RP2350B
        return False
    # The machines of a block overwrite each other's pins where their spans overlap.
    for other in _running:
        if other.block == block and any([number in other.span for number in gpios]):
            return False
    return not any(["PIO%d" % block in repr(machine.Pin(number)) for number in gaps])


def _idle_machines(block: int, count: int) -> "list[int]":
    idle: "list[int]" = []
    for machine_id in range(4 * block + 3, 4 * block - 1, -1):
        try:
            # Asking for a machine keeps the radio from it, so ask for no more than are needed.
            if len(idle) < count and not rp2.StateMachine(machine_id).active():
                idle.append(machine_id)
        except ValueError:  # the radio has it
            pass
    return idle


def _assemble(words: "array[int]", optional_side_set: bool) -> "Native":
    @rp2.asm_pio(sideset_init=rp2.PIO.OUT_LOW, autopull=True, fifo_join=rp2.PIO.JOIN_TX)
    def assembled() -> None:
        for instruction in words:
            emitted = word(instruction)  # type: ignore[name-defined]  # noqa: F821
            # The words carry their side-set bits. This tells the assembler that none is optional.
            if not optional_side_set:
                emitted.side(0)

    return assembled
