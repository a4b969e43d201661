"""Runs a board program in a Board, but on the test's own circuit."""

import re
from pathlib import Path

from mbi_drivers.testing import Board

BOARDS = Path(__file__).parents[2] / "boards"
EXAMPLES = BOARDS / "examples"
TARGETS = [
    (board, firmware)
    for board in ("pico", "pico2", "esp32", "esp32s3", "esp32c3")
    for firmware in ("micropython", "circuitpython")
] + [("raspberry_pi", "blinka")]

PANEL_TARGETS = [
    (board, firmware)
    for board, firmware in TARGETS
    if board.startswith("pico") or board in ("esp32", "esp32s3") and firmware == "micropython"
]


def documented_pins(board):
    """Signal: GPIO numbers, from the table on the board's page."""
    page = (BOARDS / board / "README.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| ([^|(]+?)(?: \(.*?\))? \| ([\d, ]+) \|", page, re.MULTILINE)
    return {signal: [int(gpio) for gpio in gpios.split(",")] for signal, gpios in rows}


class Rig:
    """A board, and the nets that its page tells the user to wire."""

    def __init__(self, board, firmware, seconds=60):
        self.folder = BOARDS / board
        self._tested = Board(board, firmware=firmware, lib=self.folder)
        self._tested._wiring.watch_drivers = lambda: None  # the test wires its own chips
        self._seconds = seconds
        self.board = self._tested._board
        self.bench = self.board.bench
        pins = documented_pins(board)
        self.address = pins["A0, A1, A2"]
        self.nets = {
            name.strip("/").lower(): pins[name][0] for name in ("CLK", "SDI", "LE", "/OE", "SDO")
        }
        self.strip_nets = {
            "clk": pins.get("A strip's CKI", pins["CLK"])[0],
            "sdi": pins.get("A strip's SDI", pins["SDI"])[0],
        }

    def sinks(self, chip, **changes):
        return self.bench.sinks(chip, **self.nets | changes)

    def strip(self, pixels):
        return self.bench.strip(pixels, **self.strip_nets)

    def panel_wiring(self):
        rgb, address, (clk, le, oe) = list(documented_pins(self.folder.name).values())[-3:]
        return {"rgb": rgb, "address": address, "clk": clk, "le": le, "oe": oe}

    def every(self, seconds, action):
        """The list that will hold what `action()` returns at each multiple of `seconds`."""
        return _Sampler(self.bench, seconds * 1e9, action).samples

    def run(self, script):
        """Until its last line, or until the rig's time is up."""

        def pause_at_the_end(path, main):
            self._tested._program.run(path, main)
            self.board._pause_ns = 0
            self.board.sleep(0)

        self._tested._run_script = pause_at_the_end
        with self._tested as board:
            board.run(script, max(0, self._seconds - board.now))


class _Sampler:
    def __init__(self, bench, period_ns, action):
        self.samples = []
        self._bench, self._period_ns, self._action = bench, period_ns, action
        bench._set_alarm(self, period_ns)

    def _ring(self):
        self.samples.append(self._action())
        self._bench._set_alarm(self, self._bench.now_ns + self._period_ns)


def edited(example, folder, **settings):
    """A copy of an example with the settings at its top changed, as a user would."""
    source = (EXAMPLES / example).read_text(encoding="utf-8")
    for name, value in settings.items():
        source, found = re.subn(rf"(?m)^{name} = .*", f"{name} = {value!r}", source)
        assert found == 1
    path = folder / example
    path.write_text(source, encoding="utf-8")
    return path
