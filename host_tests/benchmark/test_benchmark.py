"""The benchmark's machinery. Its figures are not judged here."""

import subprocess
import sys
from pathlib import Path

import pytest
from rigs.emulator import CIRCUITPYTHON, MICROPYTHON
from rigs.emulator.firmware import KINDS
from rigs.emulator.fixtures import boot_or_skip
from rigs.emulator.serial_port import serve
from rigs.unix_board import run_on, unix_board

from benchmark import calls, cli
from benchmark.boards import EmulatedBoard
from benchmark.figures import Figure, speed_up
from benchmark.pins import Watch
from mbi_drivers import Matrix
from mbi_drivers.sim import Bench


def test_a_figure_is_held_to_its_target():
    assert speed_up("", 10, 300, 30).verdict == "met"
    assert speed_up("", 10, 299, 30).verdict == "MISSED"
    assert Figure("", 0, "", at_most=0).verdict == "met"
    assert Figure("", 0.36, "", at_most=0.35).verdict == "MISSED"
    assert Figure("", 1, "").verdict == ""


def test_the_watch_reads_a_known_waveform():
    bench = Bench()
    chain = bench.sinks("MBI5025", clk=2, sdi=3, le=4, oe=5, power_up=0b11)

    class Blinker:
        now_ns = property(lambda self: bench.now_ns)

        def sleep(self, _):
            for level, seconds in ((0, 30e-6), (1, 70e-6)):
                bench.drive(5, level)
                bench.sleep(seconds)

    assert Watch(Blinker(), bench, chain, marker=0).refresh() == (100_000, {0: 30_000, 1: 30_000})


def test_without_firmware_it_says_what_to_set(monkeypatch, capsys):
    for _, variable, _, _ in KINDS.values():
        monkeypatch.delenv(variable, raising=False)
    assert cli.main([]) == 1
    assert "MBI_MICROPYTHON_UF2 is not set" in capsys.readouterr().err


def test_every_public_call_has_a_line_or_a_reason(monkeypatch, capsys):
    assert calls.uncovered() == []
    monkeypatch.setattr(Matrix, "sparkle", lambda self: None, raising=False)
    assert cli.main([]) == 1
    assert "Matrix.sparkle" in capsys.readouterr().err


def test_an_unknown_row_is_refused(capsys):
    with pytest.raises(SystemExit):
        cli.main(["fil"])
    assert "no row is called fil; choose from load" in capsys.readouterr().err


def test_a_real_board_needs_the_package_and_safe_pins(capsys):
    with unix_board() as port:
        assert cli.main(["--port", port]) == 1
        assert "run `mbi-drivers install` first" in capsys.readouterr().err
        run_on(port, "open('/mbi_drivers.py', 'w').close()")
        assert cli.main(["--port", port]) == 1
        assert "--pins" in capsys.readouterr().err
        assert cli.main(["--port", port, "--pins", *"12345", "frames", "fill", "dimmer"]) == 0
    output = capsys.readouterr().out
    for reason in ("needs PIO", "neopixel is not on the board", "needs the emulator"):
        assert reason in output


def test_a_missing_peer_skips_its_row(tmp_path):
    boot_or_skip(CIRCUITPYTHON)
    (line,), ran = cli.measure(EmulatedBoard(CIRCUITPYTHON, tmp_path), "bitbang")
    assert ran and line.startswith("skipped: needs adafruit_74hc595.py")


def test_mpremote_gives_the_figure_that_the_emulator_does(monkeypatch):
    pico = boot_or_skip(MICROPYTHON)
    monkeypatch.setenv("MBI_MICROPYTHON_UF2", str(pico.target.path))  # it may name several
    command = [sys.executable, Path(cli.__file__).parent, "ram"]

    def kilobytes(*options):
        output = subprocess.run([*command, *options], capture_output=True, text=True, check=True)
        return [float(line.split(" KB")[0].split()[-1]) for line in output.stdout.splitlines()[3:]]

    with serve(pico) as port:
        through_mpremote = kilobytes("--port", port)
    assert len(through_mpremote) == 3
    assert through_mpremote == pytest.approx(kilobytes("--firmware", MICROPYTHON), rel=0.1)
