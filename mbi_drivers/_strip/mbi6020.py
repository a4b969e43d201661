"""MBI6020: one RGB pixel a chip, with its own 16- or 10-bit PWM."""

from .. import _load, _load_viper
from .._checks import number, refusal, whole
from .._driver import Driver
from .._ports import clock_of
from .._transports.transport import Limits, as_transport
from .packets import CONFIGURATION, DOT_CORRECTION, GRAY, Packet, packet_bits

if False:
    from .._contracts import Bytes, Encoder, Given, Numbers, PacketLink
    from .dot_correction import DotCorrection
    from .power import Budget

# Before a packet, both lines must rest low for more than 172 clock periods.
_LIMITS = Limits("MBI6020", 3, 10_000_000, 10_000_000, 0, phase=1, min_hz=200_000, rest_periods=180)
_SET_UP_REST_US = 1000  # drivers that are known to work rest long around these packets
_CF2 = 0b111  # all its bits are reserved


class MBI6020(Driver):
    """A strip of `n` pixels. Items are (r, g, b) or 0xRRGGBB; item 0 is nearest the board."""

    show = Driver.show  # MicroPython finds it sooner here than in the base class
    bpp = 3
    ORDER = (0, 1, 2, 3)  # where r, g and b are in `buf`
    _encoder: "Encoder"
    _packet: Packet
    _cf1 = 0x27E  # the chip's default
    _config_due = True
    _trim: "DotCorrection | None"
    _budget: "Budget | None"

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
        self.auto_write = auto_write
        self.n = self._length = n = whole("n", n, 1, 1024)
        if not isinstance(order, str) or sorted(order.upper()) != ["B", "G", "R"]:
            raise refusal("order", order, str, 'R, G and B in any order, such as "GRB"')
        if not isinstance(color_bits, int) or color_bits not in (8, 16):
            raise refusal("color_bits", color_bits, int, "8 or 16")
        if not isinstance(pwm_bits, int) or pwm_bits not in (10, 16):
            raise refusal("pwm_bits", pwm_bits, int, "10 or 16")
        self.byteorder = order.upper()
        self._brightness = number("brightness", brightness, 0, 1)
        gamma = number("gamma", gamma, 0.1, 10)
        self._bus = bus = as_transport(bus)
        bus._rates(_LIMITS, n)

        wires, place = bus._take_place(None)
        bits = packet_bits(n, pwm_bits)
        self._link: "PacketLink" = (
            bus._link(wires, _LIMITS, n, bits, None)
            if bus._in_background
            else _load("_strip.packet_link").DirectPacketLink(bus, wires, _LIMITS, bits)
        )
        self._build(wires, lambda: self._claim(place, color_bits, pwm_bits, gamma))

    def __setitem__(self, index: "Given", color: "Given") -> None:
        if not self._put(index, color):
            from .colors import put

            self._check_usable()
            put(self, self._encoder, index, color)
        if self.auto_write:
            self.show()

    def fill(self, color: "Given") -> None:
        """Set every pixel to `color`."""
        if not self._fill(color):
            Driver.fill(self, color)
        elif self.auto_write:
            self.show()

    @property
    def buf(self) -> "Numbers":
        """The stored components themselves, r, g, b for each pixel. Changes wait for show()."""
        # On a board, dir() reads every property, so these two must not raise after deinit().
        return bytearray() if self._unusable else self._encoder.share()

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

            if self._unusable:
                return DotCorrection(self, Packet(1, 16), (0, 1, 2))  # which raises when used
            packet = Packet(self._length, self._packet.word_bits, self._link.shortest)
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
        self._check_usable()
        cf1 = self._cf1  # its bits 6, 2 and 1 must stay set
        if pwm_clock is not None:
            clocks = [156_250 << step for step in range(8)]
            if pwm_clock not in clocks:
                raise refusal(
                    "pwm_clock", pwm_clock, (int, float), "one of %r Hz" % (tuple(clocks),)
                )
            step = clocks.index(pwm_clock)
            cf1 = cf1 & ~0x320 | (step & 3) << 8 | (step >> 2) << 5
        for name, on, bit, inverted in (
            ("dot_correction", dot_correction, 7, 1),
            ("counter_reset", counter_reset, 4, 0),
            ("auto_sync", auto_sync, 3, 0),
            ("parity_check", parity_check, 0, 0),
        ):
            if on is not None:
                cf1 = cf1 & ~(1 << bit) | (whole(name, on, 0, 1) ^ inverted) << bit
        self._cf1, self._config_due = cf1, True
        if self.auto_write:
            self.show()

    def resync(self) -> None:
        """Send configuration, dot correction and picture again, for a strip that lost power."""
        self._config_due = True
        Driver.show(self)

    def estimate_current(self, channel_ma: "Given" = 20) -> float:
        """The mA that the stored frame draws once shown, with R-EXT set for `channel_ma`."""
        from .power import estimate

        self._check_usable()
        if self._budget is not None:
            self._budget.enforce()
        trim = None if self._cf1 & 0x80 else self._trim  # that bit switches dot correction off
        return estimate(self._encoder, channel_ma, None if trim is None else trim._share)

    def limit_current(self, budget_ma: "float | None", channel_ma: "Given" = 20) -> None:
        """Have show() dim any frame that would draw more than `budget_ma`; None lifts it."""
        from .power import Budget

        self._check_usable()
        self._budget = None if budget_ma is None else Budget(self._encoder, budget_ma, channel_ma)
        self._dim(self._brightness)

    def _get(self, index: int) -> "tuple[int, int, int]":
        colors = self._encoder.colors
        index *= 3
        return colors[index], colors[index + 1], colors[index + 2]

    def _check(self, color: "Given") -> "Given":
        from .._colors import checked

        return checked(color, self._encoder.color_bits)

    def _load(self, buffer: object) -> None:
        self._check_usable()
        if not self._encoder.load(buffer):
            from .colors import checked_frame

            self._encoder.load(checked_frame(buffer, self._encoder))

    def _dim(self, brightness: float) -> None:
        self._brightness = brightness
        self._encoder.dim(brightness)
        if self.auto_write:
            self.show()

    def _describe(self) -> str:
        details = (self._length, self._packet.word_bits, self._brightness, self._bus)
        return "n=%d pwm_bits=%d brightness=%g on %r" % details

    def _send_packets(self, gray: "Bytes") -> None:
        if self._config_due or self._trim is not None and self._trim._due:
            self._send_set_up()
        if self._budget is not None:
            self._budget.enforce()
        self._encoder.pack()
        self._link.send(gray)

    def _send_set_up(self) -> None:
        cf1 = self._cf1
        self._rest()
        if self._config_due:
            self._send_to_all(CONFIGURATION, _CF2, cf1)
            self._rest()
        if self._trim is not None:
            self._trim._send(self._link.send)
        else:
            full = 0xFFFF if self._packet.word_bits == 16 else 0x3F
            self._send_to_all(DOT_CORRECTION, full, full)
        self._rest()
        self._config_due = cf1 != self._cf1  # a timer may have changed it meanwhile

    def _rest(self) -> None:
        self._link.wait()
        self._sleep_us(_SET_UP_REST_US)

    def _send_to_all(self, headers: "tuple[int, int]", last: int, others: int) -> None:
        """Send every chip the same words. This borrows the gray packet, to save 6 bytes a pixel."""
        packet = self._encoder.lend_packet()
        packet.begin(headers)
        packet.fill(last, others, others)
        self._link.send(packet.data)
        self._encoder.take_packet_back()

    def _claim(self, place: object, color_bits: int, pwm_bits: int, gamma: float) -> None:
        self._wires.join(place, self)
        self._link.open(lambda: None)  # a strip has no /OE to raise when its link stalls
        self._sleep_us = clock_of(self._bus._wire(self._wires)).sleep_us
        self._trim = self._budget = None  # on the object, show() finds these sooner
        self._packet = Packet(self._length, pwm_bits, self._link.shortest)
        self._encoder = best_encoder(self._packet, self.byteorder, color_bits, gamma)
        self._put, self._fill = self._encoder.put, self._encoder.fill
        self._frame, self._send = self._packet.data, self._send_packets
        self._indices = range(self._length)
        self._encoder.dim(self._brightness)
        self._send_set_up()
        self._fill(0)  # far quicker than packing the zeros
        self._send_packets(self._packet.data)

    def _refuse_use(self, reason: str) -> None:
        self._put = self._fill = _refuse  # which sends a caller to the slow path, and its error
        super()._refuse_use(reason)

    def _darken(self) -> None:
        self._send_to_all(GRAY, 0, 0)
        self._link.wait()

    def _release(self) -> None:
        self._link.close()
        self._wires.leave(self)
        self._encoder = self._packet = self._trim = self._budget = None  # type: ignore[assignment]


def _refuse(*_: object) -> bool:
    return False


def best_encoder(packet: Packet, order: str, color_bits: int, gamma: float) -> "Encoder":
    """The fastest encoder that this interpreter runs."""
    fast = _load_viper("_strip.viper_encoder")
    usual = color_bits == 8 and packet.word_bits == 16
    loops = fast if usual else _load_viper("_strip.viper_depths")
    if fast and loops:
        loop = loops.pack if usual else loops.pack_wide if color_bits == 16 else loops.pack_10
        return fast.ViperEncoder(packet, order, color_bits, gamma, loop)
    if color_bits == 8:
        try:
            from .ulab_encoder import UlabEncoder

            return UlabEncoder(packet, order, color_bits, gamma)
        except ImportError:
            pass
    from .portable_encoder import PortableEncoder

    return PortableEncoder(packet, order, color_bits, gamma)
