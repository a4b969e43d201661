"""The public names, as editors and type checkers see them. docs/api.md has the details."""

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from os import PathLike
from typing import Any, Generic, Literal, Protocol, SupportsIndex, TypeAlias, TypeVar, overload

from _typeshed import ReadableBuffer
from typing_extensions import Self

from . import electrical as electrical
from . import sim as sim

__version__: str
__all__ = [
    "MBI5025",
    "MBI5035",
    "MBI5124",
    "MBI5167",
    "MBI6020",
    "BitBang",
    "SPIBus",
    "PIOBus",
    "I2SBus",
    "Dimmer",
    "Matrix",
    "Panel",
    "Digits",
    "Pixels",
    "Picture",
    "SMALL_FONT",
]

_SINKS: dict[str, tuple[int, int, int, int]]
_ON_MICROPYTHON: bool

def _home(name: str) -> str: ...
def _load(name: str) -> Any: ...
def _load_viper(name: str) -> Any: ...
def _collect() -> None: ...
def _unload(name: str) -> None: ...
def _one_thread_at_a_time(action: Callable[[], object]) -> object: ...

# A GPIO number, a machine.Pin, a board pin, a DigitalInOut or a mock: only its shape tells.
_Pin: TypeAlias = object
_RGB: TypeAlias = tuple[int, int, int]
_Color: TypeAlias = float | Sequence[float]
_Read = TypeVar("_Read")
_Written = TypeVar("_Written")

class _SPI(Protocol):
    def write(self, data: Any, /) -> object: ...

class _Transport:
    def deinit(self) -> None:
        """Deinitialise the drivers on this transport, which gives back all that it claimed."""
    def __enter__(self) -> Self: ...
    def __exit__(self, *_: object) -> None: ...

class _OnPins(_Transport):
    def __init__(
        self, clk: _Pin, sdi: _Pin, *, sdo: _Pin = None, baudrate: int | None = None
    ) -> None: ...

class BitBang(_OnPins):
    """Any pins. `baudrate` is a ceiling. `sdo`, from the last chip, lets a sink chain be read."""

class PIOBus(_OnPins):
    """Any pins of an RP2040 or RP2350. show() returns while DMA sends."""

class I2SBus(_OnPins):
    """BitBang on the first ESP32, whose I2S and DMA do the scanning. Unproven on hardware."""

class SPIBus(_Transport):
    """A machine.SPI, SoftSPI, busio.SPI or bitbangio.SPI, which stays the caller's."""

    def __init__(self, spi: _SPI, *, baudrate: int | None = None) -> None: ...

class _Device:
    brightness: float
    """From 0 to 1. It scales the light, never the stored values."""

    def show(self) -> None:
        """Send the stored frame."""
    def write(self) -> None:
        """`show()`, as neopixel calls it."""
    def deinit(self) -> None:
        """Switch the LEDs off and give back what this object claimed."""
    def __enter__(self) -> Self: ...
    def __exit__(self, *_: object) -> None: ...

class _Items(Generic[_Read, _Written]):
    auto_write: bool

    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[_Read]: ...
    @overload
    def __getitem__(self, index: SupportsIndex) -> _Read: ...
    @overload
    def __getitem__(self, index: slice) -> list[_Read]: ...
    @overload
    def __setitem__(self, index: SupportsIndex, value: _Written, /) -> None: ...
    @overload
    def __setitem__(self, index: slice, values: Iterable[_Written], /) -> None: ...
    def fill(self, value: _Written) -> None:
        """Set every item."""

class _Level(int):
    def __call__(self, level: object = None) -> int: ...

class _SinkPin:
    """One channel, as an output machine.Pin or DigitalInOut. High lights the LED."""

    IN: int
    OUT: int
    direction: object

    @property
    def value(self) -> _Level: ...
    @value.setter
    def value(self, value: object) -> None: ...
    def __call__(self, level: object = None) -> int: ...
    def init(
        self, mode: int = -1, pull: object = -1, *, value: object = None, **settings: object
    ) -> None: ...
    def on(self) -> None: ...
    def off(self) -> None: ...
    def high(self) -> None: ...
    def low(self) -> None: ...
    def toggle(self) -> None: ...
    def switch_to_output(self, value: object = False, drive_mode: object = None) -> None: ...
    def switch_to_input(self, pull: object = None) -> None: ...
    def deinit(self) -> None: ...
    def __enter__(self) -> Self: ...
    def __exit__(self, *_: object) -> None: ...

class _Sink(_Device, _Items[int, int]):
    bits: int
    """Always 1: a channel is on or off."""
    value: int
    """The whole chain; bit 0 is channel 0."""
    enabled: bool
    """/OE as a switch. It acts at once and keeps the picture."""

    def __init__(
        self,
        bus: _Transport | _SPI,
        le: _Pin,
        oe: _Pin = None,
        *,
        chips: int = 1,
        auto_write: bool = True,
    ) -> None: ...
    def get_pin(self, index: int) -> _SinkPin:
        """One channel, usable where an output machine.Pin or DigitalInOut is."""
    def count_chips(self) -> int:
        """Count the chain through SDO, leaving the picture as it is."""

class MBI5025(_Sink):
    """A chain of MBI5025s: 16 channels each. Items are 0 or 1."""

class MBI5035(_Sink):
    """A chain of MBI5035s: 16 channels each. Items are 0 or 1."""

class MBI5167(_Sink):
    """A chain of MBI5167s: 8 channels each. Items are 0 or 1."""

class MBI5124(_Sink):
    """A chain of MBI5124s: 16 channels each. Items are 0 or 1."""

    def configure(self, setting: str | int | Sequence[str | int]) -> None:
        """Write "red", "green", "blue" or a 16-bit word; or a list of them, nearest chip first."""
    def read_config(self) -> list[int]:
        """Each chip's configuration word, nearest chip first, read through SDO."""

class _DotCorrection(_Items[_RGB, Sequence[int]]):
    @property
    def auto_write(self) -> bool: ...  # type: ignore[override]
    def show(self) -> None: ...

class MBI6020(_Device, _Items[_RGB, _Color]):
    """A strip of `n` pixels. Items are (r, g, b) or 0xRRGGBB; item 0 is nearest the board."""

    n: int
    bpp: int
    byteorder: str
    ORDER: tuple[int, int, int, int]
    buf: bytearray
    """r, g, b for each pixel; an array("H") at 16 bits. Changes wait for show()."""

    def __init__(
        self,
        bus: _Transport | _SPI,
        n: int,
        *,
        order: str = "RGB",
        brightness: float = 1.0,
        gamma: float = 1.0,
        color_bits: int = 8,
        pwm_bits: int = 16,
        auto_write: bool = True,
    ) -> None: ...
    def fill(self, color: _Color) -> None:  # type: ignore[override]
        """Set every pixel."""
    def load(self, buffer: ReadableBuffer | Sequence[int]) -> None:
        """Store a whole frame: r, g, b for each pixel."""
    @property
    def dot_correction(self) -> _DotCorrection:
        """The chips' own trim: (r, g, b) a pixel, each 0 to 255, or to 63 with `pwm_bits=10`."""
    def configure(
        self,
        *,
        pwm_clock: int | None = None,
        dot_correction: bool | None = None,
        counter_reset: bool | None = None,
        auto_sync: bool | None = None,
        parity_check: bool | None = None,
    ) -> None:
        """Change the given fields of every chip's configuration register; the rest stay."""
    def resync(self) -> None:
        """Send configuration, dot correction and picture again, for a strip that lost power."""
    def estimate_current(self, channel_ma: float | Sequence[float] = 20) -> float:
        """The mA that the stored frame draws once shown."""
    def limit_current(
        self, budget_ma: float | None, channel_ma: float | Sequence[float] = 20
    ) -> None:
        """Have show() dim any frame that would draw more than `budget_ma`; None lifts it."""

class _Timer(Protocol):
    def deinit(self) -> None: ...

class _Scanned(_Device):
    bits: int
    """The depth that it was built with."""

    @property
    def refresh_rate(self) -> float:
        """Whole pictures a second."""
    def refresh(self) -> None:
        """Scan the picture once. It does nothing where PIO or a timer scans."""

class Dimmer(_Scanned, _Items[int, int]):
    """A level for each channel of a sink chain, from 0 to 2**bits - 1."""

    sink: Any

    def __init__(
        self,
        sink: _Sink,
        *,
        bits: int = 8,
        gamma: float = 1.0,
        auto_write: bool = True,
        timer: _Timer | Literal[False] | None = None,
        cpu_share: float | None = None,
    ) -> None: ...

class _FrameBuffer:
    """MicroPython's FrameBuffer, on every firmware."""

    width: int
    height: int
    rotation: int
    """0, 90, 180 or 270. Setting it leaves what is drawn on the same LEDs."""

    def text_width(self, text: str | bytes, *, font: object = None, scale: int = 1) -> int:
        """How many pixels `text()` takes for it."""
    def scroll(self, dx: int, dy: int) -> None:
        """Shift the picture. What it uncovers keeps its old pixels."""
    def blit(self, source: object, x: int, y: int, key: int = -1, palette: object = None) -> None:
        """Copy a FrameBuffer or a displayio.Bitmap, leaving out its pixels of `key`."""

class Matrix(_Scanned, _Items[int, int], _FrameBuffer):
    """The sink's channels are the columns. Give one of `rows`, `address` and `row_channels`."""

    sink: Any

    def __init__(
        self,
        sink: _Sink,
        rows: Sequence[_Pin] | None = None,
        *,
        address: Sequence[_Pin] | None = None,
        row_channels: Sequence[int] | None = None,
        height: int | None = None,
        columns: Sequence[int] | None = None,
        active_high: bool | None = None,
        bits: int = 1,
        gamma: float = 1.0,
        rotation: int = 0,
        mirror: bool = False,
        dead_time_us: float = 2,
        auto_write: bool = False,
        timer: _Timer | Literal[False] | None = None,
        cpu_share: float | None = None,
    ) -> None: ...
    @overload
    def pixel(self, x: int, y: int) -> int | None:
        """None outside the picture."""
    @overload
    def pixel(self, x: int, y: int, level: int) -> None: ...
    def hline(self, x: int, y: int, width: int, level: int) -> None: ...
    def vline(self, x: int, y: int, height: int, level: int) -> None: ...
    def line(self, x1: int, y1: int, x2: int, y2: int, level: int) -> None: ...
    def rect(
        self, x: int, y: int, width: int, height: int, level: int, fill: bool = False
    ) -> None: ...
    def fill_rect(self, x: int, y: int, width: int, height: int, level: int) -> None: ...
    def ellipse(
        self, x: int, y: int, xr: int, yr: int, level: int, fill: bool = False, quadrants: int = 15
    ) -> None: ...
    def poly(self, x: int, y: int, coords: array[int], level: int, fill: bool = False) -> None: ...
    def text(
        self,
        text: str,
        x: int,
        y: int,
        level: int | None = None,
        *,
        font: object = None,
        scale: int = 1,
    ) -> None:
        """With no font, it is ASCII in cells of 8 x 8."""

_Map: TypeAlias = str | tuple[int, int, bool] | Callable[[int, int], tuple[int, int]]

class Panel(_Scanned, _FrameBuffer):
    """A HUB75, HUB12 or HUB08 display, over all its tiles. Colours are RGB565."""

    buffer: memoryview
    auto_write: bool

    def __init__(
        self,
        width: int,
        height: int,
        *,
        rgb: Sequence[_Pin],
        address: Sequence[_Pin],
        clk: _Pin,
        le: _Pin,
        oe: _Pin,
        bits: int = 8,
        gamma: float = 2.2,
        brightness: float = 1.0,
        order: str = "RGB",
        mapping: _Map | None = None,
        rows: str = "binary",
        tiles: tuple[int, int] = (1, 1),
        serpentine: Literal["left", "right"] | None = None,
        from_bottom: bool = False,
        rotation: int = 0,
        chip: str = "MBI5124",
        precharge: bool | Sequence[int] = False,
        oe_active_high: bool = False,
        data_active_high: bool = True,
        dead_time_us: float = 2,
        refresh_hz: int = 640,
        bus: type[_OnPins] | None = None,
        baudrate: int | None = None,
        timer: _Timer | Literal[False] | None = None,
        cpu_share: float | None = None,
    ) -> None: ...
    @staticmethod
    def rgb(r: int, g: int, b: int) -> int:
        """The RGB565 colour of r, g and b, each from 0 to 255."""
    @overload
    def pixel(self, x: int, y: int, /) -> int | None:
        """None outside the picture."""
    @overload
    def pixel(self, x: int, y: int, color: int, /) -> None: ...
    def hline(self, x: int, y: int, width: int, color: int, /) -> None: ...
    def vline(self, x: int, y: int, height: int, color: int, /) -> None: ...
    def line(self, x1: int, y1: int, x2: int, y2: int, color: int, /) -> None: ...
    def rect(
        self, x: int, y: int, width: int, height: int, color: int, fill: bool = False, /
    ) -> None: ...
    def fill_rect(self, x: int, y: int, width: int, height: int, color: int, /) -> None: ...
    def ellipse(
        self,
        x: int,
        y: int,
        xr: int,
        yr: int,
        color: int,
        fill: bool = False,
        quadrants: int = 15,
        /,
    ) -> None: ...
    def poly(
        self, x: int, y: int, coords: array[int], color: int, fill: bool = False, /
    ) -> None: ...
    def text(
        self,
        text: str | bytes,
        x: int,
        y: int,
        color: int = 0xFFFF,
        *,
        font: object = None,
        scale: int = 1,
    ) -> None:
        """With no font, it is ASCII in cells of 8 x 8."""
    def fill(self, color: int) -> None:
        """Set every pixel."""
    def load(self, buffer: ReadableBuffer | Sequence[int]) -> None:
        """Store a whole frame: r, g, b for each pixel. Those not drawn over keep all 24 bits."""
    def estimate_current(self, channel_ma: float | Sequence[float] = 20) -> float:
        """The most mA that the stored frame's LEDs draw once shown, over a refresh."""
    def limit_current(
        self, budget_ma: float | None, channel_ma: float | Sequence[float] = 20
    ) -> None:
        """Have show() dim any frame that would draw more than `budget_ma`; None lifts it."""

class Digits(_Device, _Items[int, int]):
    """Seven-segment digits. An item is a digit's segments: bit 0 is a, and bit 7 the point."""

    display: Any

    def __init__(
        self,
        display: _Sink | Dimmer | Matrix,
        count: int | None = None,
        *,
        segments: str = "abcdefg.",
        reverse: bool = False,
    ) -> None: ...
    def print(self, value: str | float) -> None:
        """Show a str from the left, or a number from the right. A float is rounded to fit."""

class Pixels(_Device, _Items[_RGB, _Color]):
    """RGB LEDs on three channels each. Items are (r, g, b) or 0xRRGGBB."""

    display: Any
    n: int
    bpp: int
    byteorder: str
    ORDER: tuple[int, int, int, int]
    buf: bytearray
    """r, g, b for each pixel. Changes wait for show()."""

    def __init__(
        self,
        display: _Sink | Dimmer | Matrix,
        n: int | None = None,
        *,
        order: str = "RGB",
        channels: Sequence[Sequence[int]] | None = None,
        auto_write: bool = True,
    ) -> None: ...
    def load(self, buffer: ReadableBuffer | Sequence[int]) -> None:
        """Store a whole frame: r, g, b for each pixel."""

class Picture:
    """A file from `mbi-drivers picture`, or any binary PPM, PGM or PBM. len() counts its frames."""

    width: int
    height: int

    def __init__(self, path: str | PathLike[str]) -> None: ...
    def __len__(self) -> int: ...
    def draw(self, display: Matrix | Panel, x: int = 0, y: int = 0, *, show: bool = True) -> float:
        """Draw and show the next frame, and return its seconds. After the last comes the first."""

SMALL_FONT: object
"""A proportional font for eight rows, with ASCII, Latin-1's letters, ° and €."""
