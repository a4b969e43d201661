"""The transport over an RP2's PIO and DMA."""

from .._ports import port_of
from .._wires import SHARED
from .pio_programs import link_program
from .transport import Transport

if False:
    from array import array
    from collections.abc import Sequence

    from .._contracts import Bytes, Given, Job, Pin, Pio, StateMachine
    from .._wires import Wires
    from .transport import Limits

STALLED = (
    "PIO has stopped taking frames, probably because other code has taken its state machine or "
    "DMA channel: start your own before the drivers. The next show() tries again"
)


class PIOBus(Transport):
    """Any pins of an RP2040 or RP2350. show() returns while DMA sends."""

    _default_hz = 10_000_000
    _in_background = True

    def __init__(
        self, clk: "Given", sdi: "Given", *, sdo: "Given" = None, baudrate: "int | None" = None
    ) -> None:
        super().__init__(clk, sdi, sdo=sdo, baudrate=baudrate)
        try:
            self._pio = pio = port_of(clk).pio
        except (ImportError, NotImplementedError):
            raise RuntimeError(
                "PIOBus needs an RP2040 or RP2350: use SPIBus or BitBang on this board"
            )
        self._clk, self._sdi = pio.pin_for(clk), pio.pin_for(sdi)
        pio.at_exit(_stop_all)

    def _link(
        self, wires: "Wires", limits: "Limits", chips: int, bits: int, le: "Pin"
    ) -> "PIOLink":
        return PIOLink(self, wires, limits, self._rates(limits, chips)[0], bits, le)

    def _wire(self, wires: "Wires") -> "Pin":
        return self._clk


def polls_for(cycles: int) -> int:
    """How often to ask PIO, before giving up on work that takes so many cycles.

    One look from Python takes well over 64 cycles of the same clock. Counting looks allocates
    nothing, and a pause of the program cannot make it give up early.
    """
    return 100 + (cycles >> 6)


def start_machines(pio: "Pio", program: "array[int]", machines: "Sequence[StateMachine]") -> None:
    if pio.start(program, machines):
        return
    # The links may only be in the way because they came first. So place them again, afterwards.
    users = [wires.user for wires in SHARED.values()]
    links = [user for user in users if isinstance(user, PIOLink) and user.is_running]
    for link in links:
        link.wires.run(link.stop)
    if pio.start(program, machines) and all([link.restart() for link in links]):
        return
    for machine in reversed(machines):
        machine.close()
    for link in links:
        link.restart()
    raise RuntimeError(
        "no PIO state machine, program memory or DMA channel is free: "
        "deinit() what holds one, or use SPIBus or BitBang"
    )


class PIOLink:
    """One driver's frames, sent in the background. It keeps its state machine between frames."""

    _machine: "StateMachine | None" = None
    _system_hz = 0  # what the running machine was timed for; 0 while it cannot take a frame

    def __init__(
        self, bus: PIOBus, wires: "Wires", limits: "Limits", hz: int, bits: int, le: "Pin"
    ) -> None:
        self.wires, self._bus, self._pio = wires, bus, bus._pio
        self._limits, self._hz, self._bits = limits, hz, bits
        self._le = le and self._pio.pin_for(le)
        self._real_system_hz = self._pio.system_hz
        self._size = (bits + 31) >> 5 << 2
        # PIO drops the zeros that fill the first word. If a long packet brings them along, its
        # copy starts on a word, and is four times as fast.
        self.shortest = 0 if le else self._size

    @property
    def is_running(self) -> bool:
        return bool(self._system_hz)

    def open(self, on_stall: "Job") -> None:
        self._on_stall = on_stall
        # DMA reads a copy, so that the driver can pack its next frame meanwhile.
        self._buffer = bytearray(self._size)

    def send(self, data: "Bytes") -> None:
        machine = self._machine
        if machine is None or self._system_hz != self._real_system_hz():
            self._start_and_send(data)
        elif not (machine.send(data) or machine.wait(self._polls) and machine.send(data)):
            self._give_up()

    def wait(self) -> None:
        if self._system_hz and not self._drain():
            self._give_up()

    def transfer(self, data: "Bytes", le_clocks: int, read: bool) -> bytearray:
        from .pin_loop import PinLoop, sdo_line

        bus, wires = self._bus, self.wires
        sdo = sdo_line(wires, bus._sdo) if read else None
        try:
            wires.hand_to(None)
            loop = PinLoop(wires.hold(bus._clk, 0), wires.hold(bus._sdi, 0), bus._baudrate)
            return loop.transfer(data, wires.hold(self._le, 0), le_clocks, sdo)
        finally:
            wires.let_go(id(bus._sdo))
            wires.resume_background()

    def restart(self) -> bool:
        """Start again if there is room, without moving others."""

        def try_to_start() -> None:
            if self.wires.user is self and not self._system_hz:
                program, machine = self._prepare()
                if self._pio.start(program, [machine]):
                    self._begin_sending(machine)

        self.wires.run(try_to_start)
        return self.is_running or self.wires.user is not self

    def stop(self) -> None:
        was_running = self.is_running
        self._close_machine()
        if was_running and self._le:
            self.wires.hold(self._le, 0)  # while others clock these wires

    def close(self) -> None:
        self._close_machine()
        self.wires.let_go(id(self._le))
        self.wires.forget(self)
        self._buffer = bytearray()

    def _prepare(self) -> "tuple[array[int], StateMachine]":
        """Free the pins, and make a program and a machine for them."""
        self._close_machine()
        self.wires.hand_to(self)
        pins = self._bus._clk, self._bus._sdi, self._le
        for pin in pins:
            self.wires.let_go(id(pin))
        program, role, self._drain_cycles, frame_cycles = link_program(
            self._real_system_hz(), pins, self._limits, self._hz, self._bits
        )
        self._polls = polls_for(frame_cycles + self._drain_cycles)
        self._machine = self._pio.Machine(role, False)
        return program, self._machine

    def _begin_sending(self, machine: "StateMachine") -> None:
        machine.send_from(self._buffer, self.shortest or self._bits >> 3)
        self._system_hz = self._real_system_hz()

    def _start_and_send(self, data: "Bytes") -> None:
        try:
            program, machine = self._prepare()
            start_machines(self._pio, program, [machine])
            self._begin_sending(machine)
            machine.send(data)
        finally:
            self.wires.resume_background()

    def _drain(self) -> bool:
        """Wait until the last frame has left the pins."""
        if not (self._machine and self._machine.wait(self._polls)):
            return False
        self._machine.pause(self._drain_cycles)
        return True

    def _close_machine(self) -> None:
        if self._system_hz:
            self._drain()
        self._system_hz = 0
        if self._machine:
            self._machine.close()
            self._machine = None

    def _give_up(self) -> None:
        self._on_stall()
        self.stop()
        raise RuntimeError(STALLED)


def _stop_all() -> None:
    for wires in SHARED.values():
        wires.hand_to(None)
