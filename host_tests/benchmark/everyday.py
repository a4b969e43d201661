"""The rows for the lines that programs are made of, and for a first program's RAM."""

from .figures import Figure, duration

STRIP = """
import mbi_drivers as mbi
strip = mbi.MBI6020(
    mbi.SPIBus(spi(), baudrate=10_000_000), 128, order="GRB", brightness=0.5, gamma=2.2,
    auto_write=False,
)
"""
NEOPIXEL = """
import machine, neopixel
peer = neopixel.NeoPixel(machine.Pin(PINS[4]), 128)
rgb, as_list = (200, 100, 50), [200, 100, 50]
"""
SINK = """
import mbi_drivers as mbi
sink = mbi.MBI5025(mbi.PIOBus(pin(0), pin(1)), pin(2), pin(3), chips=%d, auto_write=False)
"""
MATRIX = SINK % 2 + "matrix = mbi.Matrix(sink, address=[pin(4, n) for n in range(3)], bits=4)\n"
PEER_SET = "peer[i] = rgb"

FIRST_PROGRAMS = {
    "MBI5025 on BitBang": (
        15,
        "from mbi_drivers import MBI5025, BitBang\n"
        "leds = MBI5025(BitBang(pin(0), pin(1)), pin(2), pin(3))",
    ),
    "8 MBI6020 pixels with gamma on PIOBus": (
        27,
        "from mbi_drivers import MBI6020, PIOBus\n"
        "leds = MBI6020(PIOBus(pin(0), pin(1)), 8, gamma=2.2)",
    ),
    "32 x 8 Matrix at 4 bits on PIOBus": (
        36,
        "from mbi_drivers import MBI5025, Matrix, PIOBus\n"
        "sink = MBI5025(PIOBus(pin(0), pin(1)), pin(2), pin(3), chips=2)\n"
        "leds = Matrix(sink, address=[pin(4, n) for n in range(3)], bits=4)",
    ),
}


def ratio(what, ours, theirs, at_most=None):
    return Figure(what, ours / theirs, "x", f"{duration(ours)}, {duration(theirs)}", None, at_most)


def _over(board, set_up, peer_line, targets, turns=128):
    board.restart()
    theirs, *ours = board.call("statements", set_up, [peer_line, *targets], turns)
    for line, time in zip(targets, ours):
        yield ratio(f"{line}, over {peer_line}", time, theirs, targets[line])


def items(board):
    """The peer is neopixel."""
    board.need("neopixel")
    strip = STRIP + NEOPIXEL + "colours = [rgb] * 128"
    sets = "strip[i] = rgb", "strip[i] = 0xC86432", "strip[i] = as_list", "strip[~i] = rgb"
    yield from _over(board, strip, PEER_SET, dict.fromkeys(sets, 1))
    yield from _over(board, strip, "peer[i]", {"strip[i]": 1})
    lines = [f"for i in range(128): {PEER_SET}", "strip[:] = colours", "list(strip)", "strip[:]"]
    board.restart()
    theirs, *ours = board.call("statements", strip, lines, 2)
    for line, time, target in zip(lines[1:], ours, (0.5, None, None)):
        yield ratio(f"{line}, for each pixel, over {PEER_SET}", time / 128, theirs / 128, target)
    board.need_pio()
    sink = SINK % 8 + NEOPIXEL
    yield from _over(board, sink, PEER_SET, {"sink[i] = 1": 0.75, "sink[~i] = False": 1})
    yield from _over(board, sink, "peer[i]", {"sink[i]": 1})
    dimmer = sink + "dimmer = mbi.Dimmer(sink, auto_write=False)"
    yield from _over(board, dimmer, PEER_SET, {"dimmer[i] = i": 0.75})
    yield from _over(board, dimmer, "peer[i]", {"dimmer[i]": 1})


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


def pixel(board):
    board.need_pio()
    set_up = MATRIX + "import framebuf\n"
    set_up += "peer = framebuf.FrameBuffer(bytearray(256), 32, 8, framebuf.GS8)"
    for arguments, target in ("i, 3, 9", 3), ("i, 3", 3):
        targets = {f"matrix.pixel({arguments})": target}
        yield from _over(board, set_up, f"peer.pixel({arguments})", targets, 32)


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
