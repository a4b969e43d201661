"""The constant-current sinks: shift registers with a latch and an output enable."""

from ._checks import refusal, whole
from ._chips import MBI5025_LIMITS, MBI5035_LIMITS, MBI5167_LIMITS
from ._driver import Driver
from ._ports.pins import check_pins, line
from ._transports import as_transport

if False:
    from typing import Any

    from ._chips import Chip
    from ._sink_pin import SinkPin

# The chains under a Dimmer or Matrix. This list also keeps their DMA buffers from the collector.
_SCANNED: "list[Sink]" = []


class Sink(Driver):
    """A chain of sinks. Items are 0 or 1; item 0 is OUT0 of the chip nearest the board."""

    _chip: "Chip"
    _enabled = True
    _link: "Any" = None
    _scanner: "Any" = None  # the Dimmer or Matrix that has taken the chain over

    def __init__(
        self, bus: "Any", le: "Any", oe: "Any" = None, *, chips: int = 1, auto_write: bool = True
    ) -> None:
        self._chips = whole("chips", chips, 1, 4096)
        self._length = chips * self._chip.channels
        self._indices = range(self._length)
        self.auto_write = auto_write
        bus = as_transport(bus, self._chip, chips)
        self._pins = check_pins([("le", le)] if oe is None else [("le", le), ("oe", oe)], bus._pins)
        for other in _SCANNED[:]:
            if oe is not None and self._pins[-1] in other._pins:
                other.deinit()  # a program run again at the REPL takes its pins back
        self._frame = bytearray(self._length >> 3)  # in wire order: channel 0 goes last
        # The registers power up random: /OE goes high first, and low once zeros are latched.
        self._oe: "Any" = None if oe is None else line(oe, 1)
        try:
            self._link = bus._connect(self, self._chip, chips, self._length, le)
            self._blank()
            self._drive_oe(True, 1)
        except BaseException:
            self._release()
            raise

    def show(self) -> None:
        """Send the stored frame and latch it."""
        if self._indices is None:  # asked here, since the call takes as long as 100 bits
            self._check_usable()
        self._link.send(self._frame)

    @property
    def value(self) -> int:
        """The whole chain as an int; bit 0 is channel 0."""
        self._check_usable()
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
        """One channel, usable where a DigitalInOut is."""
        from ._sink_pin import SinkPin

        return SinkPin(self, index)

    def count_chips(self) -> int:
        """Count the chain through SDO, leaving the picture as it is."""
        from ._chain_count import count_chips

        return count_chips(self)

    def _get(self, index: int) -> int:
        return self._frame[-1 - (index >> 3)] >> (index & 7) & 1

    def _check(self, value: int) -> int:
        return whole("a channel", value, 0, 1)

    def _put(self, index: int, value: int) -> None:
        byte, mask = -1 - (index >> 3), 1 << (index & 7)
        self._frame[byte] = self._frame[byte] | mask if value else self._frame[byte] & ~mask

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
        elif 0 < duty < 1:
            from ._ports.pwm import dim

            self._oe = dim(self._oe, duty, self._chip.oe_ns)
        else:
            self._oe.set(not duty)
        self._enabled, self._brightness = enabled, brightness

    def _blank(self) -> None:
        self._fill(0)
        self.show()
        self._link.wait()

    def _describe(self) -> str:
        return "chips=%d value=0x%x on %r" % (self._chips, self.value, self._link.bus)

    def _close(self) -> None:
        if self._scanner is not None:
            self._scanner.deinit()
        if self._indices is not None:
            try:
                if self._oe:
                    self._oe.set(1)
                self._blank()
            finally:
                self._release()

    def _release(self) -> None:
        if self._link:
            self._link.close(self)
        if self._oe:
            self._oe.release()


class MBI5025(Sink):
    """A chain of MBI5025s: 16 channels each."""

    _chip = MBI5025_LIMITS


class MBI5035(Sink):
    """A chain of MBI5035s: 16 channels each, with a low knee voltage."""

    _chip = MBI5035_LIMITS


class MBI5167(Sink):
    """A chain of MBI5167s: 8 channels each."""

    _chip = MBI5167_LIMITS
