"""What the layers promise each other. Type checkers read this; a board never does.

    your values -> driver -> encoder -> link or engine -> port -> pins

`_conformance.pyi` holds each implementation to its protocol here. A member with a leading
underscore is hidden from users, but the next layer may use it.
"""

from array import array
from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeAlias, TypeVar

from ._scan.route import Route as Route
from ._scan.scan import Scan as Scan
from ._transports.pio_programs import Role as Role
from ._transports.transport import Limits
from ._wires import Wires

# What a user passes as a pin, a bus or a value: anything, until its shape has been checked.
Given: TypeAlias = Any
# An object of the firmware's, or a viper function. Neither has types.
Native: TypeAlias = Any
Module: TypeAlias = Any  # loaded by its name
# A pin in any form, in code that only passes it on. Only a port looks inside.
Pin: TypeAlias = object
Bytes: TypeAlias = bytes | bytearray | memoryview
Numbers: TypeAlias = bytearray | array[int]
Pixels: TypeAlias = bytearray | memoryview  # a panel's, as bytes
Write: TypeAlias = Callable[[Bytes], object]
Job: TypeAlias = Callable[[], object]
Result = TypeVar("Result")

class Lock(Protocol):
    def acquire(self, wait: Any, /) -> bool: ...
    def release(self) -> object: ...

class Items(Protocol):
    """What `_slices` needs of a sequence; see `_driver.Driver`."""

    _indices: Given

    def _get(self, index: int, /) -> object: ...
    def _check(self, value: Given, /) -> object: ...
    def _put(self, index: int, value: Given, /) -> object: ...
    def _check_usable(self) -> None: ...

# Ports

class Held(Protocol):
    def claim(self, level: int | None, /) -> object: ...
    def release(self) -> None: ...

class Line(Protocol):
    """One pin. It can be claimed and released any number of times, in any order."""

    given: Pin  # what it was made from
    pin: Pin  # the firmware's object for it, once it has been claimed

    @property
    def set(self) -> Callable[[int], object]: ...
    @property
    def get(self) -> Callable[[], int]: ...
    def claim(self, level: int | None, /) -> None:
        """Make it an output at `level`, or with None an input."""
    def release(self) -> None:
        """Give back what was claimed, and nothing that the user lent."""

class Shifter(Protocol):
    """Moves bits, MSB first, in the mode that it was made for; see `_ports.shifter`."""

    hz: int
    rests_low: bool
    shortest: int
    longest: int
    slowdown: int
    can_stall: bool
    advice: str

    @property
    def write(self) -> Write: ...
    def guard(self, action: Write) -> Write: ...
    def prepare_to_read(self) -> None: ...
    def skipping(self, bits: int) -> Write: ...
    def latching(self, le: Line, level: int) -> Write: ...

class SPIShifter(Shifter, Protocol):
    def ask(self, hz: int) -> int:
        """Ask for `hz`, and return the real rate, or 0 for a bus that does not tell."""

class OwnBus(Protocol):
    """An SPI object of the firmware's that holds BitBang's two pins."""

    def claim(self) -> bool:
        """False if the firmware has none that works on these pins."""
    def release(self) -> None: ...
    def shifter(self, phase: int, hz: int) -> Shifter: ...

class Pwm(Protocol):
    def freq(self) -> int | None: ...
    def duty_u16(self, high: int, /) -> object: ...
    def deinit(self) -> object: ...

class Timer(Protocol):
    PERIODIC: int

    def init(self, *, period: int, mode: int, callback: Callable[[object], object]) -> None: ...
    def deinit(self) -> None: ...

class Clock(Protocol):
    """Time, by MicroPython's names."""

    @property
    def sleep_us(self) -> Callable[[int], object]: ...
    @property
    def ticks_us(self) -> Callable[[], int]: ...
    @property
    def ticks_diff(self) -> Callable[[int, int], int]: ...

class Pwms(Protocol):
    def PWM(self, pin: Pin, /, *, freq: int, duty_u16: int) -> Pwm:
        """Raises RuntimeError, with the fix, where the pin can have no PWM."""

class Timers(Protocol):
    def Timer(self, id: int, /) -> Timer | None: ...

class MockFirmware(Clock, Pwms, Timers, Protocol):
    """What a mock pin may have as `_firmware`, to run the drivers in virtual time."""

class Pins(Protocol):
    """A port's `__init__.py`."""

    @property
    def clock(self) -> Clock: ...
    def resolve(self, given: Pin, /) -> Given:
        """The firmware's own object for a pin. The pin's set-up does not change."""
    def Line(self, given: Pin, /) -> Line: ...
    def on_hardware(self, pin_or_bus: Pin, /) -> bool:
        """Whether it moves a real wire. A mock has none of a real wire's limits."""
    def without_interrupts(self, write: Write, /) -> Write | None:
        """`write`, wrapped so that nothing can pause it; or None where that cannot be done."""

class Buses(Protocol):
    def SPIShifter(self, spi: Given, phase: int, /) -> SPIShifter: ...

class BitBanging(Protocol):
    def own_bus(self, clk: Pin, sdi: Pin, /) -> OwnBus | None: ...
    def shifter(self, clk: Line, sdi: Line, phase: int, hz: int, /) -> Shifter | None:
        """What moves bits on these lines faster than a pin loop, if anything does."""

class StateMachine(Protocol):
    """It takes 32-bit words by DMA. The first machine of a program takes them byte-swapped.

    Each wait gives up, and returns False, after `polls` looks or if the machine has been taken.
    """

    def words(self, data: Numbers, /) -> Native:
        """`data` in the form that `loop()` takes."""
    def send_from(self, buffer: bytearray, size: int, /) -> None:
        """Have `send()` copy its `size` bytes to the end of `buffer`, and send all of that."""
    def send(self, data: Bytes, /) -> bool:
        """Start sending once. If DMA is still busy, do nothing and return False."""
    def wait(self, polls: int, /) -> bool:
        """Wait until DMA has read the words of `send()`."""
    def loop(self, words: Native, /) -> object:
        """Send `words` over and over, after the present pass. Their size must not change."""
    def wait_for_loop(self, polls: int, /) -> bool:
        """Wait until DMA has left the words that the last `loop()` replaced."""
    def is_ours(self) -> bool:
        """False once other code has set this machine up for itself."""
    def pause(self, cycles: int, /) -> None:
        """Let so many cycles of the system clock pass."""
    def stop_dma(self) -> None: ...
    def close(self) -> None:
        """Give back whatever it holds. Each pin gets its first level again, or is let go."""

class Pio(Protocol):
    """Importing it raises ImportError on a board with no PIO."""

    def system_hz(self) -> int: ...
    def pin_for(self, given: Pin, /) -> Pin:
        """The pin as the functions here take it. Raises for one that PIO cannot have."""
    def gpio(self, pin: Pin, /) -> int: ...
    def Machine(self, role: Role, loops: bool, /) -> StateMachine:
        """A soft reset returns a looping machine's side-set pin to its first level."""
    def start(self, program: array[int], machines: Sequence[StateMachine], /) -> bool:
        """Run `program` on one machine, or on two of one block. False if there is no room.

        With one machine every instruction has a side-set bit. With two, side-sets are optional.
        """
    def at_exit(self, action: Job, /) -> None:
        """Run `action()` when the program ends, on a firmware that then takes the pins."""

class Stream(Protocol):
    """Two copies of a run of words, one of which DMA plays over and over; or else zeros.

    A word is two 16-bit samples, the high half first. Word `n` is the 32-bit item
    `pages[n >> 9] + (n & 511)` of `memory`.
    """

    memory: Native
    pages: array[int]

    @property
    def put(self) -> Callable[[int, Sequence[int]], None]:
        """From that word of both copies on, fill a word with each sample."""
    def open(self, spare: Line, divider: int, /) -> None:
        """Claim the block and its memory. `spare` may toggle meanwhile, and ends low."""
    def connect(self, wires: Sequence[tuple[Line, int, int]], /) -> None:
        """Give each line a bit of the samples, and its level for a 0. /OE comes first."""
    def disconnect(self) -> None:
        """End the refresh, and hold each line at that level. A soft reset does the latter."""
    def wait(self) -> None:
        """Return once the last `swap()` has taken effect. Raises RuntimeError if it does not."""
    def back(self) -> int:
        """The first word of the copy that is free after `wait()`."""
    def swap(self) -> None: ...
    def close(self) -> None: ...

class I2s(Protocol):
    """Importing it raises ImportError on any board but the first ESP32."""

    def gpio(self, given: Pin, /) -> int:
        """Raises for a pin that I2S cannot have."""
    def clock(self, hz: int, /) -> tuple[int, float]:
        """(the divider, its words a second), for no more than `hz`."""
    def check_free(self) -> None:
        """Raises if something else has the block. Call it before `Stream.open()`."""
    def free_bytes(self) -> int: ...
    def bytes_for(self, size: int, descriptors: int, /) -> int: ...
    def Stream(self, size: int, spans: Numbers, /) -> Stream:
        """`spans` has a start and an end for each part of a copy, in the order of play."""

class Scanning(Timers, Protocol):
    def refreshers(self, scan: Scan, route: Route, /) -> list[Refresher]:
        """The loops that beat the portable one on these pins, best first."""
    def timer_callback(self, tick: Job, /) -> Callable[[object], object]: ...

class MatrixScanner(Protocol):
    """The firmware's own scan of a HUB75 panel. It claims nothing until `open()`."""

    def open(
        self,
        clocks: int,
        bits: int,
        rgb: Sequence[Pin],
        address: Sequence[Pin],
        clk_le_oe: tuple[Pin, Pin, Pin],
        /,
    ) -> None: ...
    def pixels(self) -> memoryview:
        """The bytes of its RGB565 picture. Raises RuntimeError if something else has ended it."""
    def refresh(self) -> None: ...
    def close(self) -> None: ...

class RgbMatrix(Protocol):
    """Importing it raises ImportError on a firmware that has no rgbmatrix."""

    def takes(self, pin: Pin, /) -> bool: ...
    def Scanner(self) -> MatrixScanner: ...

class Port(Pins, Protocol):
    """One firmware: a folder of `_ports`, with a file for each of these parts."""

    @property
    def spi(self) -> Buses: ...
    @property
    def bitbang(self) -> BitBanging: ...
    @property
    def pwm(self) -> Pwms: ...
    @property
    def pio(self) -> Pio: ...
    @property
    def i2s(self) -> I2s: ...
    @property
    def scanning(self) -> Scanning | None: ...
    @property
    def rgbmatrix(self) -> RgbMatrix | None: ...

# Transports

class FrameLink(Protocol):
    """One driver's way to its chips. It claims nothing before `open()`."""

    @property
    def send(self) -> Write:
        """Moves one frame, and latches it if there is an LE. The caller may then change it."""
    def open(self, on_stall: Job, /) -> None:
        """`on_stall()` runs just before the link gives up on hardware that has stopped."""
    def wait(self) -> None:
        """Returns when what was sent has left the pins."""
    def close(self) -> None: ...

class Link(FrameLink, Protocol):
    def transfer(self, data: Bytes, le_clocks: int, read: bool, /) -> bytearray:
        """Shift `data` with no latch. With `read`, return what SDO gave meanwhile.

        LE is high for `le_clocks` clocks: the last ones of a write, or extra ones before a read.
        """

class ShiftingLink(Link, Protocol):
    le: Line
    shifter: Shifter

class PacketLink(FrameLink, Protocol):
    """It has no LE. Each frame goes out after a rest, and with no pause inside."""

    shortest: int  # a packet needs zeros in front, up to so many bytes

class PinUser(Protocol):
    """Hardware that keeps a bus's pins between frames, and can be asked to give them up."""

    def stop(self) -> None: ...

class BackgroundUser(PinUser, Protocol):
    def start(self) -> None: ...

class Device(Protocol):
    """A driver, as its wires and a sink that it borrows see it."""

    def deinit(self) -> None: ...
    def _end(self) -> None: ...
    def _make_way(self) -> None: ...

class Transport(Protocol):
    """It moves bits and knows no chip: the driver hands it the limits."""

    _pins: list[Pin]
    _sdi: Pin
    _in_background: bool

    def _rates(self, limits: Limits, chips: int, /) -> tuple[int, int]:
        """The rate to aim for, and the fastest allowed. Raises if `baudrate` is out of range."""
    def _take_place(self, le: Pin, /) -> tuple[Wires, object]:
        """End any driver of the same chips. Returns what a new one passes to `Wires.join()`."""
    def _link(self, wires: Wires, limits: Limits, chips: int, bits: int, le: Pin, /) -> Link: ...
    def _wire(self, wires: Wires, /) -> Pin:
        """A pin or the bus, from which to tell its port."""

class DirectBus(Transport, Protocol):
    """A transport that shifts while it is called."""

    def _shifter(self, wires: Wires, limits: Limits, hz: int, fastest: int, /) -> Shifter: ...
    def _transfer(
        self, wires: Wires, limits: Limits, le: Line, data: Bytes, le_clocks: int, read: bool, /
    ) -> bytearray: ...

class PioBus(Transport, Protocol):
    _clk: Pin
    _pio: Pio

class I2sBus(DirectBus, Protocol):
    _clk: Pin
    _i2s: I2s

# Sinks

class SinkChain(Protocol):
    """What one channel, posing as a pin, needs of its chain."""

    auto_write: bool
    value: int

    def __len__(self) -> int: ...
    def __getitem__(self, index: int, /) -> Any: ...
    def __setitem__(self, index: int, value: int, /) -> None: ...
    def show(self) -> None: ...
    def _check_usable(self) -> None: ...

# Strips

class Packet(Protocol):
    chips: int
    word_bits: int
    end: int
    data: bytearray

    def begin(self, headers: tuple[int, int]) -> None: ...
    def put(self, slot: int, a: int, b: int, c: int) -> None: ...
    def fill(self, a: int, b: int, c: int) -> None: ...

class Strip(Protocol):
    """What dot correction needs of its strip."""

    auto_write: bool

    def show(self) -> None: ...
    def _check_usable(self) -> None: ...

class Encoder(Protocol):
    """Holds a strip's colours, and turns them into its packet. It does no I/O."""

    packet: Packet
    colors: Numbers  # r, g, b for each pixel
    order: tuple[int, ...]  # the colours on OUTA, OUTB and OUTC
    color_bits: int
    wide: bool  # the colours have 16 bits
    packs_ahead: bool
    scale: int
    full_scale: int  # the scale that brightness asks for

    def put(self, index: Given, color: Given, /) -> bool:
        """Store 0xRRGGBB or three ints at a good index; else change nothing and return False."""
    def fill(self, color: Given, /) -> bool: ...
    def load(self, buffer: Given, /) -> bool:
        """Copy a buffer like `colors`. For any other, change nothing and return False."""
    def share(self) -> Numbers:
        """`colors`, for the user to change."""
    def check_length(self) -> None:
        """Raises if the user has resized `colors`."""
    def pack(self) -> None: ...
    def dim(self, brightness: float, /) -> None: ...
    def rescale(self, scale: int, /) -> None: ...
    def scale_into(self, table: array[int], scale: int, /) -> None: ...
    def lend_packet(self) -> Packet:
        """The encoder leaves its packet alone until `take_packet_back()`."""
    def take_packet_back(self) -> None: ...

# Scans

class Engine(Protocol):
    """Plays a frame of slots over and over: for each row, one for each bit, lowest first.

    With no `scan.lanes`, a slot has a bit for each clock, top bit first. With lanes it has a sample
    for each clock, in which lane `n` is bit `places[n] & 7` of byte `places[n] >> 3`.

    Its constructor claims nothing. Then come `plan()`, `allocate()` and `start()`, in that order.
    """

    stride: int  # the bytes from one slot to the next
    sample_bytes: int
    has_failed: bool  # its hardware did not work, so the LEDs are to stay dark

    @property
    def places(self) -> Sequence[int]: ...
    def plan(self) -> None:
        """Refuse a scan that would flicker. This changes no LED, and allocates little."""
    def allocate(self) -> None:
        """Make the frames. This changes no LED either."""
    def start(self) -> None:
        """Claim /OE and the rows, and play."""
    def close(self) -> None:
        """End dark, and give everything back. It may come after any step, and be repeated."""
    def back(self) -> bytearray:
        """The frame that is not showing. Raises RuntimeError, dark, if the hardware has stopped."""
    def swap(self) -> None:
        """Show that frame from the next refresh on. This also restarts a scan that has stopped."""
    def dim(self, brightness: float, /) -> None: ...
    def refresh(self) -> None:
        """Play the frame once, unless something else does."""
    def rate(self) -> float: ...

class Refresher(Protocol):
    """A loop that plays one refresh, and what its parts take on this board, in ns."""

    step_ns: float  # a pulse lasts `base_ns + count * step_ns`
    base_ns: float
    overlap_ns: float  # a pulse this long can hold the next slot's shift; 0 if none can
    slot_ns: float  # a slot's dark time, with its shift
    row_ns: float  # and a row's, without the dead time

    def plan(self, pulses: Sequence[tuple[int, bool]], dark_us: int, /) -> None:
        """Each bit's count, or 0 for none, and whether it holds a shift; each row's dark time."""
    def play(
        self, frame: bytearray, slots: Sequence[memoryview], oe: Line, rows: Sequence[Line], /
    ) -> None:
        """It ends dark, whatever is raised."""

# Panels

class Shape(Protocol):
    """How a panel's pixels lie in an engine's frame."""

    sources: array[int]  # for each row and clock, the upper half's pixel and the lower's
    rows: int
    clocks: int
    bits: int
    stride: int
    sample_bytes: int
    places: list[int | None]  # the engine's, for the upper half's r, g and b and the lower's
    inverted: bool

class Packer(Protocol):
    """Turns a buffer of pixels into frames. It does no I/O.

    The buffer's last pixel is the source of every place that has no LED. Only viper's packer reads
    it, and needs it to be black.
    """

    shape: Shape

    def pack(self, out: bytearray, /) -> None: ...
    def totals(self, just_packed: bool, /) -> Sequence[int]:
        """The sum of each colour's levels, if it has a lane. `pack()` may have found them."""
    def for_24_bit(self, colors: bytearray, levels: array[int], /) -> Packer:
        """The same panel's packer of 24-bit colours, which may share this one's buffers."""
    def narrow(self, colors: bytearray, pixels: Pixels, count: int, /) -> None:
        """24-bit colours to RGB565."""
    def widen(self, pixels: Pixels, before: bytearray, colors: bytearray, count: int, /) -> None:
        """RGB565 to 24-bit colours, for the pixels that differ from `before`."""
