"""The rows that are read off the emulated Pico's pins, through the virtual chips."""

from collections import Counter

from mbi_drivers.sim import Bench

from .boards import PICO_PINS
from .figures import Figure, rounded

CLK, SDI, LE, OE, FIRST_ROW = PICO_PINS
ADDRESS = list(range(FIRST_ROW, FIRST_ROW + 4))
CYCLE_NS = 8
REFRESHES = 2
SLOWEST_REFRESH_SECONDS = 0.02


class Watch:
    """What is lit, over whole refreshes. The `marker` LED is at level 1: lit once in each."""

    def __init__(self, pico, bench, leds, marker):
        self._pico, self._bench, self._leds, self._marker = pico, bench, leds, marker
        self._changes, self._starts = [], []
        bench.watch(self._on_change)

    def _on_change(self, net, _level, at_ns):
        if net not in (CLK, SDI):
            lit = self._leds.lit
            was_lit = not self._changes or self._marker in self._changes[-1][1]
            if self._marker in lit and not was_lit:
                self._starts.append(len(self._changes))
            self._changes.append((at_ns, lit))

    def refresh(self):
        """The time of one refresh, and how long each LED is lit in it, in ns."""
        self._changes, self._starts = [], []
        deadline = self._pico.now_ns + 1e9 * SLOWEST_REFRESH_SECONDS * (REFRESHES + 2)
        # The first may still belong to the frame before.
        while len(self._starts) < REFRESHES + 2:
            if self._pico.now_ns > deadline:
                raise TimeoutError("nothing refreshes the LEDs")
            self._pico.sleep(0.0002)
        changes = self._changes[self._starts[1] : self._starts[REFRESHES + 1] + 1]
        lit_ns = Counter()
        for (start, lit), (end, _) in zip(changes, changes[1:]):
            for led in lit:
                lit_ns[led] += (end - start) / REFRESHES
        return (changes[-1][0] - changes[0][0]) / REFRESHES, lit_ns


def _wire(board, chips):
    bench = Bench()
    chain = bench.sinks("MBI5025", clk=CLK, sdi=SDI, le=LE, oe=OE, chips=chips)
    board.emulated.wire(bench, [CLK, SDI, LE, OE, *ADDRESS])
    return bench, chain


def _violations(bench):
    names = ", ".join(sorted({violation.name for violation in bench.violations}))
    return Figure("protocol violations meanwhile", len(bench.violations), "", names, at_most=0)


def dimmer(board):
    bench, chain = _wire(board, 4)
    board.call("show_levels", [1, 255] + [0, 170] * 31)
    period, lit_ns = Watch(board.emulated, bench, chain, marker=0).refresh()
    yield Figure("Dimmer, 64 channels at 8 bits: refresh rate", 1e6 / period, "kHz", at_least=4)
    yield Figure(
        "share of the time that level 255 is lit", 100 * lit_ns[1] / period, "%", at_least=85
    )
    yield _violations(bench)


def levels(board):
    bench, chain = _wire(board, 4)
    watch = Watch(board.emulated, bench, chain, marker=63)
    cycles = []
    for first in range(0, 256, 63):
        shown = list(range(first, min(first + 63, 256)))
        board.call("show_levels", shown + [0] * (63 - len(shown)) + [1])
        _, lit_ns = watch.refresh()
        cycles += [lit_ns[channel] / CYCLE_NS for channel in range(len(shown))]
    step = cycles[255] / 255
    error = max(abs(lit / step - level) for level, lit in enumerate(cycles))
    detail = f"a step is {rounded(step)} system clock cycles"
    yield Figure("Dimmer: worst error in a level's on-time", error, "steps", detail, at_most=1)
    flat = sum(higher <= lower for lower, higher in zip(cycles, cycles[1:]))
    yield Figure("levels lit no longer than the one below", flat, "", at_most=0)


def matrix(board):
    bench, chain = _wire(board, 2)
    panel = bench.matrix(chain, address=ADDRESS)
    # Each column is lit in one row only, so light in any other row is a ghost.
    picture = {(x, x // 2): 255 if x else 1 for x in range(32)}
    board.call("show_pixels", [(x, y, level) for (x, y), level in picture.items()])
    period, lit_ns = Watch(board.emulated, bench, panel, marker=(0, 0)).refresh()
    yield Figure("Matrix, 32 x 16 at 8 bits: refresh rate", 1e9 / period, "Hz", at_least=400)
    ever_lit = {(x, y) for y, row in enumerate(panel.exposure) for x, lit in enumerate(row) if lit}
    wrong = (ever_lit - set(picture)) | (set(picture) - set(lit_ns))
    yield Figure("pixels ever lit in another row, or left dark", len(wrong), "", at_most=0)
    yield _violations(bench)
