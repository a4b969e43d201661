"""The transport over PIO and DMA."""

from .._ports import ALL, line, port_of
from . import Transport

if False:
    from collections.abc import Callable

    from .._contracts import (
        Bytes,
        Chip,
        Engine,
        Given,
        Line,
        Pin,
        PioUser,
        Scan,
        StateMachine,
        Transfer,
    )

# By CLK pin. Users of the same pins take turns, so a driver that was dropped at the REPL gives its
# state machine up to the next. This also keeps DMA's buffer alive.
_users: "dict[Pin, PioUser]" = {}
_held_low: "dict[Pin, Line]" = {}  # the LE of each that waits for its turn


class PIOBus(Transport):
    """Any pins of an RP2040 or RP2350. show() returns while DMA sends."""

    _default_hz = 10_000_000

    def __init__(
        self, clk: "Pin", sdi: "Pin", *, sdo: "Pin" = None, baudrate: "int | None" = None
    ) -> None:
        super().__init__(clk, sdi, sdo=sdo, baudrate=baudrate)
        try:
            pio = port_of(clk).pio
        except (ImportError, NotImplementedError):
            raise RuntimeError(
                "PIOBus needs an RP2040 or RP2350: use SPIBus or BitBang on this board"
            )
        self._turns = _Turns(pio.pin_for(clk), pio.pin_for(sdi))
        pio.at_exit(_finish_all)

    def _latched(self, chip: "Chip", chips: int, le: "Pin") -> "PIOLink":
        le = port_of(self._clk).pio.pin_for(le)
        return PIOLink(self._turns, chip, self._rates(chip, chips)[0], chips * chip.channels, le)

    def _packets(self, chip: "Chip", bits: int) -> "PIOLink":
        return PIOLink(self._turns, chip, self._rates(chip, 1)[0], bits, None)

    def _by_hand(self, link: "PIOLink", chip: "Chip", command: bool, read: bool) -> "Transfer":
        from .by_hand import over_pio

        return over_pio(self._turns, link, self._sdo, self._baudrate, read)

    def _engine(self, scan: "Scan", link: object) -> "Engine":
        from .._scan.pio_engine import PIOEngine

        user = _users.get(self._turns.clk)
        if user and user.scanning:
            raise RuntimeError("a Dimmer or Matrix is scanning on these pins: deinit() it first")
        return PIOEngine(self._turns, scan, self._rates(scan.chip, 1)[0])

    def _release(self) -> None:
        """Each link has given back its own."""


class _Turns:
    """See `_contracts.PioPins`."""

    def __init__(self, clk: "Pin", sdi: "Pin") -> None:
        self.clk, self.sdi = clk, sdi

    def take(self, user: "PioUser") -> "PioUser | None":
        before = _users.get(self.clk, user)
        scan = before if before.scanning else None
        if before is not user:
            before.stop()
            if before.le not in (None, user.le):
                self.hold_low(before.le)
        self.leave(user)
        _users[self.clk] = user
        return scan

    def leave(self, user: "PioUser") -> None:
        if _users.get(self.clk) is user:
            del _users[self.clk]
        if user.le in _held_low:
            _held_low.pop(user.le).release()

    def hold_low(self, le: "Pin") -> "Line":
        if le not in _held_low:
            _held_low[le] = line(le, 0)
        return _held_low[le]


class PIOLink:
    """One driver's frames through a state machine, in the background."""

    shortest = tail = 0
    scanning = False
    _machine: "StateMachine | None" = None

    def __init__(self, turns: _Turns, chip: "Chip", hz: int, bits: int, le: "Pin") -> None:
        self._turns, self._chip, self._hz, self.le = turns, chip, hz, le
        # DMA reads a copy, so the driver can pack its next frame meanwhile.
        size = (bits + 7) >> 3
        self._buffer = bytearray((size + 3) & ~3)
        self._copy = memoryview(self._buffer)[:size]

    def send(self, data: "Bytes") -> None:
        machine = self._machine
        if machine is None or self._system_hz != machine.system_hz():
            self._send_in_turn(data)
        else:
            machine.wait()
            self._copy[ALL] = data
            machine.send(self._words)

    def wait(self) -> None:
        if self._machine:
            self._machine.wait()
            self._machine.pause(self._drain_cycles)

    def in_turn(self, action: "Callable[[], Given]") -> "Given":
        """`action()` with the pins; a scan that had them goes on afterwards."""
        scan = self._turns.take(self)
        try:
            return action()
        finally:
            if scan:
                scan.start()

    def start(self) -> None:
        from .pio_programs import start_link

        pins = self._turns.clk, self._turns.sdi, self.le
        machine, self._drain_cycles = start_link(pins, self._chip, self._hz, 8 * len(self._copy))
        self._machine, self._system_hz = machine, machine.system_hz()
        self._words: "Given" = machine.words(self._buffer)

    def stop(self) -> None:
        if self._machine:
            self.wait()
            machine, self._machine = self._machine, None
            machine.close()

    def close(self) -> None:
        self.stop()
        self._turns.leave(self)

    def _send_in_turn(self, data: "Bytes") -> None:
        self.stop()
        self.in_turn(lambda: (self.start(), self.send(data)))  # type: ignore[func-returns-value]


def _finish_all() -> None:
    for user in _users.values():
        user.stop()
