"""Panel under real firmware. The panels are small, since a scan is slow to emulate."""

import random
from pathlib import Path

import pytest
from rigs.emulator import CIRCUITPYTHON, ESP32, BoardError, targets
from rigs.emulator.fixtures import boot_or_skip, on
from rigs.firmware import PICOS
from rigs.panels import ESP32 as ESP32_PINS
from rigs.panels import (
    FEATHER,
    INTERSTATE,
    WAVESHARE,
    as_bytes,
    board_prelude,
    gpios_of,
    in_levels,
    panel_line,
    random_picture,
    virtual_panel,
)
from rigs.refreshes import whole_refreshes

from mbi_drivers.sim import Bench

SCATTERED = dict(INTERSTATE, rgb=(14, 27, 15, 22, 16, 28))
TWO_BANKS = dict(ESP32_PINS, rgb=(25, 32, 27, 14, 33, 13))
PICO_CASES = {
    "Interstate 75": (INTERSTATE, {"precharge": True}),
    "Waveshare": (WAVESHARE, {"rows": "SM5368", "mapping": "z-stripe"}),
    "Feather": (FEATHER, {"chip": "FM6126A", "order": "RBG"}),
    "scattered data": (SCATTERED, {"tiles": (1, 2), "serpentine": "right"}),
}
ESP32_CASES = {
    "usual pins": (ESP32_PINS, {"precharge": True}),
    "pins above 31": (TWO_BANKS, {"rows": "shift-AC", "mapping": "z-stripe"}),
}


class Wall:
    """A board whose `panel` is wired to a virtual one."""

    def __init__(self, target, wiring=None, size=(16, 16), **options):
        self.board, self.bench = boot_or_skip(target), Bench()
        self.wiring = wiring or (ESP32_PINS if target.kind == ESP32 else INTERSTATE)
        self.leds = virtual_panel(self.bench, *size, self.wiring, options)
        self.board.wire(self.bench, gpios_of(self.wiring))
        self.program = f"{board_prelude(target.firmware)}panel = "
        self.program += panel_line(*size, self.wiring, **options) + "\n"

    def brightest(self, seconds=0.016):  # two whole periods of the software scan
        self.leds.reset_exposure()
        self.board.sleep(seconds)
        return max(max(map(max, row)) for row in self.leds.exposure)

    def assert_shows_any_picture(self):
        random.seed(1)
        picture = random_picture(self.leds.width, self.leds.height, 7)
        picture[0][1] = 1, 0, 0
        self.board.run(f"{self.program}panel.load({as_bytes(picture, 7)})\npanel.show()")
        self.board.sleep(0.002)
        oe = self.wiring["oe"]
        _, light = whole_refreshes(self.board, self.bench, self.leds, oe, (1, 0, "R"))
        assert in_levels(light, 7) == picture and self.bench.violations == []


@pytest.mark.parametrize(
    ("target", "wiring", "options"),
    [
        pytest.param(target, *case, id=f"{target}-{name}")
        for kinds, cases in ((PICOS, PICO_CASES), ([ESP32], ESP32_CASES))
        for target in targets(*kinds)
        for name, case in cases.items()
    ],
)
def test_any_picture_on_each_wiring(target, wiring, options):
    wall = Wall(target, wiring, bits=3, gamma=1, **options)
    wall.assert_shows_any_picture()
    if options.get("precharge"):
        assert wall.leds.config["B"] == [0xED6B] * 2


@on(*PICOS, ESP32)
def test_the_fast_packer_agrees_with_the_portable_one(target):
    board = boot_or_skip(target)
    board.run(Path(__file__).with_name("twins.py").read_text())
    name = "UlabPacker" if target.kind == CIRCUITPYTHON else "ViperPacker"
    board.run(f"assert_packers_agree({name!r}, 6)", timeout=60)


@on(*PICOS, ESP32)
def test_drawing_and_a_limit_show_and_it_ends_dark_at_deinit_and_at_a_soft_reset(target):
    wall = Wall(target, size=(16, 8), bits=1)
    wall.board.run(wall.program + "panel.text('H', 0, 0, panel.rgb(255, 255, 0)); panel.show()")
    full = wall.brightest()
    colors = {tuple(map(bool, led)) for row in wall.leds.exposure for led in row}
    assert colors == {(False,) * 3, (True, True, False)} and 0.1 < full < 0.3
    wall.board.run("panel.limit_current(panel.estimate_current() / 4); panel.show()")
    assert wall.brightest() / full == pytest.approx(0.25, abs=0.06)
    wall.board.run("panel.deinit()")
    assert wall.brightest() == 0
    wall.board.run(wall.program + "panel.fill(0xFFFF); panel.show()")
    assert wall.brightest() > 0.1
    wall.board.soft_reset()
    assert wall.brightest() == 0


@on(*PICOS)
def test_a_panel_too_large_for_the_ram_is_refused_with_a_depth_that_fits(target):
    wall = Wall(target, size=(32, 32), bits=10)
    wall.board.unwire()
    room_kb = 120 if target.kind == CIRCUITPYTHON else 104
    wall.board.run(f"""
        {wall.program.splitlines()[0]}
        import gc
        mbi.Panel
        gc.collect()
        ballast = [bytearray(1000) for _ in range(gc.mem_free() // 1024 - {room_kb})]
    """)
    wide = wall.program.replace("(32, 32,", "(128, 32,")
    with pytest.raises(BoardError, match=r"does not fit in the free RAM: use bits=\d") as refusal:
        wall.board.run(wide, timeout=30)
    bits = str(refusal.value).split("use bits=")[1][0]
    wall.board.run(wide.replace("'bits': 10", f"'bits': {bits}") + "panel.deinit()", timeout=30)
