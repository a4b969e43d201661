"""The rows for the lines that programs are made of, and for a first program's RAM."""

from .figures import Figure, duration

STRIP = """
import mbi_drivers as mbi
strip = mbi.MBI6020(
    mbi.SPIBus(spi(), baudrate=10_000_000), 128, order="GRB", brightness=0.5, gamma=2.2,
    auto_write=False,
)
"""
SINK = """
import mbi_drivers as mbi
sink = mbi.MBI5025(mbi.PIOBus(pin(0), pin(1)), pin(2), pin(3), chips=%d, auto_write=False)
"""
MATRIX = SINK % 2 + "matrix = mbi.Matrix(sink, address=[pin(4, n) for n in range(3)], bits=4)\n"

FIRST_PROGRAMS = {
    "MBI5025 on BitBang": (
        21,
        "from mbi_drivers import MBI5025, BitBang\n"
        "leds = MBI5025(BitBang(pin(0), pin(1)), pin(2), pin(3))",
    ),
    "8 MBI6020 pixels with gamma on PIOBus": (
        34,
        "from mbi_drivers import MBI6020, PIOBus\n"
        "leds = MBI6020(PIOBus(pin(0), pin(1)), 8, gamma=2.2)",
    ),
    "32 x 8 Matrix at 4 bits on PIOBus": (
        45,
        "from mbi_drivers import MBI5025, Matrix, PIOBus\n"
        "sink = MBI5025(PIOBus(pin(0), pin(1)), pin(2), pin(3), chips=2)\n"
        "leds = Matrix(sink, address=[pin(4, n) for n in range(3)], bits=4)",
    ),
}


def ratio(what, ours, theirs, at_most=None):
    return Figure(what, ours / theirs, "x", f"{duration(ours)}, {duration(theirs)}", None, at_most)


def auto_write(board):
    board.need_pio()
    strip = "import mbi_drivers as mbi; leds = mbi.MBI6020(mbi.PIOBus(pin(0), pin(1)), 8)"
    for what, set_up in (
        ("8 pixels", strip),
        ("16 channels", SINK % 1 + "leds = sink; leds.auto_write = True"),
        ("a Dimmer of 16", SINK % 1 + "leds = mbi.Dimmer(sink)"),
    ):
        board.restart()
        (time,) = board.call("statements", set_up, ["leds[3] = 1"], 32)
        yield Figure(f"leds[3] = 1 with auto_write, {what} on PIOBus", time, "us")


def rainbow(board):
    board.need("adafruit_pixelbuf")
    set_up = f"""{STRIP}
from adafruit_pixelbuf import PixelBuf
from rainbowio import colorwheel
class Peer(PixelBuf):
    def _transmit(self, data):
        strip._bus._spi.write(data)
peer = Peer(128, byteorder="GRB", brightness=0.5)
def paint(pixels):
    for i in range(128):
        pixels[i] = colorwheel(2 * i)
    pixels.show()
def paint_peer():
    bus = strip._bus._spi
    bus.try_lock()
    paint(peer)
    bus.unlock()
"""
    ours, theirs = board.call("statements", set_up, ["paint(strip)", "paint_peer()"], 1)
    yield ratio("128 colorwheel ints one by one + show(), over PixelBuf", ours, theirs, 7)


def text(board):
    board.need_pio()
    line = "matrix.fill(0); matrix.text('Hello', i, 0); matrix.show()"
    (time,) = board.call("statements", MATRIX, [line], 2)
    yield Figure("32 x 8 Matrix at 4 bits: fill() + text() + show()", time / 1000, "ms")


def ram(board):
    for what, (target, program) in FIRST_PROGRAMS.items():
        if "PIOBus" in what:
            board.need_pio()
        board.restart()
        size, path = board.call("ram_taken", program + "\nleds.fill(1)\nleds.show()")
        detail = f"{size} bytes"
        if not path.endswith(".mpy"):
            detail, target = f"{detail}; as source or frozen, which has no target", None
        yield Figure(f"RAM: {what}", size / 1024, "KB", detail, at_most=target)
