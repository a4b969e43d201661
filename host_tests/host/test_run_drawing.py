"""Every drawing call is taken or refused under `run` as it is on a board, and draws the same."""

import subprocess
from pathlib import Path

import pytest
from rigs.emulator import CIRCUITPYTHON, MICROPYTHON
from rigs.emulator.firmware import unix_micropython
from rigs.emulator.fixtures import boot_or_skip, on

from mbi_drivers.testing import Board

ROOT = Path(__file__).parents[2]
CALLS = Path(__file__).with_name("drawing_calls.py").read_text()
ENDINGS = {
    "micropython": "report_framebuf()\nreport_displays(int)\n",
    "circuitpython": "import board\nreport_displays(lambda at: getattr(board, 'GP%d' % at))\n",
}


def outcomes(output):
    return [line.strip() for line in output.splitlines() if line.startswith("=> ")]


def differences(theirs, firmware, folder, capsys, calls=CALLS):
    (folder / "main.py").write_text(calls + ENDINGS[firmware])
    with Board(firmware=firmware) as board:
        board.run(folder / "main.py", seconds=60)
    ours, theirs = outcomes(capsys.readouterr().out), outcomes(theirs)
    assert len(ours) == len(theirs) > 200
    return [f"{a}, not {b.partition(' gives ')[2] or b}" for a, b in zip(ours, theirs) if a != b]


@pytest.mark.skipif(not unix_micropython(), reason="needs the micropython command")
def test_as_on_micropythons_unix_port(tmp_path, capsys):
    ending = "from mbi_drivers.sim import Bench\nreport_framebuf()\nreport_displays(Bench().pin)"
    (tmp_path / "unix.py").write_text(
        f"import sys; sys.path.append({str(ROOT)!r})\n{CALLS}{ending}"
    )
    theirs = subprocess.check_output([unix_micropython(), tmp_path / "unix.py"], text=True)
    assert "\n".join(differences(theirs, "micropython", tmp_path, capsys)) == ""


@on(MICROPYTHON, CIRCUITPYTHON)
def test_as_on_an_emulated_pico(target, tmp_path, capsys):
    board = boot_or_skip(target)
    calls = CALLS + "ODD = []\n"  # the emulator is slow, and the unix port tries the odd values
    board.run(calls)
    theirs = board.run(ENDINGS[board.firmware], timeout=120)
    assert "\n".join(differences(theirs, board.firmware, tmp_path, capsys, calls)) == ""
