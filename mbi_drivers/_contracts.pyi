"""What the layers promise each other. Type checkers read this; a board never does.

    your values -> driver -> encoder -> link or engine -> port -> pins

Members with a leading underscore are for the next layer too: only users must not see them.
"""

from array import array
from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeAlias

# What a user passes as a pin, a bus or a value: anything, until its shape has been checked.
Given: TypeAlias = Any
# A pin in any form, to code that only hands it on. A port alone looks inside.
Pin: TypeAlias = object
Module: TypeAlias = Any  # loaded by its name
Bytes: TypeAlias = bytes | bytearray | memoryview
Numbers: TypeAlias = bytearray | array[int]
Write: TypeAlias = Callable[[Bytes], object]

class Chip(Protocol):
    """A datasheet's limits; see `_driver.Limits`."""

    @property
    def name(self) -> str: ...
    @property
    def channels(self) -> int: ...
    @property
    def phase(self) -> int: ...
    @property
    def min_hz(self) -> int: ...
    @property
    def max_hz(self) -> int: ...
    @property
    def chain_hz(self) -> int: ...
    @property
    def oe_ns(self) -> int: ...

class Items(Protocol):
    """What `_slices` needs of a sequence; see `_driver.Driver`."""

    _indices: Given

    def _get(self, index: int, /) -> object: ...
    def _check(self, value: Given, /) -> object: ...
    def _put(self, index: int, value: Given, /) -> object: ...
    def _check_usable(self) -> None: ...

# Ports

class Line(Protocol):
    """One pin. It is claimed when made, and can be released and claimed again."""

    given: Pin  # what it was made from
    pin: Pin  # the firmware's object for it

    @property
    def set(self) -> Callable[[int], object]: ...
    @property
    def get(self) -> Callable[[], int]: ...
    def claim(self, level: int | None) -> None:
        """Make it an output at `level`, or with None an input."""
    def release(self) -> None:
        """Give back what was claimed, and nothing that the user lent."""

class Shifter(Protocol):
    """Moves bits, MSB first, in the mode that it was made for; see `_ports.shifter`."""

    hz: int
    rests_low: bool
    shortest: int
    longest: int
    slack: int
    can_stall: bool
    way_out: str

    @property
    def write(self) -> Write: ...
    def guard(self, action: Write) -> Write: ...
    def prepare_to_read(self) -> None: ...
    def latching(self, le: Line, level: int) -> Write: ...

class SPIShifter(Shifter, Protocol):
    def ask(self, hz: int) -> int:
        """Ask for `hz`, and return the real rate, or 0 for a bus that does not tell."""

class OwnBus(Protocol):
    """A bus of the firmware's that holds BitBang's two pins in place of two lines."""

    def claim(self, level: int | None) -> None: ...
    def release(self) -> None: ...
    def shifter(self, phase: int, hz: int) -> Shifter: ...

class Pwm(Protocol):
    def freq(self) -> int | None: ...
    def duty_u16(self, high: int, /) -> object: ...
    def deinit(self) -> None: ...

class Timer(Protocol):
    PERIODIC: int

    def init(self, *, period: int, mode: int, callback: Callable[[object], object]) -> None: ...
    def deinit(self) -> None: ...

class Firmware(Protocol):
    """Time, PWM and timers, by MicroPython's names. A pin may bring its own as `_firmware`."""

    def sleep_us(self, us: int, /) -> None: ...
    def ticks_us(self) -> int: ...
    def ticks_diff(self, later: int, earlier: int, /) -> int: ...
    def PWM(self, pin: Pin, /, *, freq: int, duty_u16: int) -> Pwm:
        """Raises RuntimeError, with the fix, where the pin can have none."""
    def Timer(self, id: int, /) -> Timer | None: ...

class Interrupts(Protocol):
    def on_hardware(self, pin_or_bus: Pin, /) -> bool:
        """Whether it moves a real wire. Mocks have none of a real one's limits."""
    def without_interrupts(self, write: Write, /) -> Write | None:
        """`write`, wrapped so that nothing can stall it; None where that cannot be done."""
    def interruptible(self, tick: Callable[[], None], /) -> Callable[[object], None]:
        """A timer's callback that runs `tick()`, and passes a Ctrl-C on to the program."""

class Pins(Protocol):
    def resolve(self, given: Pin, /) -> Given:
        """The firmware's own name for a pin, which is left as it is set up."""
    def Line(self, given: Pin, level: int | None, /) -> Line: ...

class Buses(Protocol):
    def SPIShifter(self, spi: Given, phase: int, /) -> SPIShifter: ...

class BitBanging(Protocol):
    def own_bus(self, clk: Pin, sdi: Pin, /) -> OwnBus | None: ...
    def shifter(self, clk: Line, sdi: Line, phase: int, hz: int, /) -> Shifter | None:
        """What moves bits on these lines faster than a pin loop, if anything does."""

# One state machine's part in a PIO program: the instructions to run first; the clock divider; the
# side-set pin; the out pins, in any order, whose whole span `out` moves; and the set pin or None.
Role: TypeAlias = tuple[list[int], int, Given, Sequence[Given], Given]

class StateMachine(Protocol):
    """It takes 32-bit words by DMA. The first machine of a program takes them byte-swapped."""

    def words(self, data: Numbers, /) -> Given:
        """`data` in the form that `send()` and `loop()` take."""
    def send(self, words: Given, /) -> None:
        """Start sending `words` once."""
    def wait(self) -> None:
        """Return once DMA has done with the words of `send()`."""
    def system_hz(self) -> int: ...
    def pause(self, cycles: int, /) -> None:
        """Let so many cycles of the system clock pass."""
    def close(self) -> None:
        """Stop, and leave each pin as it started or let it go."""

class LoopingMachine(StateMachine, Protocol):
    def loop(self, words: Given, /) -> None:
        """Send `words` over and over, from the end of the present pass. Sizes must not change."""
    def loop_pending(self) -> bool:
        """Whether DMA may still read the words that the last `loop()` replaced."""
    def starve(self) -> None:
        """Stop DMA for good."""

class Pio(Protocol):
    """Importing it raises ImportError on a board with no PIO."""

    def system_hz(self) -> int: ...
    def pin_for(self, given: Pin, /) -> Given:
        """The pin as the functions here take it. Raises for one that PIO cannot have."""
    def gpio_number(self, pin: Pin, /) -> int | None: ...
    def start(self, program: array[int], role: Role, /) -> StateMachine:
        """Run a program whose every instruction has a side-set bit. All pins start low."""
    def start_scan(
        self, program: array[int], roles: Sequence[Role], high: Sequence[Pin], /
    ) -> Sequence[LoopingMachine]:
        """Run a program with optional side-sets on two machines of one block.

        The pins of `high` start high. The second machine's side-set pin goes back to its first
        level at a soft reset.
        """
    def at_exit(self, action: Callable[[], None], /) -> None:
        """Run `action()` when the program ends, on a firmware that then takes the pins."""

class Stream(Protocol):
    """Two copies of a run of words, one of which DMA plays over and over; or else zeros.

    A word is two 16-bit samples, the high half first. Word `n` is the 32-bit item
    `pages[n >> 9] + (n & 511)` of `memory`.
    """

    memory: Given
    pages: array[int]

    @property
    def put(self) -> Callable[[int, Sequence[int]], None]:
        """From that word of both copies on, fill a word with each sample."""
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
        """Raises if something else has the block. Call it before `Stream()`."""
    def free_bytes(self) -> int: ...
    def bytes_for(self, size: int, descriptors: int, /) -> int: ...
    def Stream(self, spare: Line, size: int, spans: Numbers, divider: int, /) -> Stream:
        """`spans` has a start and an end for each part of a copy, in the order of play.

        `spare` may toggle meanwhile, and ends low.
        """

class Scanning(Protocol):
    def refreshers(self, scan: Scan, route: Route, /) -> Sequence[Refresher]:
        """The loops that beat the portable one on these pins, best first."""

class Port(Pins, Protocol):
    """One firmware: a folder of `_ports`, with a module for each of these."""

    @property
    def firmware(self) -> Firmware: ...
    @property
    def interrupts(self) -> Interrupts: ...
    @property
    def spi(self) -> Buses: ...
    @property
    def bitbang(self) -> BitBanging: ...
    @property
    def pio(self) -> Pio: ...
    @property
    def i2s(self) -> I2s: ...
    @property
    def scanning(self) -> Scanning: ...

# Transports

class Link(Protocol):
    """One driver's way to its chips."""

    @property
    def send(self) -> Write:
        """Moves one frame, and latches it if there is an LE. The caller may then change it."""
    @property
    def wait(self) -> Callable[[], object]:
        """Returns when what was sent has left."""
    @property
    def close(self) -> Callable[[], None]: ...

class PacketLink(Link, Protocol):
    """With no LE: each frame goes unbroken, and after a rest."""

    shortest: int  # a packet needs zeros in front up to so many bytes
    tail: int  # and so many behind

class Transfer(Protocol):
    def __call__(self, data: bytes, le_clocks: int, /) -> bytearray:
        """Shift `data` with no latch, and return what SDO gave if it is read.

        LE is high for `le_clocks` clocks: the last ones of a write, or extra ones before a read.
        """

class PioUser(Protocol):
    """What runs state machines on a PIOBus's pins, and takes turns with others."""

    le: Pin
    scanning: bool  # it goes on by itself, so `start()` must follow another's turn

    def start(self) -> None: ...
    def stop(self) -> None: ...

class PioPins(Protocol):
    clk: Pin
    sdi: Pin

    def take(self, user: PioUser, /) -> PioUser | None:
        """Free CLK, SDI and its LE for `user`. Returns the scan that had to stop, if any."""
    def leave(self, user: PioUser, /) -> None: ...
    def hold_low(self, le: Pin, /) -> Line: ...

class Device(Protocol):
    def deinit(self) -> None: ...

class Transport(Protocol):
    """It moves bits and knows no chip: the driver hands it the limits."""

    _pins: list[Pin]  # those that it uses, in every form that they could be given

    def _rates(self, chip: Chip, chips: int, /) -> tuple[int, int]:
        """Raises if it cannot serve this chain, with no pin touched."""
    def _latched(self, chip: Chip, chips: int, le: Pin, /) -> Link: ...
    def _packets(self, chip: Chip, bits: int, /) -> PacketLink: ...
    def _by_hand(self, link: Given, chip: Chip, command: bool, read: bool, /) -> Transfer:
        """Raises, with the way out, if it cannot raise LE in mid-byte or cannot read."""
    def _engine(self, scan: Scan, link: Given, /) -> Engine:
        """Refuses what would flicker, and changes no LED. `link` is one that it made, or None."""
    def _attach(self, driver: Device, /) -> None: ...
    def _detach(self, driver: Device, /) -> None:
        """The last driver to leave gives the pins back."""

# Strips

class Packet(Protocol):
    chips: int
    word_bits: int
    end: int
    data: bytearray

    def put(self, slot: int, a: int, b: int, c: int) -> None: ...
    def fill(self, a: int, b: int, c: int) -> None: ...

class Encoder(Protocol):
    """Holds a strip's colours, and turns them into its packet. It does no I/O."""

    packet: Packet
    colors: Numbers  # r, g, b for each pixel
    order: tuple[int, ...]  # the colours on OUTA, OUTB and OUTC
    color_bits: int
    deep: bool
    stale: bool  # the packet does not hold the colours
    shared: bool  # the user can write to `colors`, so the packet never is known to
    scale: int
    full_scale: int  # the scale that brightness asks for

    def put(self, index: Given, color: Given, /) -> bool:
        """Store 0xRRGGBB or three ints at a good index; else change nothing and return False."""
    def fill(self, color: Given, /) -> bool: ...
    def load(self, buffer: Given, /) -> None:
        """Copy a buffer like `colors`. Any other raises, and changes nothing."""
    def pack(self) -> None: ...
    def dim(self, brightness: float, /) -> None: ...
    def rescale(self, scale: int, /) -> None: ...
    def scale_into(self, table: array[int], scale: int, /) -> None: ...

# Scans

class Rows(Protocol):
    """The row pins. A word has a bit for each, first pin lowest."""

    pins: Sequence[Pin]
    idle: int  # the word before and after a scan
    steps: Sequence[Sequence[int]]  # for each row, the words that select it, in turn
    dead_time_us: float

class Scan(Protocol):
    """What an engine is to play; see `_scan.Scan`."""

    chip: Chip
    clocks: int
    bits: int
    rows: Rows
    lanes: Sequence[Pin]
    le: Pin
    oe: Pin
    dark: int
    settle_ns: int
    rate: int
    timer: Given
    cpu_share: float | None
    faulted: bool

class Engine(Protocol):
    """Plays a frame of slots over and over: for each row, one for each bit, lowest first.

    With no `scan.lanes`, a slot is a bit for each clock, MSB first. Else it is a sample for each
    clock, in which lane `n` is bit `places[n] & 7` of byte `places[n] >> 3`.
    """

    stride: int  # the bytes from one slot to the next
    sample_bytes: int

    @property
    def places(self) -> Sequence[int]: ...
    def start(self) -> None:
        """Claim /OE and the rows, and play. It may follow `stop()`."""
    def stop(self) -> None:
        """End dark, with /OE held so. Any number of times, and after a failed `start()`."""
    def close(self) -> None:
        """`stop()`, and give back every pin."""
    def back(self) -> bytearray:
        """The frame that is not showing."""
    def swap(self) -> None:
        """Show that frame from the next refresh on."""
    def dim(self, brightness: float, /) -> None:
        """It may come before `start()`."""
    def refresh(self) -> None:
        """Play the frame once, unless something else does."""
    def rate(self) -> float: ...

class Route(Protocol):
    """The software scan's way to the chips."""

    clk: Pin  # None where the bus has no pins of its own
    data: Sequence[Given]
    le: Line
    hz: int
    send: Write  # shifts a slot and latches it

    def send_ns(self) -> float:
        """How long that takes, measured with LE held low."""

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
    gamma: float

class Packer(Protocol):
    """Turns a buffer of pixels, whose last one is always black, into frames. It does no I/O."""

    shape: Shape

    def pack(self, out: bytearray, /) -> None: ...
    def totals(self, just_packed: bool, /) -> Sequence[int]:
        """The sum of each colour's levels, if it has a lane. `pack()` may have found them."""
    def narrow(self, colors: bytearray, pixels: bytearray, count: int, /) -> None:
        """24-bit colours to RGB565. Only a packer of those has this and the next."""
    def widen(self, pixels: bytearray, before: bytearray, colors: bytearray, count: int, /) -> None:
        """RGB565 to 24-bit colours, for the pixels that differ from `before`."""
