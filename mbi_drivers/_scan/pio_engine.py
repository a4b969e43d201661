"""Scanning by PIO and DMA, with no Python running. `pio_plan` has the program and its timing."""

from .. import _collect
from .._transports.pio import STALLED, polls_for, start_machines
from .pio_plan import Plan

if False:
    from collections.abc import Sequence

    from .._contracts import Native, PioBus, StateMachine
    from .._wires import Wires
    from .scan import Scan


class PIOEngine:
    has_failed = False
    _machines: "Sequence[StateMachine]" = ()
    _is_running = False
    _brightness = 1.0
    _front = 0
    _pins: "Sequence[object]" = ()  # those that others may hold while this is stopped

    def __init__(self, bus: "PioBus", wires: "Wires", scan: "Scan", hz: int) -> None:
        self._bus, self._pio, self._wires, self._scan, self._hz = bus, bus._pio, wires, scan, hz
        self._system_hz = bus._pio.system_hz

    def plan(self) -> None:
        self._plan = Plan(self._bus, self._scan, self._hz)
        self.stride, self.sample_bytes, self.places = self._plan.frame_layout()

    def allocate(self) -> None:
        size = len(self._scan.rows.steps) * self._scan.bits * self.stride
        _collect()
        self._frames = bytearray(size), bytearray(size)
        self._schedule = self._plan.schedule()
        self.dim(1)

    def start(self) -> None:
        self._halt()
        if self._plan.system_hz != self._system_hz():
            self._plan = Plan(self._bus, self._scan, self._hz)
            self._schedule = self._plan.schedule()
            self.dim(self._brightness)
        program, roles = self._plan.program()
        self._pins = self._plan.oe, self._plan.le, self._bus._clk, self._bus._sdi
        self._wires.set_background(self)
        for pin in self._pins:
            self._wires.let_go(id(pin))
        self._machines = shifter, lighter = [self._pio.Machine(role, True) for role in roles]
        start_machines(self._pio, program, self._machines)
        self._words: "list[Native]" = list(map(shifter.words, self._frames))
        lighter.loop(self._schedule)
        shifter.loop(self._words[self._front])
        self._is_running = True

    def stop(self) -> None:
        had_pins = bool(self._machines)
        self._halt()
        if had_pins:
            self._wires.hold(self._plan.oe, self._scan.dark)
            self._wires.hold(self._plan.le, 0)

    def close(self) -> None:
        self._halt()
        for pin in self._pins[:2]:
            self._wires.let_go(id(pin))
        self._wires.forget(self)
        self._frames, self._words, self._pins = (bytearray(), bytearray()), [], ()

    def back(self) -> bytearray:
        if self._is_running:
            shifter, lighter = self._machines
            if not (shifter.wait_for_loop(self._polls) and lighter.is_ours()):
                self.stop()
                raise RuntimeError(STALLED)
        return self._frames[1 - self._front]

    def swap(self) -> None:
        if self._is_running and self._plan.system_hz == self._system_hz():
            self._machines[0].loop(self._words[1 - self._front])
            self._front = 1 - self._front
        else:
            self._front = 1 - self._front
            self.start()

    def dim(self, brightness: float) -> None:
        self._brightness = brightness
        schedule, slots, at = self._schedule, self._plan.slots(brightness), 0
        self._row_cycles = self._plan.row_cycles(slots)
        self._polls = polls_for(3 * len(self._scan.rows.steps) * self._row_cycles)
        while at < len(schedule):
            for dark, lit in slots:
                at += schedule[at] + 4
                # DMA may be reading this. Each word is whole, and one mixed refresh cannot be seen.
                schedule[at - 2], schedule[at - 1] = dark, max(lit - 1, 0)

    def refresh(self) -> None:
        """PIO does it."""

    def rate(self) -> float:
        return self._plan.system_hz / (len(self._scan.rows.steps) * self._row_cycles)

    def _halt(self) -> None:
        if self._is_running:
            self._is_running = False
            # With no more data, the lighter stops while dark, so no pulse is cut short. The FIFO
            # holds at most nine more slots.
            self._machines[0].stop_dma()
            self._machines[0].pause((9 // self._scan.bits + 2) * self._row_cycles)
        for machine in reversed(self._machines):
            machine.close()
        self._machines = ()
