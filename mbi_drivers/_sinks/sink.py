"""A chain of constant-current sinks: shift registers with a latch and an output enable."""

from .. import _SINKS, _load_viper
from .._checks import levels_for, refusal, whole
from .._driver import INTS, SCANNING, Driver, end_scan_on
from .._ports import line, mock_firmware, port_of
from .._transports.transport import Limits, as_transport, checked_pins, sdo_delay

if False:
    from .._contracts import Bytes, Device, Given, Line, Native, Pwm, Write
    from .pin import SinkPin

const = int  # MicroPython's compiler inlines these constants, so their names take no RAM
_PWM_HZ = const(2000)
_PWM_STEP_NS = const(125)  # the hardware rounds each pulse by up to this much
_ALWAYS_HIGH = const(65535)
_LENT = "drives this sink: use that, or deinit() it"
_native = _load_viper("_sinks.viper_items")


class Sink(Driver):
    """A chain of sinks. Items are 0 or 1; item 0 is OUT0 of the chip nearest the board."""

    bits = 1
    _limits: Limits
    _frame: bytearray  # in the order of the wire, so channel 0 is the last bit
    _settable: "Native" = None  # the frame, while its items may be set
    _enabled = True
    _pwm: "Pwm | None" = None  # it has /OE, once the chain has been dimmed
    _loan: "Device | None" = None  # the Dimmer or Matrix that has the chain

    def __init__(
        self,
        bus: "Given",
        le: "Given",
        oe: "Given" = None,
        *,
        chips: int = 1,
        auto_write: bool = True,
    ) -> None:
        self.auto_write = auto_write
        self._chips = chips = whole("chips", chips, 1, 4096)
        self._length = chips * self._limits.channels
        self._bus = bus = as_transport(bus)
        bus._rates(self._limits, chips)
        own = [le] if oe is None else [le, oe]
        pins = checked_pins(list(zip(("le", "oe"), own)), bus._pins)
        self._le, self._oe_pin = pins[0], None if oe is None else pins[1]
        self._pins = bus._pins + own

        end_scan_on(self._oe_pin)
        wires, self._place = bus._take_place(self._le)
        self._oe = None if oe is None else line(self._oe_pin)
        self._link = bus._link(wires, self._limits, chips, self._length, self._le)
        self._build(wires, self._claim)

    def __setitem__(self, index: "Given", value: "Given") -> None:
        try:
            at = ~(index >> 3)  # the byte, counted from the end; right for a negative index too
            if value == 1:
                self._settable[at] = 1 << (index & 7) | self._settable[at]
            elif value == 0:
                self._settable[at] = ~(1 << (index & 7)) & self._settable[at]
            else:
                raise ValueError
        except Exception:
            self._set(index, value)
        if self.auto_write:
            self.show()

    if _native:
        __setitem__ = _native.set_item

    @property
    def value(self) -> int:
        """The whole chain as an int; bit 0 is channel 0."""
        return int.from_bytes(self._frame, "big")

    @value.setter
    def value(self, value: int) -> None:
        self._check_usable()
        if not isinstance(value, int) or value >> self._length:
            raise refusal("value", value, int, "an int from 0 to 2**%d - 1" % self._length)
        self._frame[:] = value.to_bytes(self._length >> 3, "big")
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

        return SinkPin(self, index)

    def count_chips(self) -> int:
        """Count the chain through SDO, leaving the picture as it is."""
        self._check_usable()
        size = self._limits.channels >> 3
        # The long search takes a pin loop half a second, so the expected length is tried first.
        for reach in (self._chips, max(256, 2 * self._chips)):
            delay = sdo_delay(self._wires, self._link, reach * size)
            if delay > 0 and delay % size == 0:
                return delay // size
            if delay >= 0:
                message = "SDO answers after %d bits, but each chip holds %d"
                raise OSError(message % (delay * 8, size * 8) + ": check SDO and the type")
        message = "no answer on SDO within %d chips: check power, CLK, SDI and the last chip's SDO"
        raise OSError(message % reach)

    # Items

    def _get(self, index: int) -> int:
        return self._frame[~(index >> 3)] >> (index & 7) & 1

    def _check(self, value: "Given") -> int:
        if type(value) in INTS and 0 <= value <= 1:
            return int(value)
        return whole("a channel", value, 0, 1)

    def _put(self, index: int, value: int) -> None:
        byte = ~(index >> 3)
        self._frame[byte] = self._frame[byte] & ~(1 << (index & 7)) | value << (index & 7)

    def _set(self, index: "Given", values: "Given") -> None:
        where = self._range_of(index)
        bits = levels_for(where, values, 1)
        if not bits:
            return super()._set(index, values)
        frame, at, step = self._frame, where.start, where.step
        for bit in bits:
            if bit:
                frame[~(at >> 3)] |= 1 << (at & 7)
            else:
                frame[~(at >> 3)] &= ~(1 << (at & 7))
            at += step

    def _fill(self, value: int) -> None:
        for byte in range(len(self._frame)):
            self._frame[byte] = 255 * value

    def _describe(self) -> str:
        return "chips=%d value=0x%x on %r" % (self._chips, self.value, self._bus)

    # /OE

    def _dim(self, brightness: float) -> None:
        self._drive_oe(self._enabled, brightness)

    def _drive_oe(self, enabled: bool, brightness: float) -> None:
        lit = enabled * brightness
        if not self._oe:
            if lit != 1:
                raise RuntimeError("enabled and brightness need /OE: wire it and pass oe=")
        elif self._pwm or 0 < lit < 1:
            pwm, high = self._pwm or self._start_pwm(self._oe), round((1 - lit) * _ALWAYS_HIGH)
            if 0 < lit < 1:
                ns = self._limits.oe_ns + _PWM_STEP_NS
                shortest = int(ns * 65536e-9 * (pwm.freq() or _PWM_HZ)) + 1
                high = min(max(high, shortest), _ALWAYS_HIGH - shortest)
            pwm.duty_u16(high)
        else:
            self._oe.claim(int(not lit))
        self._enabled, self._brightness = enabled, brightness

    def _start_pwm(self, oe: "Line") -> "Pwm":
        level = oe.get()
        try:
            oe.release()  # on CircuitPython a pin has one owner
            start = (mock_firmware(oe.given) or port_of(oe.given).pwm).PWM
            self._pwm = pwm = start(oe.given, freq=_PWM_HZ, duty_u16=_ALWAYS_HIGH)
        except BaseException:
            oe.claim(level)
            raise
        return pwm

    def _raise_oe(self) -> None:
        pwm = self._pwm
        if pwm:
            pwm.duty_u16(_ALWAYS_HIGH)
            deinit = pwm.deinit
            self._pwm, _ = None, deinit()  # one statement, which Ctrl-C cannot split
        if self._oe:
            self._oe.claim(1)

    # The life cycle

    def _claim(self) -> None:
        self._wires.join(self._place, self)
        self._frame = bytearray(self._length >> 3)
        self._raise_oe()  # the registers power up at random, so stay dark until zeros are latched
        self._link.open(self._on_stall)
        self._latch = self._latcher()
        self._allow_use()
        self._latch_then_light(self._frame)

    def _latcher(self) -> "Write":
        """What shifts a frame and latches it."""
        return self._link.send

    def _allow_use(self) -> None:
        self._fill(0)
        self._send = self._latch_then_light
        self._unusable, self._indices, self._settable = "", range(self._length), self._frame

    def _latch_then_light(self, frame: "Bytes") -> None:
        """The first frame after /OE was raised. Later ones go straight to the link."""
        self._latch(frame)
        self._link.wait()
        self._drive_oe(self._enabled, self._brightness)
        if not self._unusable:
            self._send = self._latch

    def _on_stall(self) -> None:
        if not self._unusable:
            self._send = self._latch_then_light
            self._raise_oe()

    def _refuse_use(self, reason: str) -> None:
        self._settable = None
        super()._refuse_use(reason)

    def _darken(self) -> None:
        self._end_loan()
        self._blank()

    def _blank(self) -> None:
        self._raise_oe()
        self._fill(0)
        self._latch(self._frame)
        self._link.wait()

    def _release(self) -> None:
        self._link.close()
        if self._oe:
            self._oe.release()
        self._wires.leave(self)

    # Lending the chain to a scan. The caller has the wires.

    def _check_lendable(self) -> None:
        if not (self._loan and self._unusable.endswith(_LENT)):
            self._check_usable()
        if self._oe is None:
            raise RuntimeError("scanning needs /OE: wire it and pass oe= to the sink")

    def _end_loan(self) -> None:
        if self._loan:
            self._loan._end()

    def _lend(self, borrower: "Device") -> None:
        """Go dark, and leave /OE to the borrower."""
        self._loan = borrower
        SCANNING[id(self._oe_pin)] = self
        self._refuse_use("a %s %s" % (type(borrower).__name__, _LENT))
        self._blank()
        if self._oe:
            self._oe.release()

    def _take_back(self, borrower: "Device", stay_dark: bool) -> None:
        """`stay_dark` is for a scan whose hardware has failed, even before it had the chain."""
        if stay_dark:
            self._enabled = False
        if self._loan is not borrower:
            if stay_dark and not self._unusable:
                self._raise_oe()
            return
        if not self._unusable or self._unusable.endswith(_LENT):  # else this sink is ending
            self._raise_oe()
            self._allow_use()
            self._latch_then_light(self._frame)
        SCANNING.pop(id(self._oe_pin), None)
        self._loan = None


# MBI5025 and the others that differ only in their figures. Each class has its own entry for
# show(), since MicroPython takes some 20 us to find a method three classes further up.
for _name in _SINKS:
    _members = {"_limits": Limits(_name, *_SINKS[_name]), "show": Sink.show}
    globals()[_name] = type(_name, (Sink,), _members)
