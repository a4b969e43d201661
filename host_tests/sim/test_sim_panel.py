"""The virtual panel, against a controller that is written from the panels' wiring alone."""

import random

import pytest
from rigs.waveforms import ADDRESS, RGB, PanelWave, four_rows, random_picture

from mbi_drivers.sim import Bench

NETS = {"rgb": RGB, "address": ADDRESS, "clk": "CLK", "le": "LAT", "oe": "OE"}


def watch(wave, width, height, **options):
    """The panel; its picture, in the wave's units of light; the violations' names."""
    bench = Bench()
    panel = bench.panel(width, height, **{**NETS, "power_up": 0, **options})
    wave.play(bench)
    picture = [
        [tuple(round(part * bench.now_ns / 1000, 6) for part in pixel) for pixel in line]
        for line in panel.exposure
    ]
    return panel, picture, [violation.name for violation in bench.violations]


def picture_of(width, height, bits=1):
    return random_picture(random.Random(width * height), width, height, bits)


def dark(width, height):
    return [[(0, 0, 0)] * width] * height


def test_each_colour_of_each_pixel_has_its_own_exposure():
    picture = picture_of(64, 32, 8)
    panel, seen, names = watch(PanelWave(period=40).refresh(picture, bits=8), 64, 32, power_up=None)
    assert (seen, names, panel.scan) == (picture, [], 16)


@pytest.mark.parametrize(
    "name, width, height, block, first, mirrored",
    [
        ("stripe", 32, 16, 32, 1, False),
        ("flipped-stripe", 32, 16, 32, 0, False),
        ("checkered", 32, 16, 16, 1, False),
        ("coreman", 32, 32, 16, 0, False),
        ("spiral", 64, 16, 16, 0, True),
        ("Z-Stripe", 32, 16, 8, 0, False),
        ("z-stripe-uneven", 32, 16, 8, 1, False),
        ("inversed-z-stripe", 32, 16, 8, 1, True),
        ("qiangli-q8", 40, 20, 4, 1, False),
        ("blocks-of-16", 64, 32, 16, 1, False),
        ((2, 0, True), 32, 16, 2, 0, True),
    ],
)
def test_maps_of_four_rows(name, width, height, block, first, mirrored):
    picture = picture_of(width, height)
    wave = PanelWave().refresh(picture, four_rows(width, height, block, first, mirrored))
    panel, seen, names = watch(wave, width, height, mapping=name)
    assert (seen, names, panel.scan) == (picture, [], height // 4)


@pytest.mark.parametrize("place, pixel", [(16, (0, 0)), (0, (0, 8)), (48, (16, 0))])
def test_the_known_places_of_an_mbi5124_outdoor_panel(place, pixel):
    wave = PanelWave().shift([{"G1"} if at == place else () for at in range(128)]).set("OE", 0)
    assert watch(wave, 64, 32, mapping="blocks-of-16")[0].lit == [(*pixel, "G")]


def test_a_users_map():
    def half_scan(x, y):
        return y % 2, 4 * x + y % 8 // 2

    picture = picture_of(16, 16)
    wave = PanelWave("direct").refresh(picture, lambda x, y: (y // 8, *half_scan(x, y)))
    assert watch(wave, 16, 16, mapping=half_scan, rows="direct")[1:] == (picture, [])


KINDS = {"binary": 64, "direct": 8, "SM5266P": 64, "SM5368": 64, "shift-AB": 64, "shift-AC": 32}


@pytest.mark.parametrize("kind", KINDS)
def test_rows_answer_their_own_kind_of_selection(kind):
    height = KINDS[kind]
    picture = picture_of(16, height)
    right = {
        sent
        for sent in KINDS
        if watch(PanelWave(sent).refresh(picture), 16, height, rows=kind)[1:] == (picture, [])
    }
    assert right == ({"SM5368", "shift-AC"} if kind in ("SM5368", "shift-AC") else {kind})


def test_a_row_register_powers_up_with_noise():
    wave = PanelWave("SM5368").refresh(picture_of(16, 32))
    assert "two-rows-lit" in watch(wave, 16, 32, rows="SM5368", power_up=None)[2]


def test_a_missing_address_line_is_low():
    picture = dark(16, 64)
    picture[20] = [(1, 0, 0)] * 16
    seen = watch(PanelWave().refresh(picture), 16, 64, address="ABCD")[1]
    assert [y for y in range(64) if seen[y][0][0]] == [4]


@pytest.mark.parametrize("from_bottom", [False, True])
@pytest.mark.parametrize("serpentine, inverted", [(None, ()), ("right", [1]), ("left", [0, 2])])
def test_tiles(serpentine, inverted, from_bottom):
    tile = four_rows(16, 8, 8, 1)

    def locate(x, y):
        rank, y = divmod(y, 8)
        rank = 2 - rank if from_bottom else rank
        if rank in inverted:
            x, y = 31 - x, 7 - y
        x += (2 - rank) * 32
        half, address, place = tile(x % 16, y)
        return half, address, place + x // 16 * 32

    picture = picture_of(32, 24)
    options = {"serpentine": serpentine, "from_bottom": from_bottom, "mapping": "checkered"}
    wave = PanelWave().refresh(picture, locate)
    assert watch(wave, 32, 24, tiles=(2, 3), **options)[1:] == (picture, [])


def test_the_order_names_the_colours_that_the_lines_light():
    wave = PanelWave().word(32, 4, R=1, G=2, B=3).refresh([[(1, 2, 3)] * 32] * 2, bits=2)
    panel, seen, names = watch(wave, 32, 2, order="gbr")
    assert (seen, names) == ([[(3, 1, 2)] * 32] * 2, [])
    assert panel.config == {"G": [1] * 4, "B": [2] * 4, "R": [3] * 4}


def test_hub12():
    def locate(x, y):
        return 0, y % 4, 32 * (x // 8) + 8 * (3 - y // 4) + x % 8

    picture = [[(red, 0, 0) for red, _, _ in line] for line in picture_of(32, 16)]
    wave = PanelWave(oe_dark=0, data_dark=1).refresh(picture, locate, halves=1)
    options = {"mapping": "HUB12", "oe_active_high": True, "data_active_high": False}
    assert watch(wave, 32, 16, rgb=("R1", None, None), **options)[1:] == (picture, [])


@pytest.mark.parametrize("halves", [1, 2])
def test_hub08(halves):
    picture = [[(*pixel[:2], 0) for pixel in line] for line in picture_of(64, 16 * halves)]
    wave = PanelWave(data_dark=1).refresh(picture, halves=halves)
    rgb = ("R1", "G1", None, "R2", "G2", None)[: 3 * halves]
    assert watch(wave, 64, 16 * halves, rgb=rgb, data_active_high=False)[1:] == (picture, [])


@pytest.mark.parametrize("oe_active_high", [False, True])
def test_a_panel_that_nothing_drives_is_dark(oe_active_high):
    assert Bench().panel(32, 16, **NETS, oe_active_high=oe_active_high, power_up=-1).lit == []


@pytest.mark.parametrize("under_le", [0, 3])
@pytest.mark.parametrize(
    "words, lights",
    [
        ([], False),
        ([(11, 0x7FFF)], False),
        ([(11, 0x7FFF), (12, 0x0020)], False),
        ([(11, 0x7FFF), (12, 0x0040)], True),
        ([(11, 0x07E0), (12, 0x0040)], True),
    ],
)
def test_fm6126a_is_dark_until_its_start_up(words, lights, under_le):
    wave, picture = PanelWave(), picture_of(32, 4)
    for clocks, word in words:
        wave.word(32, clocks, R=word, G=word, B=word)
    wave.refresh(picture, under_le=under_le)
    assert watch(wave, 32, 4, chip="fm6126a")[1:] == (picture if lights else dark(32, 4), [])


def test_a_pwm_chip_stays_dark():
    wave = PanelWave().refresh(picture_of(32, 4))
    assert watch(wave, 32, 4, chip="PWM", power_up=-1)[1:] == (dark(32, 4), [])


WHITE = [set(RGB)] * 32


@pytest.mark.parametrize(
    "wave, options, names",
    [
        (PanelWave().shift(WHITE).set("OE", 0, 100).set("B", 1), {}, ["row-change-while-lit"]),
        (PanelWave().shift(WHITE).light(100), {"rows": "direct"}, ["two-rows-lit"]),
        (PanelWave().shift(WHITE, 1).shift(WHITE, 1), {}, ["clock-under-le"] * 2),
        (PanelWave().shift(WHITE, 3), {"chip": "MBI5025"}, ["clock-under-le"]),
        (PanelWave().shift(WHITE, 11), {}, ["bad-command"]),
        (PanelWave().shift(WHITE, 4), {"chip": "FM6126A"}, ["bad-command"]),
        (PanelWave().shift(WHITE).light(40), {}, ["oe-pulse"]),
        (PanelWave(period=40).shift(WHITE), {"vdd": 3.3}, ["clock-to-sdo"]),
    ],
)
def test_a_fault_is_reported_once_for_all_six_chains(wave, options, names):
    assert watch(wave, 32, 8, **options)[2] == names


@pytest.mark.parametrize(
    "options, message",
    [
        ({"rgb": RGB[:4]}, "3 or 6"),
        ({"chip": "MBI6020"}, "FM6126A, PWM"),
        ({"mapping": "zigzag"}, "spiral"),
        ({"mapping": (5, 0, False)}, "blocks of 5"),
        ({"mapping": lambda x, y: (0, x)}, r"pixel \(0, 1\).*taken"),
        ({"rows": "gray"}, "SM5266P"),
        ({"rows": "direct"}, "need 8 address lines"),
        ({"tiles": (3, 1)}, "does not divide"),
        ({"serpentine": True}, "'left' or 'right'"),
        ({"order": "RGG"}, "once each"),
    ],
)
def test_a_panel_that_cannot_be_is_refused(options, message):
    with pytest.raises(ValueError, match=message):
        Bench().panel(32, 16, **NETS | options)
