"""A line for every public call that a program makes in a loop, beside its peer's if it has one.

`uncovered()` holds this table to the public classes: a call needs a line here, or a reason.
"""

from dataclasses import dataclass
from functools import partial

from rigs.emulator import CIRCUITPYTHON, MICROPYTHON

import mbi_drivers
from mbi_drivers._sinks.pin import SinkPin
from mbi_drivers._sinks.sink import Sink
from mbi_drivers._strip.dot_correction import DotCorrection

from .figures import Figure, duration

ITEMS = 128  # in each sequence


@dataclass
class Call:
    """`line` runs in a loop over `i`. A peer is (its line, the most that ours may take over it)."""

    name: str
    line: str
    micropython: tuple[str, float | None] | None = None
    circuitpython: tuple[str, float | None] | None = None
    items: int = 1  # the time is given for each of so many
    at_most_us: float | None = None  # on CircuitPython
    allocates: bool = True  # else it must not, on MicroPython


@dataclass
class Subject:
    classes: tuple[type, ...]
    set_up: str
    calls: list[Call]


PEERS = {
    MICROPYTHON: f"""
import framebuf, machine, neopixel
pixels = neopixel.NeoPixel(machine.Pin(pin(4, 3)), {ITEMS})
new_output = lambda: machine.Pin(pin(4, 3), machine.Pin.OUT)
""",
    CIRCUITPYTHON: f"""
import adafruit_pixelbuf, bitmaptools, digitalio, displayio
import mbi_drivers._drawing.framebuffer as framebuf
pixels = adafruit_pixelbuf.PixelBuf({ITEMS}, byteorder="GRB")
def new_output():
    output = digitalio.DigitalInOut(pin(4, 3))
    output.switch_to_output()
    return output
""",
}
COMMON = f"""
import mbi_drivers as mbi
from array import array
rgb, ones = (200, 100, 50), [1] * {ITEMS}
"""
# A scan takes none of the CPU's time, but is slow to emulate. So it is stopped until show().
PAUSE = "\nit._engine.stop()\n"
# Other drivers come first, as in a real program: what is loaded changes the speed of look-ups.
SINK = """
mbi.MBI6020(mbi.PIOBus(pin(0), pin(1)), 1).deinit()
it = mbi.MBI5025(mbi.PIOBus(pin(0), pin(1)), pin(2), pin(3), chips=%d, auto_write=False)
"""
PANEL = """
it = mbi.Panel(
    64, 32, rgb=[pin(4, n) for n in range(6)], address=[pin(4, n) for n in range(6, 10)],
    clk=pin(0), le=pin(2), oe=pin(3), refresh_hz=200,
)
frame = bytes(range(256)) * 24
"""
PICTURES = """
triangle = array("h", [0, 0, 20, 3, 5, 7])
sprite = framebuf.FrameBuffer(bytearray(range(128)), 32, 32, framebuf.MONO_HLSB)
shape = it.width, it.height, framebuf.%s
palette = framebuf.FrameBuffer(bytearray(4), 2, 1, shape[2])
palette.pixel(1, 0, 9)
if "displayio" in globals():
    bitmap = displayio.Bitmap(it.width, it.height, 65536)
    one_bit = displayio.Bitmap(32, 32, 2)
else:
    canvas = framebuf.FrameBuffer(bytearray(2 * it.width * it.height), *shape)
"""
SET, GET = "pixels[i] = rgb", "pixels[i]"


def _items(value, values, set_at_most, slice_at_most):
    return [
        Call("__setitem__", f"it[i] = {value}", (SET, set_at_most), (SET, None)),
        Call("__setitem__", f"it[~i] = {value}", (SET, 1), (SET, None)),
        Call("__setitem__", f"it[:] = {values}", (SET, slice_at_most), (SET, None), ITEMS),
        Call("__setitem__", f"it[:16] = {values}[:16]", (SET, slice_at_most), (SET, None), 16),
        Call("__getitem__", "it[i]", (GET, 1), (GET, None)),
        Call("__getitem__", "it[:]", (GET, 1), (GET, None), ITEMS),
        Call("__iter__", "list(it)", (GET, 1), (GET, None), ITEMS),
        Call("__len__", "len(it)", ("len(pixels)", None)),
        Call("fill", f"it.fill({value})", ("pixels.fill(rgb)", None), ("pixels.fill(rgb)", None)),
    ]


def _drawing(width, height, at_most, on_circuitpython):
    """`on_circuitpython` has the targets there: ratios where there is a peer, else microseconds."""
    x, y, r = width - 1, height - 1, height // 2 - 1
    lines = {
        "pixel(3, 2, 9)": "bitmap[3, 2] = 9",
        "pixel(3, 2)": "bitmap[3, 2]",
        "fill(9)": None,
        "hline(0, 3, 16, 9)": "bitmaptools.draw_line(bitmap, 0, 3, 15, 3, 9)",
        "vline(3, 0, 8, 9)": "bitmaptools.draw_line(bitmap, 3, 0, 3, 7, 9)",
        f"line(0, 0, {x}, {y}, 9)": f"bitmaptools.draw_line(bitmap, 0, 0, {x}, {y}, 9)",
        f"line(0, 0, {2 * y}, {y}, 9)": f"bitmaptools.draw_line(bitmap, 0, 0, {2 * y}, {y}, 9)",
        "rect(1, 1, 8, 6, 9)": None,
        "fill_rect(1, 1, 8, 6, 9)": "bitmaptools.fill_region(bitmap, 1, 1, 9, 7, 9)",
        f"ellipse(16, {r}, {r}, {r}, 9)": f"bitmaptools.draw_circle(bitmap, 16, {r}, {r}, 9)",
        f"ellipse(16, {r}, {r}, {r - 1}, 9)": f"bitmaptools.draw_circle(bitmap, 16, {r}, {r}, 9)",
        f"ellipse(16, {r}, {r}, {r}, 9, True)": None,
        "poly(0, 0, triangle, 9)": None,
        "text('Hi', 0, 0, 9)": None,
        "scroll(-1, 0)": None,
        "scroll(0, 1)": None,
        "blit(sprite, 0, 0, 0, palette)": "bitmaptools.blit(bitmap, one_bit, 0, 0)",
    }
    calls = []
    for line, peer in lines.items():
        name = line.partition("(")[0]
        target = on_circuitpython.get(name)
        peers = (f"canvas.{line}", at_most), peer and (peer, target)
        at_most_us = target if name in ("fill", "scroll") else None
        calls.append(Call(name, f"it.{line}", *peers, 1, at_most_us, False))
    return calls + [
        Call("text", "it.text('Hi', 0, 0, 9, font=mbi.SMALL_FONT)"),
        Call("text_width", "it.text_width('Hi')"),
    ]


# These come last, as show() starts a scan again, which is slow to emulate.
_SHOWING = [
    Call("brightness", "it.brightness = 0.5 + i / 128"),
    Call("show", "it.show()"),
]
_SCANNING = [Call("refresh_rate", "it.refresh_rate"), Call("refresh", "it.refresh()"), *_SHOWING]
_CURRENT = Call("estimate_current", "it.estimate_current()")
_LOAD = Call("load", "it.load(frame)")
_COLORS = f"frame, colors = bytes(range({ITEMS})) * 3, [rgb] * {ITEMS}\n"
_PANEL_TARGETS = {"line": 10, "ellipse": 10, "blit": 3, "fill": 1500 / 3, "scroll": 5500 / 3}

SUBJECTS = {
    "sink": Subject(
        (Sink, SinkPin),
        SINK % (ITEMS // 16) + "led, output = it.get_pin(3), new_output()",
        [
            *_items(1, "ones", 0.75, 0.5),
            Call("value", "it.value = i"),
            Call("value", "it.value"),
            Call("enabled", "it.enabled = True"),
            Call("value", "led.value = True", None, ("output.value = True", None)),
            Call("__call__", "led(1)", ("output(1)", None)),
            *(Call(name, f"led.{name}()") for name in ("on", "off", "toggle")),
            *reversed(_SHOWING),
        ],
    ),
    "dimmer": Subject(
        (mbi_drivers.Dimmer,),
        SINK % (ITEMS // 16) + "it = mbi.Dimmer(it, auto_write=False)" + PAUSE,
        _items("i", "ones", 0.75, 0.5) + _SCANNING,
    ),
    "strip": Subject(
        (mbi_drivers.MBI6020, DotCorrection),
        f"it = mbi.MBI6020(mbi.PIOBus(pin(0), pin(1)), {ITEMS}, gamma=2.2, auto_write=False)\n"
        + _COLORS,
        [
            *_items("rgb", "colors", 1, 0.5),
            Call("__setitem__", "it[i] = 0xC86432", (SET, 1), (SET, None)),
            _LOAD,
            _CURRENT,
            *_SHOWING,
            Call("dot_correction", "it.dot_correction[i] = rgb"),
            Call("buf", "it.buf[i] = 9"),
        ],
    ),
    "matrix": Subject(
        (mbi_drivers.Matrix,),
        SINK % 2
        + "it = mbi.Matrix(it, address=[pin(4, n) for n in range(3)], bits=4)"
        + PAUSE
        + PICTURES % "GS8",
        [
            *_drawing(32, 8, 4, {}),
            Call("__setitem__", "it[i] = 9", (SET, 0.75)),
            Call("__setitem__", f"it[:{ITEMS}] = ones", (SET, 0.5), None, ITEMS),
            Call("__getitem__", "it[i]", (GET, None)),
            Call("__iter__", "list(it)", (GET, None), None, 256),
            Call("__len__", "len(it)"),
            *_SCANNING,
        ],
    ),
    "panel": Subject(
        (mbi_drivers.Panel,),
        PANEL + PAUSE + PICTURES % "RGB565",
        [
            *_drawing(64, 32, None, _PANEL_TARGETS),
            Call("rgb", "it.rgb(255, 80, i)"),
            _CURRENT,
            _LOAD,
            *_SCANNING[:-1],
        ],
    ),
    "pixels": Subject(
        (mbi_drivers.Pixels,),
        SINK % (3 * ITEMS // 16)
        + "it = mbi.Dimmer(it, bits=4)"
        + PAUSE
        + "it = mbi.Pixels(it, auto_write=False)\n"
        + _COLORS,
        [*_items("rgb", "colors", None, None), _LOAD, Call("buf", "it.buf[i] = 9"), *_SHOWING],
    ),
    "digits": Subject(
        (mbi_drivers.Digits,),
        SINK % 2 + "it = mbi.Digits(it)",
        [
            Call("print", "it.print(1234 + i)"),
            Call("__setitem__", "it[0] = i"),
            Call("__getitem__", "it[0]"),
            Call("__iter__", "list(it)"),
            Call("__len__", "len(it)"),
            Call("fill", "it.fill(i)"),
            *_SHOWING,
        ],
    ),
}

_SET_UP = "a program calls it while it sets up or ends, not in a loop"
REASONS = {
    **dict.fromkeys(
        "deinit get_pin count_chips configure read_config resync limit_current rotation init "
        "direction switch_to_input switch_to_output".split(),
        _SET_UP,
    ),
    "write": "it is show() by another name",
    "high": "it is on() by another name",
    "low": "it is off() by another name",
    "Panel.auto_write": _SET_UP,
    "Panel.show": "the panel-show row times it, with the scan running",
    "Picture.draw": "the picture row times it, with a file",
    "Picture.__len__": _SET_UP,
    "DotCorrection.auto_write": "it reads the strip's attribute",
}
_OPERATORS = "__setitem__", "__getitem__", "__iter__", "__len__", "__call__"


def uncovered():
    """The public methods and properties that have neither a line nor a reason."""
    public = [getattr(mbi_drivers, name) for name in mbi_drivers.__all__]
    missing = []
    for kind in [each for each in public if isinstance(each, type)] + [SinkPin, DotCorrection]:
        subjects = [each for each in SUBJECTS.values() if issubclass(kind, each.classes)]
        timed = {call.name for subject in subjects for call in subject.calls}
        for name in dir(kind):
            member = getattr(kind, name)
            is_call = callable(member) or isinstance(member, property)
            if is_call and (name in _OPERATORS or not name.startswith("_")):
                if not {name, f"{kind.__name__}.{name}"} & (timed | set(REASONS)):
                    missing.append(f"{kind.__name__}.{name}")
    return missing


def measure(subject, board):
    board.need("neopixel" if board.firmware == MICROPYTHON else "bitmaptools")
    board.need_pio()
    if mbi_drivers.Panel in subject.classes:
        _ = board.emulated  # this skips the row on a real board, where it would drive more pins
    peers = [getattr(call, board.firmware) for call in subject.calls]
    lines = [peer[0] for peer in peers if peer] + [call.line for call in subject.calls]
    board.call("prepare", COMMON + PEERS[board.firmware] + subject.set_up)
    lines = list(dict.fromkeys(lines))
    costs = dict(zip(lines, board.call("costs_of", lines)))
    for call, peer in zip(subject.calls, peers):
        time, what = costs[call.line][0] / call.items, call.line.removeprefix("it.")
        what += ", for each item" * (call.items > 1)
        if peer:
            theirs = costs[peer[0]][0]
            detail = f"{duration(time)}; {duration(theirs)} for {peer[0]}"
            yield Figure(what, time / theirs, "x", detail, at_most=peer[1])
        else:
            at_most = call.at_most_us if board.firmware == CIRCUITPYTHON else None
            yield Figure(what, time, "us", at_most=at_most)
    strict = [call.line for call in subject.calls if not call.allocates]
    if strict and board.firmware == MICROPYTHON:
        failing = [line for line in strict if costs[line][1] is not False]
        yield Figure("drawing calls that allocate", len(failing), "", ", ".join(failing), at_most=0)


CALLS = {f"calls-{name}": partial(measure, subject) for name, subject in SUBJECTS.items()}
