"""MBI6020: one RGB pixel a chip, with its own 16- or 10-bit PWM."""

from .._driver import Driver
from .packets import CONFIGURATION, DOT_CORRECTION, GRAY, Packet

if False:
    from .._contracts import Encoder, Given, Numbers, PacketLink, Transport
    from .dot_correction import DotCorrection
    from .power import Budget

_CF2 = 0b111  # all reserved


class MBI6020(Driver):
    """A strip of `n` pixels. Items are (r, g, b) or 0xRRGGBB; item 0 is nearest the board."""

    bpp = 3
    ORDER = (0, 1, 2, 3)  # where r, g and b are in `buf`
    n: int
    byteorder: str
    _bus: "Transport"
    _link: "PacketLink"
    _packet: Packet
    _encoder: "Encoder"
    _cf1 = 0x27E  # the chip's default
    _config_due = True
    _trim: "DotCorrection | None" = None
    _power: "Budget | None" = None

    def __init__(
        self,
        bus: object,
        n: int,
        *,
        order: str = "RGB",
        brightness: float = 1.0,
        gamma: float = 1.0,
        color_bits: int = 8,
        pwm_bits: int = 16,
        auto_write: bool = True,
    ) -> None:
        from .set_up import open_strip

        self.auto_write = auto_write
        open_strip(self, bus, n, order, brightness, gamma, color_bits, pwm_bits)

    def __setitem__(self, index: "Given", color: "Given") -> None:
        if not self._put(index, color):
            from .colors import put

            put(self, self._encoder, index, color)
        if self.auto_write:
            self.show()

    def fill(self, color: "Given") -> None:
        """Set every pixel to `color`."""
        if not self._fill(color):
            Driver.fill(self, color)
        elif self.auto_write:
            self.show()

    def show(self) -> None:
        """Send the stored frame."""
        if not self._ready:
            self._get_ready()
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
    def buf(self, buffer: object) -> None:
        self._load(buffer)

    def load(self, buffer: object) -> None:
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

    def _load(self, buffer: object) -> None:
        self._check_usable()
        try:
            self._encoder.load(buffer)
        except (TypeError, ValueError, NotImplementedError):  # a list, or items of another size
            from .colors import checked_frame

            self._encoder.load(checked_frame(buffer, self._encoder))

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
                self._show_unasked()
            finally:
                self._release()

    def _release(self) -> None:
        self._put = self._fill = lambda *_: False  # to the slow paths, which say why
        if hasattr(self, "_link"):
            self._link.close()
        self._bus._detach(self)
