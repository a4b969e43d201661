"""The rows for a Matrix on BitBang with its default arguments, read off an emulator's pins."""

from functools import partial
from itertools import pairwise

from rigs.refreshes import whole_refreshes

from mbi_drivers.sim import Bench

from .figures import Figure, duration

WIDTH = 32
REFRESHES = 4
SETTLE_SECONDS = 0.01  # until a new frame is the one that shows


class Screen:
    """A matrix on the board, and the virtual one that it lights."""

    def __init__(self, board, height, bits):
        self._board, self._height, self._bits = board, height, bits
        clk, sdi, le, self._oe, first_row = board.pins
        address = [first_row + line for line in range(height.bit_length() - 1)]
        self.bench = Bench()
        chain = self.bench.sinks("MBI5025", clk=clk, sdi=sdi, le=le, oe=self._oe, chips=WIDTH // 16)
        self._leds = self.bench.matrix(chain, address=address)
        board.emulated.wire(self.bench, [clk, sdi, le, self._oe, *address])

    def show(self, level_at):
        """(seconds a refresh, exposure) of a picture, whose pixel (0, 0) is set to level 1."""
        levels = bytearray(level_at(x, y) for y in range(self._height) for x in range(WIDTH))
        levels[0] = 1
        emulated = self._board.emulated
        self._board.call("show_on_bitbang", self._height, self._bits, levels.hex())
        emulated.sleep(SETTLE_SECONDS)
        return whole_refreshes(emulated, self.bench, self._leds, self._oe, (0, 0), REFRESHES)


def scan(board, height, bits, lit_at_least):
    screen, top = Screen(board, height, bits), (1 << bits) - 1

    # Each column is lit in one row only, so light in any other row is a ghost.
    period, light = screen.show(lambda x, y: top * (x % height == y))
    what = f"Matrix on BitBang, {WIDTH} x {height} at {bits} bit{'s' * (bits > 1)}: refresh rate"
    yield Figure(what, 1 / period, "Hz", at_least=115)
    lit = sum(map(max, light))
    yield Figure("share of the time that a row is lit", 100 * lit, "%", at_least=lit_at_least)
    wrong = sum(
        bool(share) != (x % height == y)
        for y, row in enumerate(light)
        for x, share in enumerate(row)
    )
    yield Figure("pixels lit in another row, or left dark", wrong, "", at_most=0)

    if bits > 1:
        flat = _flat_levels(screen, height, top)
        which = ", ".join(map(str, sorted(flat)[:8]))
        yield Figure("levels lit no longer than the one below", len(flat), "", which, at_most=0)
    names = ", ".join(sorted({violation.name for violation in screen.bench.violations}))
    violations = len(screen.bench.violations)
    yield Figure("protocol violations meanwhile", violations, "", names, at_most=0)

    board.restart()
    idle, busy = board.call("loop_idle_and_scanning", height, bits)
    detail = f"{duration(busy)}, {duration(idle)}"
    yield Figure("a Python loop's speed meanwhile", 100 * idle / busy, "%", detail, at_least=40)


def _flat_levels(screen, height, top):
    """Each row shows a run of levels, beside the marker's column, and is compared with itself."""
    steps, flat = WIDTH - 2, set()
    for first in range(0, top, steps * height):

        def level_at(x, y, first=first):
            return min(first + steps * y + x - 1, top) if x else 0

        _, light = screen.show(level_at)
        for y, row in enumerate(light):
            shown = {level_at(x, y): row[x] for x in range(1, WIDTH)}
            flat |= {high for low, high in pairwise(shown) if shown[high] <= shown[low]}
    return flat


SOFTWARE_SCANS = {
    "scan-32x8": partial(scan, height=8, bits=8, lit_at_least=45),
    "scan-1-bit": partial(scan, height=16, bits=1, lit_at_least=50),
    "scan-32x16": partial(scan, height=16, bits=8, lit_at_least=40),
}
