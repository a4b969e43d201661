"""`mbi-drivers decode` on HUB75 captures."""

import random
import re

import pytest
from PIL import Image
from rigs.decoding import Terminal, decode
from rigs.waveforms import ADDRESS, RGB, PanelWave, four_rows, random_picture

BITS = 3
PICTURE = random_picture(random.Random(1), 32, 16, BITS)
FLAG = [[(1, 0, 0)] * 8 + [(1, 1, 0)] * 8] * 4 + [[(0, 0, 1)] * 8 + [(0, 0, 0)] * 8] * 4


def scan(picture=PICTURE, refreshes=2, wave=None, **options):
    wave = wave or PanelWave(period=200)
    for _ in range(refreshes):
        wave.refresh(picture, **{"bits": BITS, **options})
    return wave


@pytest.fixture
def seen(tmp_path):
    """The saved image, turned back into the controller's levels."""

    def look(content, options="", chip=None, bits=BITS):
        path = tmp_path / "panel.png"
        result = decode(content, chip, "--image", str(path), *options.split())
        assert (result.status, result.err) == (0, ""), result.out
        with Image.open(path) as image:
            return [
                [
                    tuple(round((part / 255) ** 2.2 * (2**bits - 1)) for part in image.getpixel(at))
                    for at in ((x, y) for x in range(4, image.width, 8))
                ]
                for y in range(4, image.height, 8)
            ]

    return look


@pytest.mark.parametrize("form", ["vcd", "csv", "session"])
def test_each_format_gives_the_picture(seen, form):
    options = {"width": 2} if form == "session" else {}
    assert seen(getattr(scan(), form)(rate=24e6, **options)) == PICTURE


@pytest.mark.parametrize("width, height", [(64, 32), (16, 64), (128, 8), (40, 20)])
def test_the_size_follows_from_the_scan(seen, width, height):
    picture = random_picture(random.Random(width), width, height, 2)
    assert seen(scan(picture, bits=2).vcd(), bits=2) == picture


def test_a_capture_may_start_and_end_anywhere(seen):
    wave, rng = scan(refreshes=4), random.Random(2)
    for _ in range(8):
        since = rng.uniform(0, wave.now / 4)
        until = since + rng.uniform(1.3, 2.9) * wave.now / 4
        assert seen(wave.vcd(since=since, until=until)) == PICTURE


def test_a_controller_that_shows_one_plane_of_every_row_at_a_time(seen):
    wave = PanelWave()
    for bit in [1, 2, 0, 1, 2]:
        plane = [[[part >> bit & 1 for part in pixel] for pixel in row] for row in PICTURE]
        wave.refresh(plane, unit=1000 << bit)
    assert seen(wave.vcd()) == PICTURE


def test_of_a_moving_picture_the_last_refresh_is_shown(seen):
    assert seen(scan(refreshes=1, wave=scan(PICTURE[::-1])).vcd()) == PICTURE


@pytest.mark.parametrize(
    "names",
    [
        "R0 G0 B0 R1 G1 B1 A B C D E CLK STB /OE",
        "r1 g1 b1 r2 g2 b2 ADDR_A ADDR_B ADDR_C ADDR_D ADDR_E Clock Latch nOE",
        "GP0_R1 GP1_G1 GP2_B1 GP3_R2 GP4_G2 GP5_B2 A0 A1 A2 A3 A4 SCK LE OE",
    ],
)
def test_the_usual_names(seen, names):
    wave = scan()
    assert seen(wave.vcd(names=dict(zip(wave.start, names.split())))) == PICTURE


def test_channels_with_other_names(seen):
    wave = scan()
    text = wave.vcd(names={net: f"D{index}" for index, net in enumerate(wave.start)})
    assert seen(text, "--rgb 0,1,2,3,4,5 --address D6,D7,D8 --clk 11 --le 12 --oe 13") == PICTURE
    assert "with --rgb" in decode(text, "hub75", *"--clk 11 --le 12 --oe 13".split()).err


def test_an_analyser_of_eight_channels_shows_what_it_saw(seen):
    text = re.sub(r"\$var .* (B1|R2|G2|B2|D|E) \$end\n", "", scan().vcd())
    assert seen(text) == [[(red, green, 0) for red, green, _ in row] for row in PICTURE[:8]]
    assert "left out: B1, R2, G2, B2." in decode(text, None).out


def test_a_map_and_a_colour_order(seen):
    text = scan(locate=four_rows(32, 16, 8, 1, True)).vcd()
    swapped = [[(red, blue, green) for red, green, blue in row] for row in PICTURE]
    assert seen(text, "--mapping inversed-z-stripe --order rbg") == swapped


def test_a_chain_of_mapped_panels(seen):
    tile = four_rows(16, 16, 16, 1)

    def locate(x, y):
        half, address, place = tile(x % 16, y)
        return half, address, place + x // 16 * 32

    assert seen(scan(locate=locate).vcd(), "--mapping stripe --size 16x16") == PICTURE


@pytest.mark.parametrize("kind", ["direct", "SM5266P", "SM5368", "shift-AB", "shift-AC"])
def test_each_kind_of_rows(seen, kind):
    picture = PICTURE[:8] if kind == "direct" else PICTURE
    wave = scan(picture, 3, PanelWave(kind))
    size = "" if kind == "direct" else "--size 32x16"
    assert seen(wave.vcd(since=wave.now / 7), f"--rows {kind} {size}") == picture


def test_a_register_that_is_read_as_an_address_gets_a_hint():
    assert "give --rows" in decode(scan(wave=PanelWave("SM5368")).vcd(), None).out


@pytest.mark.parametrize("under_le", [0, 1, 3])
def test_an_unknown_chip_may_have_a_start_up_and_clocks_under_its_latch(seen, under_le):
    wave = PanelWave().word(32, 11, R=0x7FFF, G=0x7FFF, B=0x7FFF).word(32, 12, R=64, G=64, B=64)
    assert seen(scan(wave=wave, under_le=under_le).vcd()) == PICTURE


def test_a_named_chip_is_held_to_its_rules_and_a_fault_is_printed_three_times():
    result = decode(scan(under_le=1).vcd(), "MBI5124")
    assert result.status == 1 and result.out.count("VIOLATION clock-under-le") == 3
    assert "48 latches, 48 violations" in result.out


def test_a_row_that_changes_while_lit_is_a_violation():
    wave = scan().shift([set(RGB)] * 32).set("OE", 0, 500).set(ADDRESS[0], 0, 500)
    assert decode(wave.vcd(), None).violations == {"row-change-while-lit"}


def test_the_picture_is_letters_in_a_pipe_and_colour_on_a_terminal(monkeypatch):
    text = scan(FLAG, bits=1).vcd()
    lines = decode(text, None).out.splitlines()
    assert lines[0].startswith("HUB75 panel on 5 V, 16 clocks a row; R1=R1, G1=G1")
    assert lines[1:9] == ["RRRRRRRRYYYYYYYY"] * 4 + ["BBBBBBBB........"] * 4
    assert lines[9:11] == ["8 latches, 0 violations", "The picture is 16 x 8, at 1/4 scan."]
    monkeypatch.setenv("COLORTERM", "truecolor")
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    colours = re.findall(r"8;2;(\d+;\d+;\d+)", decode(text, None, stream=Terminal).out)
    assert [colours.count(each) for each in ("255;0;0", "255;255;0", "0;0;255")] == [32] * 3


def test_a_short_or_dark_capture_says_so():
    wave = scan(refreshes=1)
    assert "No refresh repeats" in decode(wave.vcd(), None).out
    assert "Only 6 addresses lit" in decode(wave.vcd(until=wave.now * 0.7), None).out
    result = decode(PanelWave().shift([set(RGB)] * 32).vcd(), None)
    assert result.status == 1 and "OE stays high" in result.out and "no picture" in result.out


@pytest.mark.parametrize(
    "options, message",
    [
        ("--image picture.txt", "ends in .png"),
        ("--image no/folder.png", "there is no folder no"),
        ("--rows SM5368", "give --size"),
        ("--rows gray --size 32x16", "SM5266P"),
        ("--order RGG", "once each"),
        ("--size 30x16 --mapping z-stripe", "blocks of 8"),
        ("--sdi R1 --order RGB", "leave --sdi out"),
        ("--address A,B,C,D,E,A", "up to 5 names"),
    ],
)
def test_bad_options(options, message):
    result = decode(scan(FLAG).vcd(), None, *options.split())
    assert (result.status, result.out) == (1, "") and message in result.err
