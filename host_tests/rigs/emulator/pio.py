"""Runs rp2040py's PIO state machines cycle by cycle.

Emulator fault: it steps a machine at most once for each CPU instruction, and hardly at all while
the CPU sleeps, so edges jitter and background output crawls. Here an alarm steps each machine on
the very system clock cycle that it is due.
"""

from rp2040py.peripherals.pio_registers import CTRL, SM0_CLKDIV, SM0_INSTR, SM0_SHIFTCTRL
from rp2040py.utils.fifo import FIFO

CYCLE_NS = 8
TICKS_PER_NS = 256 // CYCLE_NS  # rp2040py counts PIO time in 1/256 of a cycle
NEVER = 1 << 62

_BASES = (0x50200, 0x50300)
_MACHINE_STRIDE = 0x18
_JOIN_TX, _JOIN_RX = 1 << 30, 1 << 31
_TX_STALL = 1 << 24
_WAITING_FOR_PULL = 3

_DELAY_AND_SIDE_SET = 0x1F00
_NOP = 0xA042
_JMP, _WAIT, _IN, _OUT, _PUSH_PULL, _MOV, _IRQ, _SET = range(8)
_X_DECREMENT, _Y_DECREMENT, _PIN = 2, 4, 6


class PacedPIO:
    """Takes the place of one PIO block on the bus."""

    def __init__(self, mcu, pio, sample_inputs):
        self._pio, self._clock, self._sample_inputs = pio, mcu.clock, sample_inputs
        self._dma = mcu.dma
        self._running = []
        self._alarm = mcu.clock.create_alarm(self._step)
        mcu.peripherals[_BASES[pio.index]] = self

    def read_uint32(self, offset):
        self._pio.cycle_fp = round(self._clock.nanos * TICKS_PER_NS)
        value = self._pio.read_uint32(offset)
        self._schedule()
        return value

    def write_uint32_atomic(self, offset, value, atomic_type):
        pio = self._pio
        pio.cycle_fp = round(self._clock.nanos * TICKS_PER_NS)
        index, register = divmod(offset - SM0_CLKDIV, _MACHINE_STRIDE)
        machine = pio.machines[index] if 0 <= index < 4 else None
        register = register + SM0_CLKDIV if machine else None
        if register == SM0_INSTR:
            self._abandon_stall(machine)
            self._sample_inputs()
        joins = machine and machine.shift_ctrl & (_JOIN_TX | _JOIN_RX)

        pio.write_uint32_atomic(offset, value, atomic_type)

        if register == SM0_SHIFTCTRL and machine.shift_ctrl & (_JOIN_TX | _JOIN_RX) != joins:
            self._join_fifos(machine)
        elif offset == CTRL:
            pio.stopped = True  # keeps rp2040py's own loop from stepping it
            self._running = [each for each in pio.machines if each.enabled]
            for each in pio.machines:
                if not each.waiting:  # Emulator fault: TXSTALL outlives a restart.
                    pio.tx_stall &= ~(_TX_STALL << each.index)
        # Emulator fault: an instruction forced on a stopped machine does not reach the pins.
        pio.check_changed_pins()
        self._schedule()

    def _abandon_stall(self, machine):
        # Emulator fault: a stall survives a forced instruction, and then skips the next one.
        if machine.waiting:
            if machine.wait_type == _WAITING_FOR_PULL:
                machine.output_shift_count = 32
            machine.waiting = False
            machine.next_due_fp = self._pio.cycle_fp + machine.div_fp
            self._pio.tx_stall &= ~(_TX_STALL << machine.index)

    def _join_fifos(self, machine):
        # Emulator fault: the join bits do nothing. Changing one also empties both FIFOs.
        join_tx, join_rx = machine.shift_ctrl & _JOIN_TX, machine.shift_ctrl & _JOIN_RX
        machine.tx_fifo, machine.rx_fifo = FIFO(8 if join_tx else 4), FIFO(8 if join_rx else 4)
        self._dma.set_dreq(machine.dreq_tx)
        self._dma.clear_dreq(machine.dreq_rx)

    def _schedule(self):
        pio = self._pio
        pio.recompute_due()
        due = pio.next_due_fp
        if due != NEVER:
            delay = ((due + 255) >> 8) * CYCLE_NS - self._clock.nanos
            self._alarm.schedule(delay if delay > 0 else 0)

    def _step(self):
        pio = self._pio
        now = pio.cycle_fp = round(self._clock.nanos * TICKS_PER_NS)
        for machine in self._running:
            if machine.waiting or machine.next_due_fp > now:
                continue
            pc = machine.pc
            opcode = pio.instructions[pc]
            kind = opcode >> 13
            if kind == _JMP:
                self._jump(machine, opcode, pc)
            elif kind == _OUT or kind == _SET:
                machine.step()
            elif kind == _PUSH_PULL:
                self._push_or_pull(machine, opcode, pc)
            elif kind == _IRQ or kind == _WAIT:
                self._signal(machine)
            else:
                if opcode & (0xE0 if kind == _IN else 0x07) == 0:  # reads the pins
                    self._sample_inputs()
                machine.step()
        pio.check_changed_pins()
        self._schedule()

    def _jump(self, machine, opcode, pc):
        condition = opcode >> 5 & 7
        if condition == _PIN:
            self._sample_inputs()
        started = machine.next_due_fp
        machine.step()
        # A one-instruction delay loop changes nothing after its first turn: skip to its last.
        if opcode & 0x1F == pc and condition in (_X_DECREMENT, _Y_DECREMENT):
            counter = "x" if condition == _X_DECREMENT else "y"
            turns = getattr(machine, counter)
            if turns != 0xFFFF_FFFF:
                machine.next_due_fp += turns * (machine.next_due_fp - started)
                setattr(machine, counter, 0)

    def _push_or_pull(self, machine, opcode, pc):
        # Emulator fault: IfEmpty and IfFull are ignored unless autopull or autopush is on.
        if opcode & 0x80:
            early = machine.output_shift_count < machine.pull_threshold
        else:
            early = machine.input_shift_count < machine.push_threshold
        if early and opcode & 0x40:
            self._pio.instructions[pc] = _NOP | opcode & _DELAY_AND_SIDE_SET
            machine.step()
            self._pio.instructions[pc] = opcode
        else:
            machine.step()

    def _signal(self, machine):
        stalled = [each for each in self._running if each.waiting]
        machine.step()
        # Emulator faults: a flag that WAIT clears does not release the machine that waits for
        # that, and a flag is seen on the cycle that sets it, not on the next.
        self._pio.irq_updated()
        for each in stalled:
            if not each.waiting:
                each.next_due_fp += each.div_fp
