"""Scanning by PIO and DMA, with no Python running. `pio_plan` has the program."""

from .._ports import line

if False:
    from array import array
    from collections.abc import Sequence

    from .._contracts import Given, Line, LoopingMachine, PioPins, Scan


class PIOEngine:
    scanning = False
    _machines: "Sequence[LoopingMachine]" = ()
    _held_dark: "Line | None" = None
    _brightness = 1.0
    _front = 0
    _schedule: "array[int] | None" = None

    def __init__(self, pins: "PioPins", scan: "Scan", hz: int) -> None:
        from .pio_plan import Plan

        self._pins, self._scan, self._hz = pins, scan, hz
        plan = Plan(pins, scan, hz)
        self.le, self.stride, self.sample_bytes, self.places = plan.lay_out()
        size = len(scan.rows.steps) * scan.bits * self.stride
        self._frames = bytearray(size), bytearray(size)

    def start(self) -> None:
        from .pio_plan import Plan

        plan = Plan(self._pins, self._scan, self._hz)
        self._pins.take(self)
        self._let_oe_go()
        self._timing, self._system_hz = plan.timing, plan.system_hz
        self._schedule = plan.schedule()
        self.dim(self._brightness)
        self._machines = shifter, lighter = plan.start()
        self._words: "list[Given]" = list(map(shifter.words, self._frames))
        lighter.loop(self._schedule)
        shifter.loop(self._words[self._front])
        self.scanning = True

    def stop(self) -> None:
        machines, self._machines = self._machines, ()
        if self.scanning:
            self.scanning = False
            # Starve the shifter, so that the lighter stops dark and no pulse is cut short. The
            # FIFO holds at most nine more slots.
            machines[0].starve()
            machines[0].pause((9 // self._scan.bits + 2) * self._row_cycles)
        for machine in reversed(machines):
            machine.close()
        if machines:
            self._held_dark = line(self._scan.oe, self._scan.dark)

    def close(self) -> None:
        self.stop()
        self._let_oe_go()
        self._pins.leave(self)

    def back(self) -> bytearray:
        while self._machines[0].loop_pending():
            pass
        return self._frames[1 - self._front]

    def swap(self) -> None:
        self._front = 1 - self._front
        shifter = self._machines[0]
        if self._system_hz == shifter.system_hz():
            shifter.loop(self._words[self._front])
        else:
            self.stop()
            self.start()

    def dim(self, brightness: float) -> None:
        self._brightness = brightness
        schedule, at = self._schedule, 0
        if schedule is None:
            return
        slots = self._timing.slots(self._timing.unit, self._scan.bits, brightness)
        self._row_cycles = self._timing.row_cycles(slots)
        while at < len(schedule):
            for dark, lit in slots:
                at += schedule[at] + 4
                # In place: a word is written whole, and one mixed refresh cannot be seen.
                schedule[at - 2], schedule[at - 1] = dark, max(lit - 1, 0)

    def refresh(self) -> None:
        """PIO does it."""

    def rate(self) -> float:
        return self._system_hz / (len(self._scan.rows.steps) * self._row_cycles)

    def _let_oe_go(self) -> None:
        if self._held_dark:
            self._held_dark.release()
            self._held_dark = None
