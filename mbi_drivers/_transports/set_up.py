"""What transports need only while a driver is built: the checks, and the making of a link."""

from .._checks import refusal, whole
from .._ports import line, port_of

if False:
    from collections.abc import Callable

    from .._contracts import Chip, Given, Line, Pin, Shifter, Write
    from . import Transport

SET_UP_ONLY = True


def rates(bus: "Transport", chip: "Chip", chips: int) -> "tuple[int, int]":
    if bus._drivers is None:
        raise RuntimeError("this bus was used after deinit(): build a new one")
    limit = chip.chain_hz if chips > 1 else chip.max_hz
    name = "baudrate for %d x %s" % (chips, chip.name)
    return whole(name, bus._baudrate or bus._default_hz, chip.min_hz, limit), limit


def check_baudrate(baudrate: "int | None") -> "int | None":
    return baudrate if baudrate is None else whole("baudrate", baudrate, 1000, 25_000_000)


def check_pins(named: "list[tuple[str, Pin]]", taken: "list[Pin]") -> "list[Pin]":
    """Refuse what is not a pin, or is used twice. Returns all the pins, as given and resolved."""
    for name, given in named:
        try:
            pin = port_of(given).resolve(given)
        except (ImportError, AttributeError, ValueError):
            pin = None
        if pin is None or isinstance(pin, (int, bool, float, str, list, tuple)):
            allowed = "a board pin, a machine.Pin, a DigitalInOut or MicroPython's GPIO number"
            raise refusal(name, given, int, allowed)
        if given in taken or pin in taken:
            raise ValueError("%s needs a pin of its own: %r is taken" % (name, given))
        taken = taken + [given, pin]
    return taken


class LatchedLink:
    """A link that has sent when `send()` returns. A method would keep this module in RAM."""

    send: "Write"
    le: "Line"
    close: "Callable[[], None]"
    wait: "Callable[[], object]" = bool  # does nothing


def latched_link(bus: "Transport", chip: "Chip", chips: int, le: "Pin") -> LatchedLink:
    link, shifter = LatchedLink(), bus._shifter(chip, *rates(bus, chip, chips))
    link.le = line(le, 0)
    link.send, link.close = shifter.latching(link.le, 1), link.le.release
    return link


def bitbang_shifter(bus: "Given", chip: "Chip", hz: int) -> "Shifter":
    port = port_of(bus._clk).bitbang
    if not bus._held:
        own_bus = port.own_bus(bus._clk, bus._sdi)
        bus._held = (own_bus or line(bus._clk, 0),)
        if not own_bus:  # one by one, so that a failure releases the first
            bus._held += (line(bus._sdi, 0),)
    if len(bus._held) == 1:
        return bus._held[0].shifter(chip.phase, hz)
    clk, sdi = bus._held
    shifter = port.shifter(clk, sdi, chip.phase, hz)
    if shifter:
        return shifter
    from .pin_loop import PinLoop

    # Pauses would push a packet's clock under its floor.
    return PinLoop(clk, sdi, None if chip.phase else hz)
