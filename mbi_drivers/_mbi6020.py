"""MBI6020: one RGB pixel a chip, with its own 16- or 10-bit PWM."""

from builtins import tuple, type  # as globals, MicroPython finds them four times as fast

from ._checks import number, refusal, whole
from ._chips import MBI6020_LIMITS
from ._driver import Driver
from ._packets import CONFIGURATION, DOT_CORRECTION, GRAY, Packet, packet_bits
from ._packing import make_encoder
from ._transports import as_transport

if False:
    from typing import Any

    from ._dot_correction import DotCorrection

_CF2 = 0b111  # all reserved


class MBI6020(Driver):
    """A strip of `n` pixels. Items are (r, g, b) or 0xRRGGBB; item 0 is nearest the board."""

    _cf1 = 0x27E  # the chip's default
    _config_due = True
    _trim_due = True
    _trim: "Any" = None
    _power: "Any" = None

    def __init__(
        self,
        bus: "Any",
        n: int,
        *,
        order: str = "RGB",
        brightness: float = 1.0,
        gamma: float = 1.0,
        color_bits: int = 8,
        pwm_bits: int = 16,
        auto_write: bool = True,
    ) -> None:
        self._length = whole("n", n, 1, 1024)
        self._indices = range(n)
        if not isinstance(order, str) or sorted(order.upper()) != ["B", "G", "R"]:
            raise refusal("order", order, str, 'R, G and B in any order, such as "GRB"')
        if not isinstance(color_bits, int) or color_bits not in (8, 16):
            raise refusal("color_bits", color_bits, int, "8 or 16")
        if not isinstance(pwm_bits, int) or pwm_bits not in (10, 16):
            raise refusal("pwm_bits", pwm_bits, int, "10 or 16")
        self._brightness = number("brightness", brightness, 0, 1)
        number("gamma", gamma, 0.1, 10)
        self._scratch = [0, 0, 0]
        self.auto_write = auto_write
        bus = as_transport(bus, MBI6020_LIMITS, n)
        self._link = link = bus._connect(self, MBI6020_LIMITS, n, packet_bits(n, pwm_bits), None)
        try:
            self._packet = Packet(n, pwm_bits, link.shortest, link.tail)
            self._encoder = make_encoder(self._packet, order.upper(), color_bits, gamma)
            self._encoder.dim(brightness)
            self._send_setup()
            self._blank()
        except BaseException:
            link.close(self)
            raise

    # A good tuple skips the base class's layers, at 14 us a call on a Pico.

    def __setitem__(self, index: "Any", color: "Any") -> None:
        if not (type(color) is tuple and self._indices and self._encoder.put(index, color)):
            Driver.__setitem__(self, index, color)
        elif self.auto_write:
            self.show()

    def fill(self, color: "Any") -> None:
        """Set every pixel to `color`."""
        if not (type(color) is tuple and self._indices and self._encoder.fill(color)):
            Driver.fill(self, color)
        elif self.auto_write:
            self.show()

    def show(self) -> None:
        """Send the stored frame."""
        if self._indices is None:
            self._check_usable()
        if self._config_due or self._trim_due:
            self._send_setup()
        if self._power is not None:
            self._power.enforce()
        self._encoder.pack()
        self._link.send(self._packet.data)

    def load(self, buffer: "Any") -> None:
        """Store a whole frame: r, g, b for each pixel, as bytes or, at 16 bits, an array("H")."""
        self._check_usable()
        size = 3 * self._length
        message = "load() takes a flat buffer of %d components, r, g, b a pixel, not %r"
        try:
            if len(buffer) != size:
                raise ValueError(message % (size, len(buffer)))
        except TypeError:
            raise TypeError(message % (size, buffer))
        self._encoder.load(buffer)
        if self.auto_write:
            self.show()

    @property
    def dot_correction(self) -> "DotCorrection":
        """The chips' own trim: (r, g, b) a pixel, each 0 to 255, or to 63 with `pwm_bits=10`."""
        self._check_usable()
        if self._trim is None:
            from ._dot_correction import DotCorrection

            self._trim = DotCorrection(self)
        return self._trim

    def configure(
        self,
        *,
        pwm_clock: "int | None" = None,
        dot_correction: "bool | None" = None,
        counter_reset: "bool | None" = None,
        auto_sync: "bool | None" = None,
        parity_check: "bool | None" = None,
    ) -> None:
        """Change the given fields of every chip's configuration register; the rest stay."""
        from ._cf1 import changed

        self._check_usable()
        self._cf1 = changed(
            self._cf1, pwm_clock, dot_correction, counter_reset, auto_sync, parity_check
        )
        self._config_due = self._trim_due = True
        if self.auto_write:
            self.show()

    def resync(self) -> None:
        """Send configuration, dot correction and picture again, for a strip that lost power."""
        self._config_due = self._trim_due = True
        self.show()

    def estimate_current(self, channel_ma: "Any" = 20) -> float:
        """The mA that the stored frame draws once shown, with R-EXT set for `channel_ma`."""
        from ._power import estimate

        self._check_usable()
        return estimate(self, channel_ma)

    def limit_current(self, budget_ma: "float | None", channel_ma: "Any" = 20) -> None:
        """Have show() dim any frame that would draw more than `budget_ma`; None lifts it."""
        from ._power import Budget

        self._check_usable()
        self._power = None if budget_ma is None else Budget(self._encoder, budget_ma, channel_ma)
        self._dim(self._brightness)

    def _get(self, index: int) -> "tuple[int, ...]":
        return tuple(self._encoder.colors[3 * index : 3 * index + 3])

    def _check(self, color: "Any") -> "Any":
        bits = self._encoder.color_bits
        try:
            if isinstance(color, int):
                if not color >> 24:
                    return color
            elif len(color) == 3 and not (color[0] | color[1] | color[2]) >> bits:
                return color
        except (TypeError, KeyError):
            pass
        allowed = "0xRRGGBB, or (r, g, b) of ints from 0 to %d" % ((1 << bits) - 1)
        raise refusal("a colour", color, (int, tuple, list), allowed)

    def _put(self, index: int, color: "Any") -> None:
        self._encoder.put(index, self._components(color))

    def _fill(self, color: "Any") -> None:
        self._encoder.fill(self._components(color))

    def _components(self, color: "Any") -> "Any":
        if not isinstance(color, int):
            return color
        widen = 257 if self._encoder.deep else 1
        for at in range(3):
            self._scratch[at] = (color >> (16 - 8 * at) & 255) * widen
        return self._scratch

    def _dim(self, brightness: float) -> None:
        self._brightness = brightness
        self._encoder.dim(brightness)
        if self.auto_write:
            self.show()

    def _send_setup(self) -> None:
        if self._config_due:
            self._send_to_all(CONFIGURATION, _CF2, self._cf1)
            self._config_due = False
        if self._trim is not None:
            self._link.send(self._trim._packet.data)
        else:
            full = 0xFFFF if self._packet.word_bits == 16 else 0x3F
            self._send_to_all(DOT_CORRECTION, full, full)
        self._trim_due = False

    def _send_to_all(self, headers: "tuple[int, int]", last: int, others: int) -> None:
        # Borrowing the gray packet's buffer saves 6 bytes a pixel.
        self._encoder.stale = True
        self._packet.begin(headers)
        self._packet.fill(last, others, others)
        self._link.send(self._packet.data)
        self._packet.begin(GRAY)

    def _blank(self) -> None:
        self._fill(0)
        self.show()

    def _describe(self) -> str:
        details = (len(self), self._packet.word_bits, self._brightness, self._link.bus)
        return "n=%d pwm_bits=%d brightness=%g on %r" % details

    def _close(self) -> None:
        if self._indices is not None:
            try:
                self._blank()
            finally:
                self._link.close(self)
