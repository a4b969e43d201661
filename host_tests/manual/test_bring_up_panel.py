"""The panel's bring-up program, answered from virtual panels of every kind."""

import random
from itertools import permutations

import pytest
from rigs.board_programs import Rig
from rigs.onlooker import bring_up
from rigs.panels import PERIOD, as_bytes, as_pins, in_levels, random_picture

from mbi_drivers import Panel
from mbi_drivers.sim import Bench
from mbi_drivers.sim._layouts import MAPS
from mbi_drivers.sim._rows import KINDS


def report(folder, size=(16, 16), slips=(), wiring=None, **kind):
    rig = Rig("pico", "micropython")
    panel = rig.bench.panel(*size, **rig.panel_wiring() | (wiring or {}), **kind)
    return bring_up(rig, panel, folder, slips)


def random_panels():
    """Each map once, and each kind of rows with two rows lit and with four."""
    seeded = random.Random(11)
    maps = [name for name in MAPS if name != "HUB12"]
    seeded.shuffle(maps)
    for turn, mapping in enumerate([None] * len(KINDS) + maps):
        rows = KINDS[turn % len(KINDS)]
        scan = 4 if rows == "direct" else seeded.choice((4, 8) if mapping else (4, 8, 16, 32))
        yield pytest.param(
            (seeded.choice((16, 32)), scan * (4 if mapping else 2)),
            {
                "rows": rows,
                "mapping": mapping,
                "order": "".join(seeded.choice(list(permutations("RGB")))),
                "chip": seeded.choice(("MBI5124", "MBI5124", "FM6126A")),
            },
            id=f"{rows}-{mapping}",
        )


@pytest.mark.parametrize(("size", "kind"), list(random_panels()))
def test_the_printed_line_shows_any_picture_on_that_panel(size, kind, tmp_path):
    *_, verdict, line = report(tmp_path, size, **kind).splitlines()
    bench, wiring = Bench(pin_ns=50), Rig("pico", "micropython").panel_wiring()
    leds = bench.panel(*size, **wiring, **kind)
    assert verdict == f"Found, at 1/{leds.scan} scan:"
    pins = type("pins", (), {"PANEL": as_pins(wiring, bench.pin) | {"bits": 1}})
    random.seed(1)
    picture = random_picture(*size, 1)
    with eval(line, {"Panel": Panel, "pins": pins}) as panel:
        bench.sleep(PERIOD)
        panel.load(as_bytes(picture, 1))
        panel.show()
        leds.reset_exposure()
        bench.sleep(PERIOD)
        assert in_levels(leds.exposure, 1) == picture and bench.violations == []


def test_an_answer_that_it_cannot_read_is_asked_for_again(tmp_path):
    printed = report(tmp_path, (8, 8), slips=("", "what?", "-1 x"), mapping=(2, 0, True))
    assert "mapping=(2, 0, True)" in printed and printed.count("Did any LED light?") == 4


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ({"chip": "PWM"}, "their own PWM"),
        ({"wiring": {"oe": "loose"}}, "stays dark"),
        ({"wiring": {"address": (7, 6, 8)}}, "A to E"),
        ({"wiring": {"rgb": (0, 0, 2, 3, 4, 5)}}, "a short"),
        ({"wiring": {"rgb": (0, 1, 2, 3, 4, "loose")}}, "one of R1 to B2"),
        ({"serpentine": "left"}, "upside down"),
        ({"mapping": lambda x, y: (y % 2, 4 * x + y % 8 // 2)}, "at 1/2 scan"),
        ({"mapping": lambda x, y: (y % 4, 31 - x - y % 8 // 4 * 16)}, "mapping= a function"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_where_nothing_fits_it_names_the_likely_cause(fault, cause, tmp_path):
    verdict = report(tmp_path, **fault).splitlines()[-1]
    assert verdict.startswith("Nothing fits:") and cause in verdict
