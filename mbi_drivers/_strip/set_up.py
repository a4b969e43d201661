"""Opens a strip: checks its options, and picks its encoder."""

from .. import _load_viper
from .._checks import number, refusal, whole
from .._driver import Limits
from .._transports import Transport
from .packets import Packet, packet_bits

if False:
    from .._contracts import Encoder, Given
    from . import MBI6020

SET_UP_ONLY = True

LIMITS = Limits("MBI6020", 3, 1, 200_000, 10_000_000, 10_000_000, 0)


def open_strip(
    strip: "MBI6020",
    bus: "Given",
    n: int,
    order: str,
    brightness: float,
    gamma: float,
    color_bits: int,
    pwm_bits: int,
) -> None:
    strip.n = strip._length = n = whole("n", n, 1, 1024)
    strip._indices = range(n)
    if not isinstance(order, str) or sorted(order.upper()) != ["B", "G", "R"]:
        raise refusal("order", order, str, 'R, G and B in any order, such as "GRB"')
    if not isinstance(color_bits, int) or color_bits not in (8, 16):
        raise refusal("color_bits", color_bits, int, "8 or 16")
    if not isinstance(pwm_bits, int) or pwm_bits not in (10, 16):
        raise refusal("pwm_bits", pwm_bits, int, "10 or 16")
    strip._brightness = number("brightness", brightness, 0, 1)
    gamma = number("gamma", gamma, 0.1, 10)
    strip.byteorder = order.upper()
    if not isinstance(bus, Transport):
        from .._transports.spi import bare_bus

        bus = bare_bus(bus)
    bus._rates(LIMITS, n)  # which refuses before a pin is touched
    strip._bus = bus
    try:
        strip._link = link = bus._packets(LIMITS, packet_bits(n, pwm_bits))
        bus._attach(strip)
        strip._packet = Packet(n, pwm_bits, link.shortest, link.tail)
        strip._encoder = best_encoder(strip._packet, strip.byteorder, color_bits, gamma)
        strip._put, strip._fill = strip._encoder.put, strip._encoder.fill
        strip._encoder.dim(strip._brightness)
        strip._send_setup()
        strip._fill(0)  # far quicker than packing the zeros
        strip._show_unasked()
    except BaseException:
        strip._release()
        raise


def best_encoder(packet: Packet, order: str, color_bits: int, gamma: float) -> "Encoder":
    """The fastest that this interpreter runs."""
    # A module for each viper loop, so that a strip pays RAM only for the one that it uses.
    loop = _load_viper("_strip.viper_%s" % ("deep" if color_bits == 16 else packet.word_bits))
    fast = loop and _load_viper("_strip.viper_encoder")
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
