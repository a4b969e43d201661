"""HUB75, HUB12 and HUB08 panels: a scan with a data lane for each colour of each half."""

from .. import _let_go
from .._checks import refusal, whole
from .._driver import SCANNING
from .._ports.drawing import RGB565, FrameBuffer
from .._scan import Scanned

if False:
    from .._contracts import Given, Pin
    from .deep import DeepFrame
    from .power import Budget


class Panel(Scanned, FrameBuffer):
    """`width` x `height` pixels of RGB565, over all its tiles. Drawing waits for `show()`."""

    _deep: "DeepFrame | None"  # from load() until fill()
    _spare: "DeepFrame | None"  # its buffers, for the next load()
    _budget: "Budget | None"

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
        from .connector import Connector
        from .layout import Layout
        from .set_up import SetUp

        connector = Connector(rgb, address, clk, le, oe, order, oe_active_high, data_active_high)
        connector.choose_chip(chip, precharge)
        layout = Layout(width, height, connector.halves, tiles, mapping)
        layout.hang(serpentine, from_bottom, rotation)
        set_up = SetUp(connector, layout, rows, dead_time_us)
        set_up.choose_light(bits, gamma, brightness, refresh_hz)
        set_up.choose_bus(bus, baudrate, timer, cpu_share)

        self._deep = self._spare = self._budget = None
        self._unusable = ""  # show() finds what the instance has sooner than the class's
        self.width, self.height = width, height = layout.size
        self._engine, self._pixels, self._packer, self._blanking = set_up.start()
        self._oe, SCANNING[connector.oe] = connector.oe, self
        self.buffer = memoryview(self._pixels)[: 2 * width * height]
        super().__init__(self.buffer, width, height, RGB565)
        self._canvas = FrameBuffer(self.buffer, width, height, RGB565)
        self._engine.back()  # which waits until the black frame is the one that shows
        self.brightness = brightness
        _let_go()

    @staticmethod
    def rgb(r: int, g: int, b: int) -> int:
        """The RGB565 colour nearest below r, g and b, each from 0 to 255."""
        if not (type(r) is type(g) is type(b) is int) or (r | g | b) >> 8:
            r, g, b = whole("r", r, 0, 255), whole("g", g, 0, 255), whole("b", b, 0, 255)
        return r >> 3 << 11 | g >> 2 << 5 | b >> 3

    def fill(self, color: int) -> None:
        self._canvas.fill(_ink(color))
        self._deep = None

    def text(self, text: "str | bytes", x: int, y: int, color: int = 0xFFFF) -> None:
        """White unless told: a FrameBuffer's own default is a blue too dark to see."""
        self._canvas.text(text, x, y, _ink(color))

    def load(self, buffer: object) -> None:
        """Store a whole frame: r, g, b for each pixel. Those not drawn over keep all 24 bits."""
        self._check_usable()
        if not self._spare:
            from .deep import DeepFrame

            self._spare = DeepFrame(self._pixels, self._packer)
            _let_go()
        self._spare.load(buffer)
        self._deep = self._spare

    def show(self) -> None:
        """Show the stored frame from the next refresh on."""
        if self._unusable:
            self._check_usable()
        engine, packer = self._engine, self._deep.merged() if self._deep else self._packer
        packer.pack(engine.back())
        if self._budget:
            self._budget.swap(packer)
        else:
            engine.swap()

    def estimate_current(self, channel_ma: "Given" = 20) -> float:
        """The most mA that the stored frame's LEDs draw once shown, over a refresh."""
        from .power import estimate

        self._check_usable()
        packer = self._deep.merged() if self._deep else self._packer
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

    def _dim(self, brightness: float) -> None:
        if self._budget:
            self._budget.brighten(brightness)
        else:
            self._engine.dim(brightness)
        self._brightness = brightness

    def _give_back(self) -> None:
        # The next panel may need this RAM while the program still has this one's name.
        del self._engine, self._packer
        self._deep = self._spare = self._budget = None
        from .by_hand import send

        send(*self._blanking)
        _let_go()

    def _describe(self) -> str:
        details = self.width, self.height, self._packer.shape.bits, self.refresh_rate
        return "%dx%d bits=%d at %d Hz" % details


def _ink(color: int) -> int:
    if type(color) is not int and isinstance(color, (tuple, list, float, str)):
        raise refusal("color", color, (), "an RGB565 int, as from panel.rgb(r, g, b)")
    return color
