"""Finds the engine that can scan a panel, and starts it; or says what would work."""

import gc
from collections import namedtuple

from .. import _load
from .._checks import number, refusal, whole
from .._driver import SCANNING, Limits
from .._ports import port_of
from .._scan import Scan
from .._transports import Transport
from .by_hand import select, send
from .packers import packer_for, preload
from .rows import selector

if False:
    from .._contracts import Engine, Given, Packer
    from .connector import Connector
    from .layout import Layout

SET_UP_ONLY = True

# The MBI5124's, in a chain.
_LIMITS = Limits("a panel's chip", 16, 0, 1000, 18_800_000, 18_800_000, 70)
_PIO_HZ = 16_000_000

# See `_contracts.Shape`.
Shape = namedtuple("Shape", "sources rows clocks bits stride sample_bytes places inverted gamma")


class SetUp:
    """Only `start()` touches a pin."""

    def __init__(
        self, connector: "Connector", layout: "Layout", rows: str, dead_time_us: float
    ) -> None:
        self._connector, self._layout = connector, layout
        selected = selector(rows, connector.address, layout.rows, dead_time_us)
        self._stepped = rows.upper() == "SM5368"
        self._scan = scan = Scan(_LIMITS, layout.clocks, 0, selected, connector.le, connector.oe)
        scan.lanes, scan.dark = connector.lanes, connector.dark

    def choose_light(self, bits: int, gamma: float, brightness: float, refresh_hz: int) -> None:
        self._bits = whole("bits", bits, 1, 10)
        self._gamma = number("gamma", gamma, 0.1, 10)
        number("brightness", brightness, 0, 1)
        self._scan.rate = whole("refresh_hz", refresh_hz, 200, 10_000)

    def choose_bus(
        self, bus: object, baudrate: "int | None", timer: "Given", cpu_share: "float | None"
    ) -> None:
        if bus is not None and not (isinstance(bus, type) and issubclass(bus, Transport)):
            raise refusal("bus", bus, (), "None, or a class such as PIOBus or BitBang")
        if bus and bus.__name__ == "SPIBus":
            raise ValueError("SPI has one data line, and a panel needs more: leave bus= out")
        if timer not in (None, False) and not hasattr(timer, "PERIODIC"):
            raise refusal("timer", timer, (), "a machine.Timer, None to pick one, or False")
        if baudrate is not None:
            baudrate = whole("baudrate", baudrate, _LIMITS.min_hz, _LIMITS.max_hz)
        self._bus, self._baudrate, self._scan.timer = bus, baudrate, timer
        if cpu_share is not None:
            self._scan.cpu_share = number("cpu_share", cpu_share, 0.05, 0.9)

    def start(self) -> "tuple[Engine, bytearray, Packer, Given]":
        """The running engine; the pixels and their packer; and what `send()` takes to blank."""
        connector, clocks = self._connector, self._layout.clocks
        if connector.oe in SCANNING:
            SCANNING[connector.oe].deinit()  # a program run again takes its pins back
        pins = connector.by_hand()
        send(pins, clocks, connector.start_up + connector.blank)
        if self._stepped:  # its register powers up with any rows on, and a turn clears it
            select(pins, self._scan.rows)
        preload()
        for bits in range(self._bits, 0, -1):
            engine: "Given" = None
            gc.collect()
            self._scan.bits = bits
            # The engine is made and started from no deeper down: CircuitPython's stack is small.
            try:
                # Advice must still hold once the program has moved on.
                margin = bytearray(0 if bits == self._bits else 8192)
                engine = self._engine()
                pixels, packer = self._buffers(engine)
                engine.dim(0)  # until there is a frame: zeros are light on some panels
                engine.start()
                packer.pack(engine.back())
                engine.swap()
            except BaseException as error:
                pixels = packer = None
                if engine:
                    engine.close()
                if isinstance(error, MemoryError):
                    continue
                raise
            if not margin:
                return engine, pixels, packer, (pins, clocks, connector.blank)
            engine.close()
            raise self._too_large("use bits=%d, or fewer pixels" % bits)
        raise self._too_large("no depth does, so use fewer pixels")

    def _too_large(self, advice: str) -> MemoryError:
        width, height = self._layout.size
        message = "%d x %d at %d bits does not fit in the free RAM: %s"
        return MemoryError(message % (width, height, self._bits, advice))

    def _buffers(self, engine: "Engine") -> "tuple[Given, Given]":
        """The pixels, and their packer."""
        connector, layout = self._connector, self._layout
        gc.collect()
        sources = layout.sources()
        gc.collect()  # the pixels fit where that left its garbage
        pixels = bytearray(2 * layout.size[0] * layout.size[1] + 2)
        places: "list[int | None]" = [None] * 6
        for role, place in zip(connector.roles, engine.places):
            places[role] = place
        frame = layout.rows, layout.clocks, self._scan.bits, engine.stride, engine.sample_bytes
        shape: "Given" = Shape(sources, *(frame + (places, connector.inverted, self._gamma)))
        return pixels, packer_for(pixels, shape)

    def _engine(self) -> "Engine":
        clk, scan, refused = self._connector.clk, self._scan, ""
        bus: "Given" = self._bus or _has_pio(clk) and _load("_transports.pio").PIOBus
        if bus:
            hz = self._baudrate or (_PIO_HZ if bus.__name__ == "PIOBus" else None)
            try:
                return bus(clk, scan.lanes[0], baudrate=hz)._engine(scan, None)
            except ValueError as error:
                if self._bus:
                    raise
                refused = str(error)
        bus = _load("_transports.bitbang").BitBang(clk, scan.lanes[0], baudrate=self._baudrate)
        try:
            return bus._engine(scan, None)
        except ValueError as error:
            raise ValueError("%s. With no PIO, %s" % (refused, error)) if refused else error


def _has_pio(pin: object) -> bool:
    try:
        port_of(pin).pio.pin_for(pin)
    except (ImportError, NotImplementedError, TypeError, ValueError):
        return False
    return True
