"""The rows for Panel. It needs more pins than `--pins` names, so they run on emulators only."""

from statistics import median

from rigs.panels import (
    ESP32,
    INTERSTATE,
    WAVESHARE,
    board_prelude,
    gpios_of,
    panel_line,
    virtual_panel,
)
from rigs.refreshes import whole_refreshes

from mbi_drivers.sim import Bench

from .everyday import ratio
from .figures import Figure, duration

GAMMA = 2.2  # Panel's default
FASTEST_HZ = 18_800_000  # of a chain of MBI5124
PEER_HZ = 762  # what JuPfu/hub75 publishes for 64 x 64 at 8 bits, at 150 MHz
WIRINGS = {"Interstate 75's pins": INTERSTATE, "Waveshare's": WAVESHARE}
PYTHON_LOOP = "for j in range(%d): j ^= i"

# Each column is lit in one row of each half, so light in any other row is a ghost. Between them,
# those pixels have every value. The first is the dimmest red that lights: once in each refresh.
PICTURE = """
frame = bytearray(3 * 64 * {height})
for x in range(64):
    for half in range(2):
        at = 3 * (64 * (x % {rows} + half * {rows}) + x)
        for color in range(3):
            frame[at + color] = (6 * x + 3 * half + color) % 256
frame[0] = {dimmest}
"""

NOISE = "panel.buffer[:] = bytes(range(1, 256)) * 16 + bytes(16)\n"

RGBMATRIX = """
import displayio, framebufferio, rgbmatrix
displayio.release_displays()
matrix = rgbmatrix.RGBMatrix(
    width=64, bit_depth=6, rgb_pins=[gpio(n) for n in range(6)],
    addr_pins=[gpio(n) for n in range(6, 10)], clock_pin=gpio(11), latch_pin=gpio(12),
    output_enable_pin=gpio(13),
)
pixels = memoryview(matrix).cast("B").cast("H")
pixels[0], pixels[64] = 1 << 5, 0xFFFF
matrix.refresh()
"""


def _program(board, wiring, height=32, **options):
    line = panel_line(64, height, wiring, **options)
    return f"{board_prelude(board.emulated.firmware)}panel = {line}\n"


def _watch(board, wiring, height, marker):
    """(seconds a refresh, exposure, violations) of what is running."""
    bench = Bench()
    board.emulated.wire(bench, gpios_of(wiring))  # first, or the chips would take it for edges
    leds = virtual_panel(bench, 64, height, wiring, {})
    period, light = whole_refreshes(board.emulated, bench, leds, wiring["oe"], marker, 1)
    board.emulated.unwire()
    return period, light, bench.violations


def _scan(board, what, wiring, hz, lit, height=32, refreshes=1, **options):
    top = (1 << options.get("bits", 8)) - 1
    picture = PICTURE.format(
        height=height, rows=height // 2, dimmest=round(255 / top ** (1 / GAMMA))
    )
    board.restart()
    program = picture + _program(board, wiring, height, **options)
    board.emulated.run(program + "panel.load(frame)\npanel.show()", timeout=60)
    periods, lights, faults = zip(
        *(_watch(board, wiring, height, (0, 0, "R")) for _ in range(refreshes))
    )
    flat = ([part for row in light for led in row for part in led] for light in lights)
    seen = list(zip(*flat))  # for each LED, its share of each refresh
    period, shares, violations = median(periods), list(map(median, seen)), sum(faults, [])
    exec(picture, names := {})
    pairs, white = list(zip(names["frame"], shares)), max(shares)
    yield Figure(f"Panel, {what}: refresh rate", 1 / period, "Hz", at_least=hz)
    yield Figure("share of its row's time that white is lit", 50 * height * white, "%", "", lit)
    error = max(abs(share / white - (value / 255) ** GAMMA) for value, share in pairs)
    values = f"over {len(set(names['frame']))} values"
    yield Figure("worst error in a level, of full scale", 100 * error, "%", values, at_most=2)
    ghosts = sum(any(each) for value, each in zip(names["frame"], seen) if not value)
    yield Figure("LEDs lit in another row", ghosts, "", at_most=0)
    which = ", ".join(sorted({violation.name for violation in violations}))
    yield Figure("protocol violations meanwhile", len(violations), "", which, at_most=0)


def _python_meanwhile(board, program, turns, at_least, what="a Python loop's speed meanwhile"):
    times = []
    for set_up in "", program:
        board.restart()
        times += board.call("statements", set_up, [PYTHON_LOOP % turns], 1)
    idle, busy = times
    return Figure(what, 100 * idle / busy, "%", f"{duration(busy)}, {duration(idle)}", at_least)


def scan(board):
    for name, wiring in WIRINGS.items():
        yield from _scan(board, f"64 x 32 on {name}", wiring, 500, 80)
    yield _python_meanwhile(board, _program(board, INTERSTATE), 2000, 97)


def scan_64(board):
    what = "64 x 64 at the chips' fastest clock"
    return _scan(board, what, INTERSTATE, 640, None, 64, baudrate=FASTEST_HZ)


def scan_64_against_peer(board):
    what = f"64 x 64 at the fastest clock, refresh_hz={PEER_HZ}"
    return _scan(
        board, what, INTERSTATE, PEER_HZ, None, 64, baudrate=FASTEST_HZ, refresh_hz=PEER_HZ
    )


def scan_in_software(board):
    # The emulator's cores share a clock, so the other's tick stretches a pulse in some refreshes.
    yield from _scan(board, "64 x 32 at 6 bits", ESP32, 115, 35, refreshes=3, bits=6)
    yield _python_meanwhile(board, _program(board, ESP32, bits=6), 40_000, 40)


def show(board):
    """The scan is slowed, which show() does not feel and the emulator does."""
    native = board.emulated.firmware == "micropython"
    plain, other = (2.9, 5) if native else (None, None)
    for what, wiring, options, then, at_most in (
        ("show(), 64 x 32", INTERSTATE, {}, "", plain),
        ("the same with a map, on Waveshare's pins", WAVESHARE, {"mapping": "z-stripe"}, "", other),
        ("the same after load()", INTERSTATE, {}, "panel.load(bytes(range(256)) * 24)", None),
        ("the same with a current limit", INTERSTATE, {}, "panel.limit_current(900)", None),
    ):
        board.restart()
        program = _program(board, wiring, refresh_hz=200, **options) + NOISE + then
        allocated, time = board.call("show_panel", program, 4)
        yield Figure(what, time / 1000, "ms", at_most=at_most)
        if native:
            yield Figure("what that allocates", allocated, "bytes", at_most=0)
        elif not (options or then):
            yield ratio("that, over rgbmatrix's refresh()", time, _rgbmatrix_refresh(board), 3)


def ram(board):
    program = _program(board, INTERSTATE, refresh_hz=200) + "panel.text('Hi', 0, 0)\npanel.show()"
    size, _ = board.call("ram_taken", program)
    at_most = 72 if board.firmware == "micropython" else 89
    yield Figure("RAM: 64 x 32 Panel", size / 1024, "KB", f"{size} bytes", at_most=at_most)


def on_rgbmatrix(board):
    """A pin in use among the data pins keeps PIO from scanning."""
    taken = "import digitalio; taken = digitalio.DigitalInOut(gpio(6))\npanel = "
    program = _program(board, WAVESHARE).replace("panel = ", taken) + NOISE
    for what, first in ("", ""), (", with no ulab", "import sys; sys.modules['ulab'] = sys\n"):
        board.restart()
        _, time = board.call("show_panel", first + program, 2)
        yield Figure(f"show() of noise, 64 x 32 on rgbmatrix{what}", time / 1000, "ms")


def _rgbmatrix_refresh(board):
    board.restart()
    program = board_prelude(board.firmware) + RGBMATRIX
    return board.call("statements", program, ["matrix.refresh()"], 2)[0]


def rgbmatrix(board):
    """CircuitPython's own driver, at its greatest depth."""
    program = board_prelude(board.firmware) + RGBMATRIX
    board.need("rgbmatrix")
    board.emulated.start(program + "print('running')\nwhile True: pass")
    board.emulated.wait_for("running")
    period, light, _ = _watch(board, INTERSTATE, 32, (0, 0, "G"))
    yield Figure("rgbmatrix, 64 x 32 at 6 bits: refresh rate", 1 / period, "Hz")
    yield Figure("share of its row's time that white is lit", 1600 * light[1][0][1], "%")
    yield _python_meanwhile(board, program, 2000, None)
    yield Figure("its refresh(), which is Panel's show()", _rgbmatrix_refresh(board) / 1000, "ms")


PANEL_ON_PIO = {"panel": scan, "panel-show": show, "panel-ram": ram}
