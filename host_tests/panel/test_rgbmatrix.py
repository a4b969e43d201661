"""Panel on CircuitPython's rgbmatrix: on a model of it, and on the emulated Pico."""

import random
import re
import sys
from pathlib import Path

import pytest
from panel.test_firmware_panel import Wall
from rigs.emulator import CIRCUITPYTHON
from rigs.emulator.fixtures import on
from rigs.fake_ulab import MODULES
from rigs.panels import INTERSTATE, WAVESHARE, as_pins, in_levels, virtual_panel
from rigs.pio_model.board import Board, _unload_package


@pytest.fixture(params=["loops", "ulab"])
def board(request, monkeypatch):
    loaded = _unload_package()
    board = Board("circuitpython", monkeypatch)
    board.add_rgbmatrix(monkeypatch)
    if request.param == "ulab":
        sys.modules["displayio"].Bitmap = MODULES["displayio"].Bitmap
        for name in "ulab", "bitmapfilter":
            monkeypatch.setitem(sys.modules, name, MODULES[name])
    yield board
    _unload_package()
    sys.modules.update(loaded)


def build(board, size=(16, 4), wiring=INTERSTATE, **options):
    leds = virtual_panel(board.bench, *size, wiring, options)
    return board.mbi.Panel(*size, **as_pins(wiring, board.pin), **options), leds


def light(board, panel, leds):
    """Over exactly one refresh."""
    period = 1 / panel.refresh_rate
    leds.reset_exposure()
    board.sleep(period)
    return leds.exposure


def paint(panel, top):
    """Random levels at gamma 1, with white at the top left. Returns them as [y][x]."""
    rng, parts = random.Random(1), [round(255 * level / top) for level in range(top + 1)]
    picture = [
        [tuple(rng.randint(0, top) for _ in "rgb") for _ in range(panel.width)]
        for _ in range(panel.height)
    ]
    picture[0][0] = top, top, top
    panel.load(bytes(parts[level] for row in picture for led in row for level in led))
    panel.show()
    return picture


@pytest.mark.parametrize(
    "options",
    [
        {"bits": 1},
        {"bits": 2, "order": "BRG"},
        {"bits": 3, "mapping": "z-stripe"},
        {"bits": 4, "tiles": (1, 2), "serpentine": "right"},
    ],
    ids=str,
)
def test_it_shows_any_picture(board, options):
    panel, leds = build(board, (16, 8), gamma=1, **options)
    top = (1 << options["bits"]) - 1
    picture = paint(panel, top)
    assert in_levels(light(board, panel, leds), top) == picture


def test_a_turned_picture(board):
    panel, leds = build(board, rotation=90, bits=3, gamma=1)
    picture = paint(panel, 7)
    assert in_levels(light(board, panel, leds), 7) == [list(row) for row in zip(*picture[::-1])]


def test_it_has_six_bits_unless_told_and_applies_gamma(board):
    panel, leds = build(board)
    for x in range(16):
        panel.pixel(x, 0, panel.rgb(0, 17 * x, 0))
    panel.show()
    greens = [led[1] for led in in_levels(light(board, panel, leds), 63)[0]]
    assert panel.bits == 6
    assert greens == pytest.approx([63 * (x / 15) ** 2.2 for x in range(16)], abs=1.5)


@pytest.mark.parametrize("bits", [1, 6])
def test_brightness_acts_at_once_on_the_frame_that_shows(board, bits):
    panel, leds = build(board, bits=bits)
    panel.fill(0xFFFF)
    panel.show()
    full = light(board, panel, leds)[1][1]
    panel.fill(0)
    panel.brightness = 0.4
    for dimmed, before in zip(light(board, panel, leds)[1][1], full):
        assert 0.36 < dimmed / before < 0.405


def test_a_current_limit_is_kept(board):
    panel, leds = build(board, gamma=1)
    panel.hline(0, 0, 16, 0xFFFF)
    panel.show()
    full = sum(light(board, panel, leds)[0][0])
    assert panel.estimate_current() == 16 * 3 * 20 / 2
    panel.limit_current(120)
    panel.show()
    assert 0.2 < sum(light(board, panel, leds)[0][0]) / full <= 0.25


def test_precharge_comes_first_and_it_ends_dark_with_every_pin_free(board):
    panel, leds = build(board, precharge=True)
    assert leds.config["R"] == [0x7D6B] * 2
    assert not any(map(any, light(board, panel, leds)[0]))
    panel.fill(0xFFFF)
    panel.show()
    panel.deinit()
    leds.reset_exposure()
    board.sleep(0.002)
    assert not any(any(led) for row in leds.exposure for led in row)
    assert not any(board.pin(gpio).users for gpio in range(30))


@pytest.mark.parametrize(
    "options",
    [{"bits": 7}, {"rows": "SM5368"}, {"oe_active_high": True}, {"data_active_high": False}],
    ids=str,
)
def test_what_it_cannot_do_is_left_to_the_programs_own_refreshes(board, monkeypatch, options):
    monkeypatch.setattr("time.sleep", board.sleep)
    panel, leds = build(board, (8, 4), **{"bits": 1} | options)
    panel.pixel(1, 0, 0xF800)
    panel.show()
    assert not any(map(any, light(board, panel, leds)[0]))
    panel.refresh()
    assert [any(led) for led in leds.exposure[0]] == [x == 1 for x in range(8)]


@on(CIRCUITPYTHON)
def test_the_firmwares_own_scans_beside_pins_that_are_in_use(target):
    """Waveshare's board has a clock chip and keys among the panel's pins."""
    wall = Wall(target, WAVESHARE, (16, 8), bits=3, gamma=1, order="RBG", precharge=True)
    prelude, line = wall.program.splitlines()
    taken = "import digitalio; taken = [digitalio.DigitalInOut(gpio(n)) for n in (6, 7, 19, 21)]"
    wall.board.run(f"{prelude}\n{taken}\n{line}")
    assert wall.leds.config["B"] == [0xED6B] * 2
    # The firmware sends the FM6126A's two commands to every panel.
    assert [each.name for each in wall.bench.violations] == ["bad-command"] * 2
    wall.bench.violations.clear()
    wall.program = ""
    wall.assert_shows_any_picture()
    wall.board.run("panel.deinit()")
    assert wall.brightest() == 0
    wall.board.run(f"{line}\npanel.fill(0xFFFF); panel.show()")
    assert wall.brightest() > 0.1
    wall.board.soft_reset()
    assert wall.brightest() == 0


@on(CIRCUITPYTHON)
def test_the_manuals_lines_show_its_bitmaps(target):
    page = (Path(__file__).parents[2] / "docs" / "panels.md").read_text(encoding="utf-8")
    wall = Wall(target, size=(16, 8), bits=1)
    wall.board.run(wall.program + re.search(r"```circuitpython\n(.*?)```", page, re.DOTALL)[1])
    wall.brightest(0.004)
    blue = {(x, y, "B") for x in range(2) for y in range(2)}
    assert blue | {(5, 3, "R")} == {
        (x, y, color)
        for y, row in enumerate(wall.leds.exposure)
        for x, led in enumerate(row)
        for color, part in zip("RGB", led)
        if part
    }
