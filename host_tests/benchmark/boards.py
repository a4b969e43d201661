"""Where on_board.py runs: an emulated board, or a real one through mpremote."""

import ast
import importlib.util
from pathlib import Path

from mpremote.transport import TransportExecError
from rigs import emulator
from rigs.emulator.firmware import prepared

from mbi_drivers._host import CommandError
from mbi_drivers._host.install.board import Board

PICO_PINS = (2, 3, 4, 5, 6)  # CLK, SDI, LE, /OE, and the first of four row address lines
PINS = {
    "pico": PICO_PINS,
    "pico2": PICO_PINS,
    "esp32": (18, 23, 21, 22, 12),
    "esp32c3": (6, 7, 10, 4, 0),
}
SCRIPT = ast.parse(Path(__file__).with_name("on_board.py").read_text())
PEERS = ("adafruit_tlc59711", "adafruit_74hc595")


class Skipped(Exception):
    """A row cannot run here; the message says why."""


class BenchmarkBoard:
    """`kind` picks its rows. `emulated` is the board of rigs.emulator, with its pins."""

    def restart(self):
        self._restart()
        self._sent = set()
        setup = (node for node in SCRIPT.body if isinstance(node, ast.Import | ast.Assign))
        self._run("\n".join(map(ast.unparse, setup)) + f"\nPINS = {self.pins}")

    def call(self, name, *arguments):
        """The result of a function of on_board.py."""
        self._send(name)
        return ast.literal_eval(self._run(f"print(repr({name}(*{arguments!r})))").strip())

    def need(self, module):
        """Skip the row unless the board has this module."""
        if not self._has(module):
            raise Skipped(self._how_to_get(module))

    def need_pio(self):
        if not any(map(self._has, ("rp2", "rp2pio"))):
            raise Skipped("needs PIO")

    def _how_to_get(self, module):
        return f"{module} is not on the board"

    def _has(self, module):
        return "yes" in self._run(f"try:\n import {module}\n print('yes')\nexcept ImportError: 0")

    def _send(self, name):
        functions = {node.name: node for node in SCRIPT.body if isinstance(node, ast.FunctionDef)}
        if name in functions and name not in self._sent:
            self._sent.add(name)
            self._run(ast.unparse(functions[name]))
            for node in ast.walk(functions[name]):
                if isinstance(node, ast.Name):
                    self._send(node.id)


class EmulatedBoard(BenchmarkBoard):
    def __init__(self, target, peers_folder):
        self._target = target
        self._peers_folder = peers_folder
        self._restart()
        self.kind, self.firmware = self.emulated.target.kind, self.emulated.firmware
        self.pins = PINS[self.emulated.target.board]
        version = self._run("import sys; print(sys.version.split('; ')[-1])").strip()
        self.description = f"{version}; emulated {self.emulated.description}"

    def need(self, module):
        if module in PEERS and (path := self._find_peer(module)):
            self.emulated.put(prepared(self.kind, {path.name: path.read_bytes()}))
        super().need(module)

    def _find_peer(self, module):
        if self._peers_folder:
            return min(self._peers_folder.rglob(f"{module}.py"), default=None)
        spec = importlib.util.find_spec(module)
        return spec and Path(spec.origin)

    def _how_to_get(self, module):
        if module not in PEERS:
            return super()._how_to_get(module)
        project = module.replace("_", "-circuitpython-")
        return f"needs {module}.py: give --peers FOLDER, or pip install {project}"

    def _restart(self):
        self.emulated = emulator.boot(self._target)

    def _run(self, code):
        return self.emulated.run(code, timeout=20)


class RealBoard(BenchmarkBoard):
    """Uses the package and the peers that are installed there, and writes no file."""

    def __init__(self, board: Board, pins):
        self._board = board
        self.firmware, self.description = board.firmware, board.description
        self.kind = self.firmware
        self.pins = pins or PICO_PINS
        if not board.has_module("mbi_drivers"):
            raise CommandError("the package is not on the board: run `mbi-drivers install` first")
        if not pins and not (board.has_module("rp2") or board.has_module("rp2pio")):
            raise CommandError("this is no Pico: name pins that are safe to drive with --pins")

    @property
    def emulated(self):
        raise Skipped("is read off the pins, so it needs the emulator")

    def _restart(self):
        self._board.restart()

    def _run(self, code):
        try:
            return self._board.run(code)
        except TransportExecError as error:
            raise emulator.BoardError(error.error_output, "")
