"""The rows. Each takes a freshly started board, and yields its figures."""

from rigs.emulator import CIRCUITPYTHON, ESP32, ESP32C3, MICROPYTHON, PICO2

from . import everyday, panel
from .calls import CALLS
from .figures import Figure, duration, rounded, speed_up
from .i2s import I2S_SCANS
from .pins import dimmer, levels, matrix
from .software_scan import SOFTWARE_SCANS
from .views import VIEWS

WIRE_FRAMES = 202  # a second: 1,024 pixels at 16 bits and 10 MHz, with the prefix
UNFELT_MS = 100  # a reply that quick reads as immediate
SMOOTH_FRAME_MS = 1000 / 60


def load(board):
    board.need_pio()
    for bits, target in ((16, 0.35), (10, 0.9)):
        cpu, wire = board.call("load_and_show", bits), (3 * 1024 + 3) * bits / 10
        what = f"load() + show(), 1,024 pixels, {bits}-bit: CPU / wire time"
        yield Figure(what, cpu / wire, "", f"{duration(cpu)} of {duration(wire)}", at_most=target)


def frames(board):
    board.need_pio()
    rate = 1e6 / board.call("frame_time")
    what = f"sustained frames, 1,024 pixels on PIOBus, of the wire's {WIRE_FRAMES}"
    yield Figure(what, 100 * rate / WIRE_FRAMES, "%", f"{rounded(rate)} a second", at_least=92)


def fill(board):
    board.need("neopixel")
    yield speed_up("fill(), 256 pixels, against neopixel", *board.call("fill_against_neopixel"), 30)


def _bitbang(board, peer, name, target):
    for chips, at_least in ((64, target), (16, target), (1, None)):
        ours, theirs = board.call("bitbang", chips), board.call(peer, chips)
        yield speed_up(
            f"BitBang show(), {16 * chips:,} bits, against {name}", ours, theirs, at_least
        )


def bitbang(board):
    return _bitbang(board, "pin_loop", "a Python pin loop", 50)


def scaling(board):
    board.need_pio()
    costs = zip(board.call("pixel_costs", 100), board.call("pixel_costs", 1000))
    for job, (short, long) in zip(("load()", "set all"), costs):
        what = f"{job} + show(): cost a pixel at 1,000 over that at 100"
        yield Figure(what, long / short, "", f"{duration(long)}, {duration(short)}", at_most=1)


def build(board):
    board.need_pio()
    first, again = board.call("build_times")
    what = "building a 1,024-pixel strip with gamma on PIOBus"
    yield Figure(what, again / 1000, "ms", at_most=UNFELT_MS)
    yield Figure("the same for the first time, with its imports", first / 1000, "ms")


def fade(board):
    board.need_pio()
    what = "new brightness + show(), 1,024 pixels with gamma: CPU time"
    yield Figure(what, board.call("fade_step") / 1000, "ms", at_most=SMOOTH_FRAME_MS)


def _against_tlc59711(board, job, what, target):
    board.need("adafruit_tlc59711")
    ours, checked, unchecked = board.call("against_tlc59711", job)
    note = f"; its unchecked call takes {duration(unchecked)}"
    yield speed_up(f"{what} + show(), 256 pixels, against TLC59711", ours, checked, target, note)


def set_against_tlc59711(board):
    return _against_tlc59711(board, "set", "set all", 1)


def fill_against_tlc59711(board):
    return _against_tlc59711(board, "fill", "fill()", 30)


def load_with_ulab(board):
    board.need("ulab")
    plain, with_gamma, loop = board.call("load_against_packing_loop")
    yield speed_up("load() + show(), 1,024 pixels, against a Python loop", plain, loop, 5)
    yield speed_up("the same with gamma", with_gamma, loop, None)


def bitbang_against_74hc595(board):
    board.need("adafruit_74hc595")
    return _bitbang(board, "adafruit_74hc595", "74HC595", 10)


def background(board):
    board.need_pio()
    idle, busy = board.call("loop_idle_and_refreshing")
    what = "a Python loop's speed while a 32 x 16 matrix refreshes"
    yield Figure(what, 100 * idle / busy, "%", f"{duration(busy)}, {duration(idle)}", at_least=97)


def matrix_show(board):
    board.need_pio()
    ours, loop, allocated = board.call("show_against_bit_plane_loop")
    yield speed_up("show(), 32 x 16 at 8 bits, against a bit-plane loop", ours, loop, 20)
    yield Figure("what that show() allocates", allocated, "bytes", at_most=0)


_ON_BOTH = {
    "build": build,
    "fade": fade,
    "dimmer": dimmer,
    "levels": levels,
    "matrix": matrix,
    "background": background,
    **panel.PANEL_ON_PIO,
    **VIEWS,
    **CALLS,
}
ROWS = {
    MICROPYTHON: {
        "load": load,
        "frames": frames,
        "auto-write": everyday.auto_write,
        "fill": fill,
        "bitbang": bitbang,
        "ram": everyday.ram,
        "scaling": scaling,
        **_ON_BOTH,
        "matrix-show": matrix_show,
        "panel-64": panel.scan_64,
    },
    CIRCUITPYTHON: {
        "set": set_against_tlc59711,
        "fill": fill_against_tlc59711,
        "load": load_with_ulab,
        "rainbow": everyday.rainbow,
        "text": everyday.text,
        "bitbang": bitbang_against_74hc595,
        **_ON_BOTH,
        "rgbmatrix": panel.rgbmatrix,
        "panel-on-rgbmatrix": panel.on_rgbmatrix,
    },
    PICO2: {
        "load": load,
        "frames": frames,
        "bitbang": bitbang,
        "build": build,
        "fade": fade,
        **panel.PANEL_ON_PIO,
        "panel-64": panel.scan_64_against_peer,
    },
    ESP32: SOFTWARE_SCANS | I2S_SCANS | {"panel": panel.scan_in_software},
    ESP32C3: SOFTWARE_SCANS,
}
