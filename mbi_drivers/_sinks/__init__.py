"""The constant-current sinks: shift registers with a latch and an output enable."""

from .._driver import INTS, Driver, Limits

if False:
    from .._contracts import Chip, Device, Engine, Given, Line, Link, Pin, Pwm, Transport
    from .pin import SinkPin


class Sink(Driver):
    """A chain of sinks. Items are 0 or 1; item 0 is OUT0 of the chip nearest the board."""

    _chip: "Chip"
    _enabled = True
    _chips: int
    _bus: "Transport"
    _link: "Link"
    _pins: "list[Pin]"  # all that it and its bus use; its own come last
    _frame: bytearray
    _open: "Given"  # the frame while it may be set, and else None
    _oe: "Line | None" = None
    _pwm: "Pwm | None" = None  # it has /OE, once the chain has been dimmed
    _loan: "tuple[Device, Engine] | None" = None  # while a Dimmer or Matrix has the chain

    def __init__(
        self,
        bus: "Given",
        le: "Pin",
        oe: "Pin" = None,
        *,
        chips: int = 1,
        auto_write: bool = True,
    ) -> None:
        from .set_up import open_chain

        self.auto_write = auto_write
        open_chain(self, bus, le, oe, chips)

    def __setitem__(self, index: "Given", value: "Given") -> None:
        try:
            at = ~(index >> 3)  # this suits a negative index too
            if value == 1:
                self._open[at] = 1 << (index & 7) | self._open[at]
            elif value == 0:
                self._open[at] = ~(1 << (index & 7)) & self._open[at]
            else:
                raise ValueError
        except Exception:
            self._set(index, value)
        if self.auto_write:
            self.show()

    def show(self) -> None:
        """Send the stored frame and latch it."""
        if not self._ready:
            self._get_ready()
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
            from .._checks import refusal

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
        self._drive_oe(bool(self._check(enabled, "enabled")), self._brightness)

    def get_pin(self, index: int) -> "SinkPin":
        """One channel, usable where an output machine.Pin or DigitalInOut is."""
        from .pin import SinkPin

        return SinkPin(self, index)

    def count_chips(self) -> int:
        """Count the chain through SDO, leaving the picture as it is."""
        from .counting import count_chips

        return count_chips(self)

    def _get(self, index: int) -> int:
        return self._frame[~(index >> 3)] >> (index & 7) & 1

    def _check(self, value: int, name: str = "a channel") -> int:
        if type(value) in INTS and 0 <= value <= 1:
            return int(value)
        from .._checks import whole

        return whole(name, value, 0, 1)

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
        if self._oe and not (self._pwm or 0 < duty < 1):
            self._oe.set(not duty)
        elif self._oe or duty != 1:
            from .dimming import dim

            self._pwm = dim(self._oe, self._pwm, duty, self._chip.oe_ns)
        self._enabled, self._brightness = enabled, brightness

    def _blank(self) -> None:
        self._fill(0)
        self._show_unasked()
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
            self._loan[0].deinit()
        if self._indices is not None:
            try:
                self._go_dark()
                self._blank()
            finally:
                self._release()

    def _release(self) -> None:
        self._open = None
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
