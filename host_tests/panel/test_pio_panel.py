"""Panel on PIO, cycle by cycle, under either firmware. Any violation on the bench fails a test."""

import random

import pytest
from rigs.panels import (
    FEATHER,
    INTERSTATE,
    WAVESHARE,
    as_bytes,
    as_pins,
    in_levels,
    random_picture,
    virtual_panel,
)
from rigs.pio_model import board, make_board  # noqa: F401

# ruff: noqa: F811

WIRINGS = {
    "Interstate 75": INTERSTATE,
    "control first": dict(INTERSTATE, address=(9, 10, 11, 12, 13), clk=6, le=7, oe=8),
    "Waveshare": WAVESHARE,
    "Feather": FEATHER,
    "data over 16 pins": dict(INTERSTATE, rgb=(14, 27, 15, 22, 16, 28)),
    "data over 32 pins": dict(rgb=(0, 20, 9, 1, 17, 2), address=(22, 26, 27), clk=5, le=6, oe=28),
}


def build(board, width, height, wiring=INTERSTATE, **options):
    leds = virtual_panel(board.bench, width, height, wiring, options)
    return leds, board.mbi.Panel(width, height, **as_pins(wiring, board.pin), **options)


def seen(board, panel, leds):
    board.sleep(2 / panel.refresh_rate)
    leds.reset_exposure()
    board.sleep(1 / panel.refresh_rate)
    return leds.exposure


def assert_shows_any_picture(board, width, height, wiring, bits=3, **options):
    top = (1 << bits) - 1
    leds, panel = build(board, width, height, wiring, bits=bits, gamma=1, **options)
    picture = random_picture(width, height, top)
    with panel:
        panel.load(as_bytes(picture, top))
        panel.show()
        assert in_levels(seen(board, panel, leds), top) == picture, (wiring, options)
        assert type(panel._engine).__name__ == "PIOEngine"
    assert leds.lit == []


@pytest.mark.parametrize("wiring", WIRINGS.values(), ids=WIRINGS)
def test_each_wiring(board, wiring):
    random.seed(1)
    assert_shows_any_picture(board, 7, 2 << len(wiring["address"]), wiring)


def test_random_wirings(make_board):
    random.seed(2)
    for _ in range(12):
        gpios = sorted(random.sample(range(29), 12))
        first = random.randrange(5)
        inside, outside = gpios[first : first + 8], gpios[:first] + gpios[first + 8 :]
        clk, le, *rgb = random.sample(inside, 8)
        oe, *address = random.sample(outside, 4)
        wiring = {"rgb": rgb, "address": address, "clk": clk, "le": le, "oe": oe}
        assert_shows_any_picture(make_board(), 5, 16, wiring, bits=2)


def test_a_row_pin_between_the_data_pins_leaves_the_scan_to_software(board):
    wiring = dict(INTERSTATE, rgb=(0, 1, 2, 3, 4, 7), address=(6,))
    with pytest.raises(ValueError, match="between the data pins"):
        board.mbi.Panel(4, 4, bus=board.mbi.PIOBus, **as_pins(wiring, board.pin))
    leds, panel = build(board, 4, 4, wiring, bits=1, timer=False)
    panel.pixel(1, 3, 0x001F)
    panel.show()
    panel.refresh()
    assert in_levels(leds.exposure, 1)[3] == [(0, 0, 0), (0, 0, 1), (0, 0, 0), (0, 0, 0)]


@pytest.mark.parametrize("rows", ["direct", "SM5266P", "SM5368", "shift-AB", "shift-AC"])
def test_each_kind_of_rows_on_scattered_pins(board, rows):
    random.seed(3)
    height = 16 if rows == "direct" else 64
    assert_shows_any_picture(board, 8, height, WAVESHARE, rows=rows, mapping="spiral", bits=2)


def test_ten_bits_and_the_start_up_words(make_board):
    random.seed(4)
    assert_shows_any_picture(make_board(), 16, 4, INTERSTATE, chip="FM6126A")
    board = make_board()
    leds, panel = build(board, 16, 4, bits=10, precharge=True)
    panel.load([255, 128, 11] * 64)
    panel.show()
    assert in_levels(seen(board, panel, leds), 1023) == [[(1023, 225, 1)] * 16] * 4
    assert leds.config["G"] == [0xF16B] * 2


def test_a_hub12_panel_never_flashes_on_its_way_up_or_down(board):
    wiring = dict(INTERSTATE, rgb=(0, None, None), address=(6, 7))
    options = dict(mapping="HUB12", oe_active_high=True, data_active_high=False, bits=1)
    leds, panel = build(board, 32, 16, wiring, **options)
    board.sleep(0.002)
    assert not any(any(led) for row in leds.exposure for led in row)
    panel.pixel(9, 5, 0xF800)
    panel.show()
    light = seen(board, panel, leds)
    assert [(x, y) for y in range(16) for x in range(32) if any(light[y][x])] == [(9, 5)]
    panel.deinit()
    assert leds.lit == []


def test_show_never_tears(board):
    leds, panel = build(board, 16, 8, bits=2)
    latched, seeded = [], random.Random(5)
    leds.chains[0].on_frame = lambda _, value: latched.append(value)
    for x in range(16):
        panel.fill(0)
        panel.vline(x, 0, 8, 0xF800)
        panel.show()
        board.sleep(seeded.uniform(0, 2) / panel.refresh_rate)
    board.sleep(3 / panel.refresh_rate)
    whole_refreshes = [latched.count(1 << channel) / 8 for channel in range(1, 16)]
    assert all(count >= 1 and count == int(count) for count in whole_refreshes)


def test_a_depth_that_would_flicker_is_refused_with_one_that_works(board):
    pins = dict(as_pins(INTERSTATE, board.pin), bus=board.mbi.PIOBus)
    with pytest.raises(ValueError, match=r"flicker: use bits=\d") as refusal:
        board.mbi.Panel(64, 64, baudrate=1_000_000, **pins)
    bits = int(str(refusal.value).split("bits=")[1][0])
    with board.mbi.Panel(64, 64, baudrate=1_000_000, bits=bits, **pins) as panel:
        assert panel.refresh_rate >= 100
