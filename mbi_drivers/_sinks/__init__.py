"""The constant-current sinks: shift registers with a latch and an output enable."""

from .._checks import refusal, whole
from .._driver import SCANNING, Driver, Limits, as_transport
from .._loading import let_go
from .._ports import line

if False:
    from .._contracts import Chip, Given, Line, Link, Loan, Pwm
    from .pin import SinkPin


class Sink(Driver):
    """A chain of sinks. Items are 0 or 1; item 0 is OUT0 of the chip nearest the board."""

    _chip: "Chip"
    _enabled = True
    _link: "Link"
    _oe: "Line | None" = None
    _pwm: "Pwm | None" = None  # it has /OE, once the chain has been dimmed
    _loan: "Loan | None" = None  # while a Dimmer or Matrix has the chain

    def __init__(
        self,
        bus: "Given",
        le: "Given",
        oe: "Given" = None,
        *,
        chips: int = 1,
        auto_write: bool = True,
    ) -> None:
        from .._ports.set_up import check_pins

        self._chips = chips = whole("chips", chips, 1, 4096)
        self._length = chips * self._chip.channels
        self._indices = range(self._length)
        self.auto_write = auto_write
        self._bus = bus = as_transport(bus, self._chip, chips)
        self._pins = check_pins([("le", le), ("oe", oe)][: 1 if oe is None else 2], bus._pins)
        self._frame = bytearray(self._length >> 3)  # in wire order: channel 0 goes last
        if oe is not None:
            if self._pins[-1] in SCANNING:
                SCANNING[self._pins[-1]].deinit()  # a program run again takes its pins back
            # The registers power up random: /OE goes high first, and low once zeros are latched.
            self._oe = line(oe, 1)
        try:
            self._link = bus._latched(self._chip, chips, le)
            bus._attach(self)
            self._blank()
            self._drive_oe(True, 1)
        except BaseException:
            self._release()
            raise
        let_go()

    def __setitem__(self, index: "Given", value: "Given") -> None:
        try:
            at = self._indices[index] + 0 if value == 1 or value == 0 else None
        except Exception:
            at = None
        if at is None:
            self._set(index, value)
        elif value:
            self._frame[~(at >> 3)] |= 1 << (at & 7)
        else:
            self._frame[~(at >> 3)] &= ~(1 << (at & 7))
        if self.auto_write:
            self.show()

    def show(self) -> None:
        """Send the stored frame and latch it."""
        if self._indices is None:  # asked here, since the call takes as long as 100 bits
            self._check_usable()
        self._link.send(self._frame)

    @property
    def value(self) -> int:
        """The whole chain as an int; bit 0 is channel 0."""
        return int.from_bytes(self._frame, "big")

    @value.setter
    def value(self, value: int) -> None:
        self._check_usable()
        channels = self._length
        if not isinstance(value, int) or value >> channels:
            raise refusal("value", value, int, "an int from 0 to 2**%d - 1" % channels)
        self._frame[:] = value.to_bytes(channels >> 3, "big")
        if self.auto_write:
            self.show()

    @property
    def enabled(self) -> bool:
        """/OE as a switch. It acts at once and keeps the picture."""
        return self._enabled

    @enabled.setter
    def enabled(self, enabled: bool) -> None:
        self._check_usable()
        self._drive_oe(bool(whole("enabled", enabled, 0, 1)), self._brightness)

    def get_pin(self, index: int) -> "SinkPin":
        """One channel, usable where an output machine.Pin or DigitalInOut is."""
        from .pin import SinkPin

        self._check_usable()
        return SinkPin(self, index)

    def count_chips(self) -> int:
        """Count the chain through SDO, leaving the picture as it is."""
        from .counting import count_chips

        self._check_usable()
        transfer = self._bus._by_hand(self._link, self._chip, False, True)
        return count_chips(transfer, self._chip.channels >> 3, self._chips)

    def _get(self, index: int) -> int:
        return self._frame[~(index >> 3)] >> (index & 7) & 1

    def _check(self, value: int) -> int:
        return whole("a channel", value, 0, 1)

    def _put(self, index: int, value: int) -> None:
        byte = ~(index >> 3)
        self._frame[byte] = self._frame[byte] & ~(1 << (index & 7)) | value << (index & 7)

    def _fill(self, value: int) -> None:
        for byte in range(len(self._frame)):
            self._frame[byte] = 255 * value

    def _dim(self, brightness: float) -> None:
        self._drive_oe(self._enabled, brightness)

    def _drive_oe(self, enabled: bool, brightness: float) -> None:
        duty = enabled * brightness
        if self._oe is None:
            if duty != 1:
                raise RuntimeError("enabled and brightness need /OE: wire it and pass oe=")
        elif self._pwm or 0 < duty < 1:
            from .dimming import dim

            self._pwm = dim(self._oe, self._pwm, duty, self._chip.oe_ns)
        else:
            self._oe.set(not duty)
        self._enabled, self._brightness = enabled, brightness

    def _blank(self) -> None:
        self._fill(0)
        self.show()
        self._link.wait()

    def _go_dark(self) -> None:
        """Raise /OE, as an ordinary line."""
        if self._pwm:
            self._pwm.duty_u16(65535)
            self._pwm.deinit()
            self._pwm = None
        if self._oe:
            self._oe.claim(1)

    def _describe(self) -> str:
        return "chips=%d value=0x%x on %r" % (self._chips, self.value, self._bus)

    def _close(self) -> None:
        if self._loan:
            self._loan.borrower.deinit()
        if self._indices is not None:
            try:
                self._go_dark()
                self._blank()
            finally:
                self._release()

    def _release(self) -> None:
        if hasattr(self, "_link"):
            self._link.close()
        self._bus._detach(self)
        if self._oe:
            self._oe.release()


class MBI5025(Sink):
    """A chain of MBI5025s: 16 channels each."""

    _chip = Limits("MBI5025", 16, 0, 1000, 25_000_000, 23_000_000, 100)


class MBI5035(Sink):
    """A chain of MBI5035s: 16 channels each, with a low knee voltage."""

    _chip = Limits("MBI5035", 16, 0, 1000, 20_000_000, 18_800_000, 100)


class MBI5167(Sink):
    """A chain of MBI5167s: 8 channels each."""

    _chip = Limits("MBI5167", 8, 0, 1000, 25_000_000, 25_000_000, 300)
