"""HUB75, HUB12 and HUB08 panels: a scan with a data lane for each colour of each half."""

import gc
from collections import namedtuple

from .. import _load, _unload
from .._checks import number, refusal, whole
from .._drawing.canvas import RGB565, FrameBuffer
from .._driver import SCANNING, end_scan_on
from .._scan.display import ScannedDisplay, engine_for
from .._scan.scan import Scan, has_pio
from .._transports.transport import Limits, Transport
from .._wires import wires_for
from .packers import packer_for, preload
from .start_up import StartUp

if False:
    from .._contracts import Given, Native, Numbers, Packer, Pin
    from .connector import Connector
    from .full_color import FullColorFrame
    from .layout import Layout
    from .power import Budget

_LIMITS = Limits("a panel's chip", 16, 18_800_000, 18_800_000, 70)  # the MBI5124's, in a chain
_PIO_HZ = 16_000_000

# See `_contracts.Shape`.
Shape = namedtuple("Shape", "sources rows clocks bits stride sample_bytes places inverted gamma")


class Panel(ScannedDisplay, FrameBuffer):
    """`width` x `height` pixels of RGB565, over all its tiles. Drawing waits for `show()`."""

    _packer: "Packer"
    _loaded: "FullColorFrame | None" = None  # from load() until fill()
    _full_color: "FullColorFrame | None" = None  # the same, kept for the next load()
    _budget: "Budget | None" = None

    def __init__(
        self,
        width: int,
        height: int,
        *,
        rgb: object,
        address: object,
        clk: "Pin",
        le: "Pin",
        oe: "Pin",
        bits: int = 8,
        gamma: float = 2.2,
        brightness: float = 1.0,
        order: str = "RGB",
        mapping: object = None,
        rows: str = "binary",
        tiles: "tuple[int, int]" = (1, 1),
        serpentine: "str | None" = None,
        from_bottom: bool = False,
        rotation: int = 0,
        chip: str = "MBI5124",
        precharge: object = False,
        oe_active_high: bool = False,
        data_active_high: bool = True,
        dead_time_us: float = 2,
        refresh_hz: int = 640,
        bus: object = None,
        baudrate: "int | None" = None,
        timer: "Given" = None,
        cpu_share: "float | None" = None,
    ) -> None:
        try:
            wiring, maps = _load("_panel.connector"), _load("_panel.layout")
            connector: "Connector" = wiring.Connector(
                rgb, address, clk, le, oe, order, oe_active_high, data_active_high
            )
            connector.choose_chip(chip, precharge)
            layout: "Layout" = maps.Layout(width, height, connector.halves, tiles, mapping)
            layout.orient(serpentine, from_bottom, rotation)
            selector = wiring.row_selector(rows, connector.address, layout.rows, dead_time_us)
        finally:
            _unload("_panel.connector")
            _unload("_panel.layout")
        self.width, self.height = layout.size
        self.bits = whole("bits", bits, 1, 10)
        self._gamma = number("gamma", gamma, 0.1, 10)
        self._brightness = number("brightness", brightness, 0, 1)
        self._scan = Scan(
            *(_LIMITS, layout.clocks, self.bits, selector, connector.le, connector.oe),
            timer=timer,
            cpu_share=cpu_share,
            lanes=connector.lanes,
            dark=connector.dark,
            rate=whole("refresh_hz", refresh_hz, 200, 10_000),
        )
        if bus is not None and not (isinstance(bus, type) and issubclass(bus, Transport)):
            raise refusal("bus", bus, (), "None, or a class such as PIOBus or BitBang")
        if bus and bus.__name__ == "SPIBus":
            raise ValueError("SPI has one data line, and a panel needs more: leave bus= out")
        if baudrate is not None:
            baudrate = whole("baudrate", baudrate, 1000, _LIMITS.max_hz)
        self._bus_class: "Given" = bus
        self._baudrate, self._clk, self._black = baudrate, connector.clk, connector.blank
        shift_pins = [connector.clk, connector.le] + connector.lanes
        self._start_up = StartUp(connector.oe, connector.dark, shift_pins, selector)

        end_scan_on(connector.oe)
        wires = wires_for(connector.clk, connector.clk)
        self._build(wires, lambda: self._claim(connector, layout, rows.upper() == "SM5368"))

    @staticmethod
    def rgb(r: int, g: int, b: int) -> int:
        """The RGB565 colour nearest below r, g and b, each from 0 to 255."""
        if not (type(r) is type(g) is type(b) is int) or (r | g | b) >> 8:
            r, g, b = whole("r", r, 0, 255), whole("g", g, 0, 255), whole("b", b, 0, 255)
        return r >> 3 << 11 | g >> 2 << 5 | b >> 3

    def fill(self, color: int) -> None:
        self._canvas.fill(_ink(color))
        self._loaded = None

    def text(
        self,
        text: "str | bytes",
        x: int,
        y: int,
        color: int = 0xFFFF,
        *,
        font: "Given" = None,
        scale: int = 1,
    ) -> None:
        """White unless a colour is given, since FrameBuffer's default is too dark to see."""
        if font is None and scale == 1:
            self._canvas.text(text, x, y, _ink(color))
        else:
            draw = _load("_drawing.text").draw
            draw(
                self._canvas, self.width, self.height, RGB565, text, x, y, _ink(color), font, scale
            )

    def text_width(self, text: "str | bytes", *, font: "Given" = None, scale: int = 1) -> int:
        """How many pixels `text()` takes for it."""
        return _load("_drawing.text").width(text, font, scale)

    def load(self, buffer: object) -> None:
        """Store a whole frame: r, g, b for each pixel. Those not drawn over keep all 24 bits."""
        self._check_usable()
        if not self._full_color:
            from .full_color import FullColorFrame

            self._full_color = FullColorFrame(self._frame, self._packer)  # type: ignore[arg-type]
        self._full_color.load(buffer)
        self._loaded = self._full_color

    def estimate_current(self, channel_ma: "Given" = 20) -> float:
        """The most mA that the stored frame's LEDs draw once shown, over a refresh."""
        from .power import estimate

        self._check_usable()
        packer = self._loaded.merged() if self._loaded else self._packer
        return estimate(packer, channel_ma, self._brightness, self._budget)

    def limit_current(self, budget_ma: "float | None", channel_ma: "Given" = 20) -> None:
        """Have show() dim any frame that would draw more than `budget_ma`; None lifts it."""
        from .power import Budget

        self._check_usable()
        if budget_ma is None:
            self._budget = None
        else:
            self._budget = Budget(self._engine, budget_ma, channel_ma, self._budget)
        self._dim(self._brightness)

    def _describe(self) -> str:
        return "%dx%d bits=%d at %d Hz" % (self.width, self.height, self.bits, self.refresh_rate)

    def _pack_and_swap(self, pixels: "Numbers") -> None:
        engine, packer = self._engine, self._loaded.merged() if self._loaded else self._packer
        packer.pack(engine.back())
        if self._budget:
            self._budget.swap(packer)
        else:
            engine.swap()

    def _apply_brightness(self) -> None:
        if self._budget:
            self._budget.brighten(self._brightness)
        else:
            super()._apply_brightness()

    # The life cycle

    def _claim(self, connector: "Connector", layout: "Layout", rows_start_at_random: bool) -> None:
        self._wires.join(id(connector.oe), self)
        SCANNING[id(connector.oe)] = self
        self._start_up.send(layout.clocks, connector.start_up + connector.blank)
        if rows_start_at_random:  # selecting each row once clears their register
            self._start_up.select_each_row()
        preload()
        # When RAM runs out, try fewer bits, only to tell the user how many would fit.
        for bits in range(self.bits, 0, -1):
            self._scan.bits = bits
            gc.collect()
            try:
                # Reserve 8 KB, so that the suggested depth really fits.
                reserve = bytearray(0 if bits == self.bits else 8192)
                self._choose_engine()
                self._engine.allocate()
                self._make_buffers(connector, layout)
                self._engine.dim(0)  # zeros are light on some panels, so wait for a real frame
                self._engine.start()
                self._pack_and_swap(self._frame)
            except MemoryError:
                self._close_engine()
                self._drop_buffers()
                continue
            if reserve:
                raise self._too_large("use bits=%d, or fewer pixels" % bits)
            self._engine.back()  # which waits until the black frame shows
            self._engine.dim(self._brightness)
            self._send = self._pack_and_swap
            return
        raise self._too_large("no depth does, so use fewer pixels")

    def _too_large(self, advice: str) -> MemoryError:
        message = "%d x %d at %d bits does not fit in the free RAM: %s"
        return MemoryError(message % (self.width, self.height, self.bits, advice))

    def _choose_engine(self) -> None:
        """The user's bus; or PIO where that can scan these pins, and else software."""
        kinds = [self._bus_class]  # None stands for BitBang, which loads only when it is needed
        if not self._bus_class and has_pio(self._clk):
            kinds.insert(0, _load("_transports.pio").PIOBus)
        refused = ""
        for kind in kinds:
            kind = kind or _load("_transports.bitbang").BitBang
            hz = self._baudrate or (_PIO_HZ if kind.__name__ == "PIOBus" else None)
            try:
                bus = kind(self._clk, self._scan.lanes[0], baudrate=hz)
                self._engine = engine_for(bus, self._wires, self._scan, None)
                return self._engine.plan()
            except ValueError as error:
                self._close_engine()
                refused += (". With no PIO, " if refused else "") + str(error)
        raise ValueError(refused)

    def _make_buffers(self, connector: "Connector", layout: "Layout") -> None:
        engine = self._engine
        gc.collect()
        sources = layout.sources()
        gc.collect()  # so that the pixels can go where that left its garbage
        # One more pixel follows the picture, and stays black.
        self._frame = pixels = bytearray(2 * self.width * self.height + 2)
        self._draw_on(memoryview(pixels)[:-2], self.width, self.height)
        places: "list[int | None]" = [None] * 6
        for role, place in zip(connector.roles, engine.places):
            places[role] = place
        frame = layout.rows, layout.clocks, self._scan.bits, engine.stride, engine.sample_bytes
        shape = Shape(sources, *(frame + (places, connector.inverted, self._gamma)))
        self._packer = packer_for(pixels, shape)  # type: ignore[arg-type]

    def _draw_on(self, pixels: "Native", width: int, height: int) -> None:
        self.buffer = pixels
        super().__init__(pixels, width, height, RGB565)
        self._canvas = FrameBuffer(pixels, width, height, RGB565)

    def _drop_buffers(self) -> None:
        """The next panel may need this RAM while the program still holds this one."""
        self._packer = self._loaded = self._full_color = self._budget = None  # type: ignore[assignment]
        self._frame = bytearray(2)
        self._draw_on(memoryview(self._frame), 1, 1)

    def _darken(self) -> None:
        self._close_engine()
        self._drop_buffers()
        self._start_up.send(self._scan.clocks, self._black)

    def _release(self) -> None:
        self._close_engine()
        self._drop_buffers()
        self._start_up.release()
        if SCANNING.get(id(self._scan.oe)) is self:
            del SCANNING[id(self._scan.oe)]
        self._wires.leave(self)


def _ink(color: int) -> int:
    if type(color) is not int and isinstance(color, (tuple, list, float, str)):
        raise refusal("color", color, (), "an RGB565 int, as from panel.rgb(r, g, b)")
    return color
