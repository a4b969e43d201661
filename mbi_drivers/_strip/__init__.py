"""MBI6020: one RGB pixel a chip, with its own 16- or 10-bit PWM."""

from .._checks import number, refusal, whole
from .._driver import Driver, Limits, as_transport
from .._loading import let_go, viper_module
from .packets import CONFIGURATION, DOT_CORRECTION, GRAY, Packet, packet_bits

if False:
    from .._contracts import Encoder, Given, Numbers
    from .dot_correction import DotCorrection
    from .power import Budget

_LIMITS = Limits("MBI6020", 3, 1, 200_000, 10_000_000, 10_000_000, 0)
_CF2 = 0b111  # all reserved


class MBI6020(Driver):
    """A strip of `n` pixels. Items are (r, g, b) or 0xRRGGBB; item 0 is nearest the board."""

    bpp = 3
    ORDER = (0, 1, 2, 3)  # where r, g and b are in `buf`
    _cf1 = 0x27E  # the chip's default
    _config_due = True
    _trim: "DotCorrection | None" = None
    _power: "Budget | None" = None

    def __init__(
        self,
        bus: "Given",
        n: int,
        *,
        order: str = "RGB",
        brightness: float = 1.0,
        gamma: float = 1.0,
        color_bits: int = 8,
        pwm_bits: int = 16,
        auto_write: bool = True,
    ) -> None:
        self.n = self._length = n = whole("n", n, 1, 1024)
        self._indices = range(n)
        if not isinstance(order, str) or sorted(order.upper()) != ["B", "G", "R"]:
            raise refusal("order", order, str, 'R, G and B in any order, such as "GRB"')
        if not isinstance(color_bits, int) or color_bits not in (8, 16):
            raise refusal("color_bits", color_bits, int, "8 or 16")
        if not isinstance(pwm_bits, int) or pwm_bits not in (10, 16):
            raise refusal("pwm_bits", pwm_bits, int, "10 or 16")
        self._brightness = number("brightness", brightness, 0, 1)
        gamma = number("gamma", gamma, 0.1, 10)
        self.byteorder = order.upper()
        self.auto_write = auto_write
        self._bus = bus = as_transport(bus, _LIMITS, n)
        try:
            self._link = link = bus._packets(_LIMITS, packet_bits(n, pwm_bits))
            bus._attach(self)
            self._packet = Packet(n, pwm_bits, link.shortest, link.tail)
            self._encoder = _encoder(self._packet, self.byteorder, color_bits, gamma)
            self._put, self._fill = self._encoder.put, self._encoder.fill
            self._encoder.dim(self._brightness)
            self.show()
        except BaseException:
            self._release()
            raise
        let_go()

    def __setitem__(self, index: "Given", color: "Given") -> None:
        if not (self._indices and self._put(index, color)):
            from .colors import put

            put(self, self._encoder, index, color)
        if self.auto_write:
            self.show()

    def fill(self, color: "Given") -> None:
        """Set every pixel to `color`."""
        if not (self._indices and self._fill(color)):
            Driver.fill(self, color)
        elif self.auto_write:
            self.show()

    def show(self) -> None:
        """Send the stored frame."""
        if self._indices is None:
            self._check_usable()
        if self._config_due or self._trim is not None and self._trim._due:
            self._send_setup()
        if self._power is not None:
            self._power.enforce()
        self._encoder.pack()
        self._link.send(self._packet.data)

    @property
    def buf(self) -> "Numbers":
        """The stored components themselves, r, g, b for each pixel. Changes wait for show()."""
        self._encoder.shared = True
        return self._encoder.colors

    @buf.setter
    def buf(self, buffer: "Given") -> None:
        self._load(buffer)

    def load(self, buffer: "Given") -> None:
        """Store a whole frame: r, g, b for each pixel, as bytes or, at 16 bits, an array("H")."""
        self._load(buffer)
        if self.auto_write:
            self.show()

    @property
    def dot_correction(self) -> "DotCorrection":
        """The chips' own trim: (r, g, b) a pixel, each 0 to 255, or to 63 with `pwm_bits=10`."""
        if self._trim is None:
            from .dot_correction import DotCorrection

            link = self._link
            packet = Packet(self._length, self._packet.word_bits, link.shortest, link.tail)
            self._trim = DotCorrection(self, packet, self._encoder.order)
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
        from .cf1 import changed

        self._check_usable()
        self._cf1 = changed(
            self._cf1, pwm_clock, dot_correction, counter_reset, auto_sync, parity_check
        )
        self._config_due = True
        if self.auto_write:
            self.show()

    def resync(self) -> None:
        """Send configuration, dot correction and picture again, for a strip that lost power."""
        self._config_due = True
        self.show()

    def estimate_current(self, channel_ma: "Given" = 20) -> float:
        """The mA that the stored frame draws once shown, with R-EXT set for `channel_ma`."""
        from .power import estimate

        self._check_usable()
        if self._power is not None:
            self._power.enforce()
        trim = None if self._cf1 & 0x80 else self._trim  # that bit switches dot correction off
        return estimate(self._encoder, channel_ma, None if trim is None else trim._share)

    def limit_current(self, budget_ma: "float | None", channel_ma: "Given" = 20) -> None:
        """Have show() dim any frame that would draw more than `budget_ma`; None lifts it."""
        from .power import Budget

        self._check_usable()
        self._power = None if budget_ma is None else Budget(self._encoder, budget_ma, channel_ma)
        self._dim(self._brightness)

    def _get(self, index: int) -> "tuple[int, int, int]":
        colors = self._encoder.colors
        index *= 3
        return colors[index], colors[index + 1], colors[index + 2]

    def _check(self, color: "Given") -> "Given":
        from .colors import checked

        return checked(color, self._encoder.color_bits)

    def _load(self, buffer: "Given") -> None:
        self._check_usable()
        size = 3 * self._length
        message = "load() takes a flat buffer of %d components, r, g, b a pixel, not %r"
        try:
            if len(buffer) != size:
                raise ValueError(message % (size, len(buffer)))
        except TypeError:
            raise TypeError(message % (size, buffer))
        self._encoder.load(buffer)

    def _dim(self, brightness: float) -> None:
        self._brightness = brightness
        self._encoder.dim(brightness)
        if self.auto_write:
            self.show()

    def _send_setup(self) -> None:
        if self._config_due:
            self._send_to_all(CONFIGURATION, _CF2, self._cf1)
        if self._trim is not None:
            self._trim._send(self._link.send)
        else:
            full = 0xFFFF if self._packet.word_bits == 16 else 0x3F
            self._send_to_all(DOT_CORRECTION, full, full)
        self._config_due = False

    def _send_to_all(self, headers: "tuple[int, int]", last: int, others: int) -> None:
        # Borrowing the gray packet's buffer saves 6 bytes a pixel.
        self._encoder.stale = True
        self._packet.begin(headers)
        self._packet.fill(last, others, others)
        self._link.send(self._packet.data)
        self._packet.begin(GRAY)

    def _describe(self) -> str:
        details = (len(self), self._packet.word_bits, self._brightness, self._bus)
        return "n=%d pwm_bits=%d brightness=%g on %r" % details

    def _close(self) -> None:
        if self._indices is not None:
            try:
                self._fill(0)
                self.show()
            finally:
                self._release()

    def _release(self) -> None:
        if hasattr(self, "_link"):
            self._link.close()
        self._bus._detach(self)


def _encoder(packet: Packet, order: str, color_bits: int, gamma: float) -> "Encoder":
    """The fastest that this interpreter runs."""
    # A module for each viper loop, so that a strip pays RAM only for the one that it uses.
    loop = viper_module("_strip.viper_%s" % ("deep" if color_bits == 16 else packet.word_bits))
    fast = loop and viper_module("_strip.viper_encoder")
    if fast:
        return fast.ViperEncoder(packet, order, color_bits, gamma, loop.pack)
    if color_bits == 8:
        try:
            from .ulab_encoder import UlabEncoder

            return UlabEncoder(packet, order, color_bits, gamma)
        except ImportError:
            pass
    from .portable_encoder import PortableEncoder

    return PortableEncoder(packet, order, color_bits, gamma)
