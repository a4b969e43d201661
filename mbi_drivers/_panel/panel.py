"""HUB75, HUB12 and HUB08 panels: a scan with a data lane for each colour of each half."""

from collections import namedtuple

from .. import _collect, _load, _unload
from .._checks import number, refusal, whole
from .._drawing.canvas import RGB565, FrameBuffer, new_rgb565
from .._driver import SCANNING, end_scan_on
from .._ports import port_of
from .._scan.display import ScannedDisplay, engine_for
from .._scan.scan import Scan, has_pio
from .._transports.transport import Limits, Transport
from .._wires import wires_for
from .packers import levels_of, packer_for, preload
from .start_up import StartUp

if False:
    from .._contracts import Engine, Given, Native, Packer, Pin, Pixels, RgbMatrix
    from .connector import Connector
    from .full_color import FullColorFrame
    from .layout import Layout
    from .power import Budget

_LIMITS = Limits("a panel's chip", 16, 18_800_000, 18_800_000, 70)  # the MBI5124's, in a chain
_PIO_HZ = 16_000_000
_DRAWING = "blit ellipse fill fill_rect hline line load pixel poly rect scroll text vline"

# See `_contracts.Shape`.
Shape = namedtuple("Shape", "sources rows clocks bits stride sample_bytes places inverted")


class _LeftOut(int):
    """A default that can be told from the same number given by the user."""


_DEFAULT_BITS = _LeftOut(8)


class Panel(ScannedDisplay, FrameBuffer):
    """`width` x `height` pixels of RGB565, over all its tiles. Drawing waits for `show()`."""

    _pixels: "Pixels"  # the picture, and one more pixel
    _packer: "Packer"
    _loaded: "FullColorFrame | None" = None  # from load() until fill()
    _full_color: "FullColorFrame | None" = None  # the same, kept for the next load()
    _budget: "Budget | None" = None
    _auto_write = False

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
        bits: int = _DEFAULT_BITS,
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
        _collect()
        self.width, self.height = layout.size
        self._rotation, self._one_color = rotation, len(connector.lanes) == connector.halves
        self.bits = 8 if bits is _DEFAULT_BITS else whole("bits", bits, 1, 10)
        self._rgbmatrix_bits = 6 if bits is _DEFAULT_BITS else self.bits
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
        # These ask for things that rgbmatrix cannot do.
        choices = bus, baudrate, timer, cpu_share
        self._allows_rgbmatrix = data_active_high and all([each is None for each in choices])
        self._baudrate, self._clk, self._black = baudrate, connector.clk, connector.blank
        shift_pins = [connector.clk, connector.le] + connector.lanes
        self._start_up = StartUp(connector.oe, connector.dark, shift_pins, selector)

        end_scan_on(connector.oe)
        wires = wires_for(connector.clk)
        try:
            self._build(wires, lambda: self._claim(connector, layout, rows.upper() == "SM5368"))
            # This is not part of `_claim()`, where CircuitPython 9's stack would have no room.
            self._start_best_engine(connector, layout)
        except BaseException:
            if hasattr(self, "_queued_job"):  # else nothing was claimed
                self._abandon()
            raise

    @property
    def rotation(self) -> int:
        """In degrees, clockwise. Setting it leaves what is drawn on the same LEDs."""
        return self._rotation

    @rotation.setter
    def rotation(self, rotation: int) -> None:
        if not hasattr(self, "_canvas"):  # a subclass sets its own attribute before __init__()
            return
        from .._drawing.rotation import degrees_of, move_pixels, new_places, new_sources

        self._check_usable()
        rotation, shape = degrees_of(rotation), self._packer.shape
        places = new_places(self.width, self.height, rotation - self._rotation)
        turned = Shape(new_sources(shape.sources, places), *shape[1:])  # type: ignore[index]
        packer = self._new_packer(turned)
        move_pixels(self.buffer, places)
        if (rotation - self._rotation) % 180:
            self.width, self.height = self.height, self.width
            self._draw_on(self.buffer, self.width, self.height)
        self._loaded = self._full_color = None
        self._packer, self._rotation = packer, rotation

    @property
    def auto_write(self) -> bool:
        """Whether each drawing call ends with a `show()`."""
        return self._auto_write

    @auto_write.setter
    def auto_write(self, auto_write: bool) -> None:
        # The firmware's own methods cannot be changed, so this object gets wrappers for them.
        if bool(auto_write) != self._auto_write:
            for name in _DRAWING.split():
                if auto_write:
                    setattr(self, name, self._then_show(name))
                else:
                    delattr(self, name)
            self._auto_write = bool(auto_write)

    @staticmethod
    def rgb(r: int, g: int, b: int) -> int:
        """The RGB565 colour nearest below r, g and b, each from 0 to 255."""
        if not (type(r) is type(g) is type(b) is int) or (r | g | b) >> 8:
            r, g, b = whole("r", r, 0, 255), whole("g", g, 0, 255), whole("b", b, 0, 255)
        return r >> 3 << 11 | g >> 2 << 5 | b >> 3

    def fill(self, color: int) -> None:
        self._canvas.fill(self._ink(color))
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
        canvas, ink = self._canvas, self._ink(color)
        if font is None and scale == 1:
            canvas.text(text, x, y, ink)
        else:
            draw = _load("_drawing.text").draw
            draw(canvas, self.width, self.height, RGB565, text, x, y, ink, font, scale)

    def text_width(self, text: "str | bytes", *, font: "Given" = None, scale: int = 1) -> int:
        """How many pixels `text()` takes for it."""
        return _load("_drawing.text").width(text, font, scale)

    def load(self, buffer: object) -> None:
        """Store a whole frame: r, g, b for each pixel. Those not drawn over keep all 24 bits."""
        self._check_usable()
        if not self._full_color:
            from .full_color import FullColorFrame

            self._full_color = FullColorFrame(self._pixels, self._packer, self._gamma)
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

    def _ink(self, color: "Given") -> int:
        if type(color) is not int or color > 0xFFFF:
            if isinstance(color, (tuple, list, float, str)) or 0xFFFF < color < 0xFFFFFF:
                raise refusal("color", color, int, "an RGB565 int, as from panel.rgb(r, g, b)")
        return 0xFFFF if color == 1 and self._one_color else color

    def _then_show(self, name: str) -> "Native":
        draw = getattr(self, name)

        def draw_and_show(*arguments: object, **keywords: object) -> object:
            result = draw(*arguments, **keywords)
            if name != "pixel" or len(arguments) + len(keywords) > 2:  # else it only reads
                self.show()
            return result

        return draw_and_show

    def _describe(self) -> str:
        return "%dx%d bits=%d at %d Hz" % (self.width, self.height, self.bits, self.refresh_rate)

    def _pack_and_swap(self, _: object = None) -> None:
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

    def _start_best_engine(self, connector: "Connector", layout: "Layout") -> None:
        refused = ""
        # None stands for BitBang, which loads only when it is needed.
        for bus in [self._bus_class] if self._bus_class else self._buses():
            try:
                return self._start(bus, connector, layout)
            except (ValueError, RuntimeError) as error:
                self._close_engine()
                self._drop_buffers()
                # If PIO's state machines are taken, rgbmatrix is worth a try, but software is not.
                if isinstance(error, RuntimeError):
                    if bus == "rgbmatrix" or not self._rgbmatrix() or "pystack" in str(error):
                        raise
                refused += (". Otherwise, " if refused else "") + str(error)
        raise ValueError(refused)

    def _buses(self) -> "list[Given]":
        """What might scan this panel, best first."""
        pio = [_load("_transports.pio").PIOBus] if has_pio(self._clk) else []
        return pio + (["rgbmatrix"] if self._rgbmatrix() else []) + [None]

    def _rgbmatrix(self) -> "RgbMatrix | None":
        try:
            return port_of(self._clk).rgbmatrix if self._allows_rgbmatrix else None
        except ImportError:
            return None

    def _start(self, bus: "Given", connector: "Connector", layout: "Layout") -> None:
        wanted = self._rgbmatrix_bits if bus == "rgbmatrix" else self.bits
        if bus != "rgbmatrix":
            preload()
        # When RAM runs out, try fewer bits, only to tell the user how many would fit.
        advice = "no depth does, so use fewer pixels"
        for bits in range(wanted, 0, -1):
            self._scan.bits = bits
            _collect()
            try:
                # The next try will find the free RAM in other pieces, so the advice leaves room.
                reserve = bytearray(0 if bits == wanted else 8192)
                self._engine = self._new_engine(bus, connector)
                self._engine.plan()
                self._engine.allocate()
                self._engine.dim(0)  # zeros are light on some panels, so wait for a real frame
                # rgbmatrix needs RAM that Python's heap has not yet grown into. So where it may be
                # wanted, it starts, or PIO fails to start, before the large buffers are made.
                starts_first = self._rgbmatrix()
                if starts_first:
                    _collect()
                    self._engine.start()
                self._packer = self._new_packer(self._make_buffers(connector, layout))
                if not starts_first:
                    self._engine.start()
                self._pack_and_swap()
            except MemoryError:
                self._close_engine()
                self._drop_buffers()
                continue
            if reserve:
                advice = "use bits=%d, or fewer pixels" % bits
                break
            self._engine.back()  # which waits until the black frame shows
            self._engine.dim(self._brightness)
            self.bits, self._send = bits, self._pack_and_swap
            return
        message = "%d x %d at %d bits does not fit in the free RAM: %s"
        raise MemoryError(message % (self.width, self.height, wanted, advice))

    def _new_engine(self, bus: "Given", connector: "Connector") -> "Engine":
        scan = self._scan
        if bus == "rgbmatrix":
            kind = _load("_scan.rgbmatrix_engine").RGBMatrixEngine
            levels = levels_of(scan.bits, self._gamma, False)
            return kind(self._rgbmatrix(), scan, self._clk, connector.roles, levels)
        bus = bus or _load("_transports.bitbang").BitBang
        hz = self._baudrate or (_PIO_HZ if bus.__name__ == "PIOBus" else None)
        return engine_for(bus(self._clk, scan.lanes[0], baudrate=hz), self._wires, scan, None)

    def _make_buffers(self, connector: "Connector", layout: "Layout") -> "Native":
        """Returns their `Shape`."""
        engine = self._engine
        _collect()
        sources = layout.sources()
        _collect()  # so that the pixels can go where that left its garbage
        picture, self._pixels = new_rgb565(self.width, self.height)
        self.buffer = memoryview(self._pixels)[:-2]
        self._draw_on(picture, self.width, self.height)
        places: "list[int | None]" = [None] * 6
        for role, place in zip(connector.roles, engine.places):
            places[role] = place
        frame = layout.rows, layout.clocks, self._scan.bits, engine.stride, engine.sample_bytes
        return Shape(sources, *(frame + (places, connector.inverted)))

    def _new_packer(self, shape: "Native") -> "Packer":
        levels = levels_of(shape.bits, self._gamma, False)
        if not shape.stride:  # the engine takes pixels, not bit planes
            return _load("_panel.rgbmatrix_packer").RGBMatrixPacker(self._pixels, shape, levels)
        return packer_for(self._pixels, shape, levels)

    def _draw_on(self, pixels: "Native", width: int, height: int) -> None:
        super().__init__(pixels, width, height, RGB565)
        self._canvas = FrameBuffer(pixels, width, height, RGB565)

    def _drop_buffers(self) -> None:
        """The next panel may need this RAM while the program still holds this one."""
        self._packer = self._loaded = self._full_color = self._budget = None  # type: ignore[assignment]
        self._pixels = bytearray(2)
        self.buffer = memoryview(self._pixels)
        self._draw_on(self.buffer, 1, 1)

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
