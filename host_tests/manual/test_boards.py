"""Every example on every board and firmware, wired as the board's page says."""

import re
import shutil
from itertools import groupby

import pytest
from rigs.board_programs import (
    BOARDS,
    EXAMPLES,
    PANEL_TARGETS,
    TARGETS,
    Rig,
    documented_pins,
    edited,
)
from rigs.onlooker import bring_up

from mbi_drivers._host.run.board import net_of
from mbi_drivers._host.view.camera import FRAME_MS

everywhere = pytest.mark.parametrize(("board", "firmware"), TARGETS)
with_a_panel = pytest.mark.parametrize(("board", "firmware"), PANEL_TARGETS)

# Strapping, flash, PSRAM, USB and console pins, and those that the board itself uses.
UNSAFE = {
    "pico": {23, 24, 25, 29},
    "pico2": {23, 24, 25, 29},
    "esp32": {0, 2, 5, 12, 15, *range(6, 12), 16, 17, 1, 3, *range(34, 40)},
    "esp32s3": {0, 3, 45, 46, *range(26, 38), 19, 20, 43, 44},
    "esp32c3": {2, 8, 9, *range(11, 18), 18, 19, 20, 21},
    "raspberry_pi": {0, 1, 14, 15},
}


def changes(samples):
    return [sample for sample, _ in groupby(samples)]


def exposures(rig, part, seconds):
    def take():
        exposure = part.exposure
        part.reset_exposure()
        return exposure

    return rig.every(seconds, take)


def test_no_board_or_example_is_left_out():
    assert {path.parent.name for path in BOARDS.glob("*/pins.py")} == set(dict(TARGETS))
    for example in EXAMPLES.glob("*.py"):
        assert f"test_{example.stem}" in globals()
        assert f"(examples/{example.name})" in (BOARDS / "README.md").read_text(encoding="utf-8")


@everywhere
def test_the_pin_module_names_the_pages_pins_and_no_unsafe_one(board, firmware, tmp_path):
    script = tmp_path / "main.py"
    script.write_text(
        "import pins\n"
        "from mbi_drivers._host.run.board import running_board\n"
        "running_board().pins = pins\n"
        "pins.strip_bus()\n"
    )
    rig = Rig(board, firmware)
    rig.run(script)
    pins = rig.board.pins
    named = [net_of(pin) for pin in (pins.CLK, pins.SDI, pins.LE, pins.OE, pins.SDO, *pins.ADDRESS)]
    assert named == [*rig.nets.values(), *rig.address] and len(set(named)) == 8
    documented = {gpio for gpios in documented_pins(board).values() for gpio in gpios}
    # A bus that claims a default pin of its own shows among the bench's nets.
    assert not (documented | set(rig.bench._nets)) & UNSAFE[board]


@everywhere
def test_first_sinks(board, firmware):
    rig = Rig(board, firmware, 1.75)
    chain = rig.sinks("MBI5025", power_up=-1)
    seen = rig.every(0.03, lambda: chain.lit)
    rig.run(EXAMPLES / "first_sinks.py")
    assert changes(seen)[:18] == [[channel % 16] for channel in range(18)]
    assert (chain.lit, rig.bench.violations) == ([], [])


@everywhere
def test_first_strip(board, firmware):
    rig = Rig(board, firmware, 1.7)
    strip = rig.strip(8)
    seen = rig.every(0.04, lambda: strip.levels)
    rig.run(EXAMPLES / "first_strip.py")
    red, green, blue, rainbow, later, *_ = changes(seen)
    full = 0xFFFF
    assert [red, green, blue] == [[(full, 0, 0)] * 8, [(0, full, 0)] * 8, [(0, 0, full)] * 8]
    assert len(set(rainbow)) == len(set(later)) == 8
    assert {pixel.index(max(pixel)) for pixel in rainbow} == {0, 1, 2}
    assert (strip.levels, rig.bench.violations) == ([(0, 0, 0)] * 8, [])


@everywhere
def test_fade(board, firmware):
    rig = Rig(board, firmware, 0.55)
    chain = rig.sinks("MBI5025")
    seen = exposures(rig, chain, 0.125)  # the wave moves one channel in this time
    rig.run(EXAMPLES / "fade.py")
    crests = [picture.index(max(picture)) for picture in seen[1:]]
    assert (crests[-1] - crests[0]) % 16 == 2
    for picture in seen[1:]:
        trough = picture.index(min(picture))
        slope = [picture[(trough + step) % 16] for step in range(1, 8)]
        assert slope == sorted(slope) and len(set(slope)) >= 6
        assert max(picture) > 0.35 and min(picture) < 0.01
    assert (chain.lit, rig.bench.violations) == ([], [])


@everywhere
def test_clock(board, firmware):
    rig = Rig(board, firmware, 1.25)  # from 12:34:56, where every run's clock starts
    panel = rig.bench.matrix(rig.sinks("MBI5167"), address=rig.address)
    seen = exposures(rig, panel, 0.1)
    rig.run(EXAMPLES / "clock.py")

    def read(picture):
        return ["".join(name for name, on in zip("abcdefg.", row) if on) for row in picture]

    assert read(seen[1]) == ["bc", "abdeg.", "abcdg", "bcfg", "", "", "", ""]
    assert read(seen[-1]) == ["bc", "abdeg", "abcdg", "bcfg", "", "", "", ""]
    assert (panel.lit, rig.bench.violations) == ([], [])


@everywhere
def test_rgb_leds(board, firmware):
    rig = Rig(board, firmware, 0.5)
    chain = rig.sinks("MBI5025")
    seen = exposures(rig, chain, 0.08)
    rig.run(EXAMPLES / "rgb_leds.py")

    def colors(picture):
        leds = [zip("rgb", picture[at : at + 3]) for at in range(0, 15, 3)]
        return ["".join(name for name, share in led if share) for led in leds]

    assert colors(seen[1]) == ["r", "rg", "g", "b", "rb"]
    assert colors(seen[4]) == ["rb", "r", "rg", "g", "b"]
    assert seen[1][4] / seen[1][3] == pytest.approx((160 / 255) ** 2.2, abs=0.03)
    assert (chain.lit, rig.bench.violations) == ([], [])


@everywhere
def test_scroll(board, firmware, tmp_path):
    rig = Rig(board, firmware, 55 * FRAME_MS / 1000)
    panel = rig.bench.matrix(rig.sinks("MBI5025"), address=rig.address)
    seen = exposures(rig, panel, FRAME_MS / 1000)  # under `run`, PIOBus scans once in this time
    rig.run(edited("scroll.py", tmp_path, TEXT="L-", STEP_NS=3 * FRAME_MS * 10**6))
    # Each picture as its columns, with row 0 as the lowest bit.
    pictures = [
        [sum(1 << y for y in range(8) if picture[y][x]) for x in range(16)] for picture in seen
    ]
    # A sample that spans a step holds two pictures; the ones that repeat hold one.
    steady = [picture for picture, same in groupby(pictures) if len(list(same)) > 1]
    assert len(steady) > 12
    for before, after in zip(steady[1:], steady[2:]):
        assert after[:-1] == before[1:]
    # An L is a stem and then a foot; a dash is one row, above that foot.
    text = " ".join(f"{column:02x}" for column in max(steady, key=lambda p: sum(map(bool, p))))
    assert re.fullmatch(r"(00 )*(7f )+(40 )+(00 )+(08 )+(00 )*", text + " ")
    assert (panel.lit, rig.bench.violations) == ([], [])


@everywhere
def test_bring_up(board, firmware, tmp_path, capsys):
    rig = Rig(board, firmware)
    chain = rig.sinks("MBI5124", chips=2)
    config = chain.config
    seen = rig.every(0.05, lambda: chain.lit)
    rig.run(edited("bring_up.py", tmp_path, CHIP="MBI5124", CHIPS=2))
    report = capsys.readouterr().out
    assert "ok: SDO counts 2 x MBI5124" in report and "FAULT" not in report
    assert f"it was {config[0]:04X} {config[1]:04X}" in report and chain.config == config
    unconfigured, fourths = list(range(0, 32, 2)), list(range(0, 32, 4))
    walk = [[channel] for channel in range(32)]
    assert changes(seen) == [unconfigured, [], *walk, *[fourths, []] * 3, fourths]
    assert (chain.lit, rig.bench.violations) == ([], [])


@everywhere
def test_bring_up_strip(board, firmware, tmp_path):
    rig = Rig(board, firmware)
    strip = rig.strip(3)

    def look():
        quarters = [tuple(round(16 * duty) for duty in pixel) for pixel in strip.duty]
        return quarters, strip.bits, strip.config[0] & 1

    seen = rig.every(0.1, look)
    rig.run(edited("bring_up_strip.py", tmp_path, PIXELS=3))
    primaries = [[color] * 3 for color in ((4, 0, 0), (0, 4, 0), (0, 0, 4))]
    walk = [[(4, 4, 4) if at == pixel else (0, 0, 0) for at in range(3)] for pixel in range(3)]
    plain = [*primaries, *walk, primaries[1], [(0, 1, 0)] * 3]
    assert changes(seen) == (
        [(picture, 16, 0) for picture in plain]
        + [(picture, 16, 1) for picture in primaries]
        + [(picture, 10, 0) for picture in primaries]
        + [(picture, 16, 0) for picture in primaries]
    )
    assert rig.bench.violations == []


@with_a_panel
def test_panel_sign(board, firmware, tmp_path):
    rig = Rig(board, firmware, 0.33)
    panel = rig.bench.panel(16, 16, **rig.panel_wiring())
    seen = exposures(rig, panel, FRAME_MS / 1000)
    rig.run(edited("panel_sign.py", tmp_path, WIDTH=16, HEIGHT=16, TEXT="L", STEP_NS=32_000_000))
    assert all(blue and not red + green for red, green, blue in seen[-1][0] + seen[-1][-1])
    stems = [[x for x, (red, _, _) in enumerate(picture[6]) if red] for picture in seen[-3:]]
    assert stems[0][0] > stems[1][0] > stems[2][0] and rig.bench.violations == []


@with_a_panel
def test_panel_rainbow(board, firmware, tmp_path):
    rig = Rig(board, firmware, 0.17)
    panel = rig.bench.panel(12, 4, **rig.panel_wiring())
    seen = exposures(rig, panel, FRAME_MS / 1000)
    rig.run(edited("panel_rainbow.py", tmp_path, WIDTH=12, HEIGHT=4, SUPPLY_MA=200))
    hues = [[led.index(max(led)) for led in picture[0]] for picture in seen[-2:]]
    assert set(hues[0]) == {0, 1, 2} and hues[0] != hues[1]
    assert 50 < 20 * sum(sum(led) for row in seen[-1] for led in row) <= 200
    assert rig.bench.violations == []


@with_a_panel
def test_panel_animation(board, firmware, tmp_path):
    rig = Rig(board, firmware, 0.33)
    panel = rig.bench.panel(16, 16, **rig.panel_wiring())
    seen = exposures(rig, panel, FRAME_MS / 1000)
    shutil.copy(EXAMPLES / "heart.ppm", tmp_path)
    rig.run(edited("panel_animation.py", tmp_path, WIDTH=16, HEIGHT=16))
    widths = [sum(red > 0 for red, _, _ in picture[6]) for picture in seen[1:]]
    assert changes(widths) == [16, 10] and rig.bench.violations == []


@with_a_panel
def test_bring_up_panel(board, firmware, tmp_path):
    rig = Rig(board, firmware)
    panel = rig.bench.panel(8, 8, mapping=(4, 1, False), order="GBR", **rig.panel_wiring())
    assert bring_up(rig, panel, tmp_path).splitlines()[-2:] == [
        "Found, at 1/2 scan:",
        "Panel(8, 8, chip='MBI5124', rows='binary', mapping=(4, 1, False), order='GBR', "
        "**pins.PANEL)",
    ]
