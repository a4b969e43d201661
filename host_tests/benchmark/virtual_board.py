"""The row for `mbi-drivers run` and `testing.Board`. It runs on this computer."""

import io
import os
import re
import tempfile
import time
from contextlib import redirect_stdout
from pathlib import Path
from statistics import median
from unittest.mock import patch

from mbi_drivers._host.cli import main
from mbi_drivers.testing import Board

from .figures import Figure

NAME = "virtual"
TURNS = 5
_PRELUDE = "import time\nfrom mbi_drivers import *\nframe = 0\n"
_SIGN = """
panel = Panel(64, 32, {pins}, bits={bits})
while True:
    panel.fill(0)
    panel.text("Hello, world", 32 - frame, 12, panel.rgb(255, 80, 0))
    panel.rect(0, 0, 64, 32, panel.rgb(0, 0, 255))
    panel.show()
    frame += 1
    time.sleep(0.04)
"""
_PICO = "rgb=range(6), address=range(6, 10), clk=11, le=12, oe=13"
_ESP32 = "rgb=(25, 26, 27, 14, 12, 13), address=(23, 19, 5, 17), clk=16, le=4, oe=15"
SIGNS = {
    "Pico, 8 bits": ("pico", _SIGN.format(pins=_PICO, bits=8)),
    "ESP32's I2S, 4 bits": ("esp32", _SIGN.format(pins=_ESP32 + ", bus=I2SBus", bits=4)),
    "ESP32's CPU, 4 bits": ("esp32", _SIGN.format(pins=_ESP32 + ", bus=BitBang", bits=4)),
}
_EACH_FRAME = "leds = {}\nwhile True:\n    {}\n    frame += 1\n    time.sleep(0.02)\n"
_CHASE = "leds.value = 1 << frame % 32"
_FADE = "leds[:] = [(frame + 16 * at) % 256 for at in range(16)]"
_RAINBOW = "leds[:] = [(frame + at, 255 - at, at) for at in range(60)]"
TESTS = {
    "32 sinks on BitBang": _EACH_FRAME.format("MBI5025(BitBang(2, 3), 4, 5, chips=2)", _CHASE),
    "a Dimmer on PIOBus": _EACH_FRAME.format("Dimmer(MBI5025(PIOBus(2, 3), 4, 5))", _FADE),
    "a Dimmer on BitBang": _EACH_FRAME.format("Dimmer(MBI5025(BitBang(2, 3), 4, 5))", _FADE),
    "60 pixels on PIOBus": _EACH_FRAME.format("MBI6020(PIOBus(2, 3), 60)", _RAINBOW),
    "60 pixels on BitBang": _EACH_FRAME.format("MBI6020(BitBang(2, 3), 60)", _RAINBOW),
}


class _Terminal(io.StringIO):
    encoding = "utf-8"

    def isatty(self):
        return True


def _watch(script, model, seconds):
    """The live view in full colour, with no waiting for real time."""
    terminal = {"TERM": "xterm", "COLORTERM": "truecolor", "NO_COLOR": "", "LINES": "50"}
    with redirect_stdout(_Terminal()) as screen, patch.dict(os.environ, terminal):
        with patch("time.sleep"):
            status = main(["run", str(script), "--board", model, "--seconds", str(seconds)])
    if status or not re.search(r";2;0;0;[1-9]", screen.getvalue()):
        raise RuntimeError("the sign's blue frame was not shown")


def _test(script, seconds):
    with Board() as board:
        board.run(script, seconds)
        if board.violations or not board.running or not board.chips:
            raise RuntimeError("the program did not run")


def _cpu_seconds(turns, job, *arguments):
    costs = []
    for _ in range(turns):
        start = time.process_time()
        job(*arguments)
        costs.append(time.process_time() - start)
    return median(costs)


def figures(seconds=1, turns=TURNS):
    """Each includes starting and ending the board."""
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder) / "main.py"
        for what, (model, source) in SIGNS.items():
            script.write_text(_PRELUDE + source)
            cost = _cpu_seconds(turns, _watch, script, model, 2 * seconds) / (2 * seconds)
            yield Figure(f"CPU a second: live 64 x 32 sign, {what}", cost, "s", at_most=1)
        for what, source in TESTS.items():
            script.write_text(_PRELUDE + source)
            cost = _cpu_seconds(turns, _test, script, seconds) / seconds
            yield Figure(f"CPU to test a second: {what}, 50 frames", cost, "s", at_most=0.2)


def report():
    """Print the row; returns whether it ran."""
    print("\nThis computer")
    for figure in figures():
        print(f"{NAME:12}{figure}".rstrip(), flush=True)
    return True
