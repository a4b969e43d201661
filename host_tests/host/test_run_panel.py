"""`mbi-drivers run` on programs with a Panel."""

import re
import sys

import numpy
import pytest
from rigs.decoding import decode
from rigs.run_command import last_picture, run_fixture  # noqa: F401

from mbi_drivers._host.view.picture import Picture
from mbi_drivers._host.view.terminal import LiveView
from mbi_drivers.testing import Board

PINS = "rgb=(25, 26, 27, 14, 12, 13), address=(21, 19, 5, 17), clk=16, le=4, oe=22"
PICO_PINS = "rgb=range(6), address=range(6, 10), clk=11, le=12, oe=13"
FLAG = """
panel.hline(0, 0, 3, 0xF800)
panel.pixel(0, 1, panel.rgb(0, 255, 255))
panel.pixel(1, 2, panel.rgb(0, 0, 90))
panel.show()
time.sleep(0.1)
"""


@pytest.mark.parametrize(
    ("board", "options"),
    [
        ("pico", "bus=BitBang, bits=5"),
        ("esp32", "bits=6, order='BGR', chip='FM6126A'"),
        ("pico2", "rotation=90, tiles=(1, 2), serpentine='right'"),
        ("pico", "rotation=270, mapping=[2, 1, True], rows='SM5368', precharge=True"),
    ],
)
def test_the_picture_is_upright_and_in_its_colours(run, board, options):
    pins = PINS if board == "esp32" else PICO_PINS
    output = run(f"panel = Panel(8, 8, {pins}, {options})" + FLAG, "--board", board)
    assert "8 x 8 panel, 1/" in output
    assert last_picture(output.replace("r", "R").replace("c", "C")) == [
        *("RRR.....", "C.......", ".b......"),
        *["........"] * 5,
    ]


def test_a_second_panel_takes_the_place_of_the_first(run, tmp_path):
    first = f"Panel(16, 8, {PINS}, bits=1, rows='shift-AB').deinit()\n"
    vcd = tmp_path / "pins.vcd"
    output = run(
        f"{first}panel = Panel(4, 4, {PINS}, bits=2, gamma=1){FLAG}",
        "--board",
        "esp32",
        "--vcd",
        vcd,
    )
    assert [row.upper() for row in last_picture(output)] == ["RRR.", "C...", ".B..", "...."]
    assert {"R1", "B2", "A", "CLK", "OE"} <= set(re.findall(r"(\w+) \$end", vcd.read_text()))


def test_decode_finds_the_picture_in_the_pins_of_a_run(run, tmp_path):
    vcd = tmp_path / "pins.vcd"
    run(
        f"panel = Panel(16, 8, {PICO_PINS}, bits=2, gamma=1){FLAG}", "--seconds", 0.17, "--vcd", vcd
    )
    lines = decode(vcd.read_text(), None).out.upper().splitlines()
    assert [line[:4] for line in lines[1:5]] == ["RRR.", "C...", ".B..", "...."]


def test_bad_arguments_are_refused_in_the_drivers_words(run):
    for arguments, saying in ("4000, 4000", "at most 65535"), ("8, 8, rows='x'", "must be one of"):
        assert saying in run(f"Panel({arguments}, {PINS})", "--board", "esp32", status=1)


def test_a_terminal_gets_two_rows_to_a_line(monkeypatch, capsys):
    monkeypatch.setenv("COLORTERM", "truecolor")
    rows = (((255, 0, 0),), ((0, 9, 0),), ((0, 0, 255),))
    LiveView(sys.stdout).show((Picture("wall", rows, True),), 0)
    cells = re.findall(r"38;2;([\d;]+);48;2;([\d;]+)m▀", capsys.readouterr().out)
    assert cells == [("255;0;0", "0;9;0"), ("0;0;255", "0;0;0")]


def light_and_picture(folder, model, source, every_edge):
    (folder / "main.py").write_text("import random\nfrom mbi_drivers import *\n" + source)
    with Board(model) as board:
        if every_edge:
            board._board.bench.watch(lambda *_: None)
        board.run(folder / "main.py", seconds=0.13)
        assert not board.violations
        chips = board.chips[-1]
        return getattr(chips, "levels", None) or chips.exposure, board.picture()


NOISE = """
for at in range(sign.width * sign.height):
    sign.pixel(at % sign.width, at // sign.width, random.getrandbits({bits}))
sign.show()
"""
MATRIX = "sign = Matrix(MBI5167({}(18, 19), 21, 22, chips=5), address=[4, 5], bits=4)"


@pytest.mark.parametrize(
    "model, source",
    [
        ("pico", f"sign = Panel(32, 8, {PICO_PINS}, bits=5, rotation=90)" + NOISE.format(bits=16)),
        ("esp32", f"sign = Panel(32, 8, {PINS}, bits=4, bus=I2SBus)" + NOISE.format(bits=16)),
        ("esp32", f"sign = Panel(16, 4, {PINS}, bits=3, bus=BitBang)" + NOISE.format(bits=16)),
        ("pico", MATRIX.format("PIOBus") + NOISE.format(bits=4)),
        ("esp32", MATRIX.format("I2SBus") + NOISE.format(bits=4)),
        ("esp32", MATRIX.format("BitBang") + NOISE.format(bits=4)),
        ("pico", "MBI6020(BitBang(2, 3), 7).load([random.getrandbits(8) for _ in range(21)])"),
        ("pico", "MBI6020(BitBang(2, 3), 6, pwm_bits=10).fill(0x123456)"),
    ],
    ids=range(8),
)
def test_the_quick_way_gives_the_light_that_every_edge_does(tmp_path, model, source):
    quick, slow = (light_and_picture(tmp_path, model, source, each) for each in (False, True))
    assert numpy.allclose(quick[0], slow[0], atol=1e-7) and numpy.any(quick[0])
    assert quick[1] == slow[1]
