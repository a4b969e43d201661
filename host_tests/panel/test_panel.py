"""Panel on the software scan, judged by the virtual panel."""

import random

from rigs.bench import close, raises
from rigs.panels import INTERSTATE, PERIOD, PanelRig, as_bytes, random_picture

from mbi_drivers import Panel
from mbi_drivers.sim._layouts import MAPS
from mbi_drivers.sim._rows import KINDS

BLACK, WHITE = (0, 0, 0), (1, 1, 1)
HUB12 = dict(INTERSTATE, rgb=(0, None, None), address=(6, 7))
HUB08 = dict(INTERSTATE, rgb=(0, 1, None, 3, 4, None), address=(6, 7, 8, 9))


def assert_shows_any_picture(width, height, bits=1, **options):
    top = (1 << bits) - 1
    with PanelRig(width, height, bits=bits, gamma=1, **options) as rig:
        picture = random_picture(width, height, top)
        rig.panel.load(as_bytes(picture, top))
        assert rig.shown(top) == picture, options


def lit(rows):
    return [(x, y) for y, row in enumerate(rows) for x, led in enumerate(row) if any(led)]


def test_each_depth_shows_every_level_of_a_loaded_frame():
    random.seed(1)
    for bits in range(1, 9):
        assert_shows_any_picture(16, 4, bits)


def test_gamma_bends_drawn_and_loaded_colours_alike_at_up_to_ten_bits():
    values = [0, 8, 66, 132, 198, 255]  # these have an exact five bits
    for bits, gamma in (8, 2.2), (9, 0.5), (10, 2.2):
        top = (1 << bits) - 1
        with PanelRig(6, 2, bits=bits, gamma=gamma) as rig:
            for x, value in enumerate(values):
                rig.panel.pixel(x, 1, Panel.rgb(value, 0, 255 - value))
            wanted = [(value / 255) ** gamma * top for value in values]
            drawn = rig.shown(top)[1]
            assert close([led[0] for led in drawn], wanted, 1)
            rig.panel.load(bytes(18) + bytes([part for v in values for part in (v, 0, 255 - v)]))
            assert rig.shown(top)[1] == drawn


def test_every_green_of_rgb565_has_its_own_level():
    with PanelRig(32, 2, bits=6, gamma=1) as rig:
        for green in range(64):
            rig.panel.pixel(green % 32, green // 32, green << 5)
        upper, lower = rig.shown(63)
        assert upper + lower == [(0, green, 0) for green in range(64)]


def test_drawing_over_a_loaded_frame_leaves_the_rest_deep_and_fill_ends_it():
    with PanelRig(4, 2, gamma=1) as rig:
        panel = rig.panel
        panel.load([1, 2, 3] * 7 + [255, 129, 7])
        assert panel.pixel(3, 1) == Panel.rgb(255, 129, 7)
        panel.pixel(0, 0, Panel.rgb(0, 255, 0))
        assert rig.shown(255) == [
            [(0, 255, 0)] + [(1, 2, 3)] * 3,
            [(1, 2, 3)] * 3 + [(255, 129, 7)],
        ]
        panel.fill(0)
        assert lit(rig.shown()) == []
        panel.load(bytes([255, 1, 1] * 8))
        assert rig.shown(255) == [[(255, 1, 1)] * 4] * 2


def test_nothing_changes_before_show():
    with PanelRig(bits=1) as rig:
        rig.panel.fill(0xFFFF)
        assert lit(rig.exposure()) == []
        assert rig.shown() == [[WHITE] * 16] * 4


def test_text_is_white_unless_told_and_buffer_is_the_pixels():
    with PanelRig(8, 8, bits=1) as rig:
        rig.panel.text("H", 0, 0)
        assert set([led for row in rig.shown() for led in row]) == {BLACK, WHITE}
        rig.panel.buffer[:] = b"\x00\xf8" + bytes(126)
        shown = rig.shown()
        assert lit(shown) == [(0, 0)] and shown[0][0] == (1, 0, 0)


def test_every_map():
    random.seed(2)
    for name in MAPS:
        if name != "HUB12":
            assert_shows_any_picture(32, 8, mapping=name)
    assert_shows_any_picture(16, 8, mapping=(2, 1, True))


def test_the_map_of_an_mbi5124_panel_has_its_published_places():
    with PanelRig(64, 32, bits=1, mapping="blocks-of-16") as rig:
        reds = rig.leds.chains[0]
        latched = []
        rig.bench.watch(lambda net, level, _: net == 13 and not level and latched.append(reds.lit))
        for x, y, place in (0, 0, 16), (0, 8, 0), (16, 0, 48):
            rig.panel.fill(0)
            rig.panel.pixel(x, y, 0xF800)
            del latched[:]
            rig.shown()
            assert [each for each in latched if each] == [[127 - place]]


def test_a_users_function_may_leave_gaps_and_change_address_along_a_row():
    random.seed(3)
    assert_shows_any_picture(8, 8, mapping=lambda x, y: ((x + y) % 2, 3 + 5 * x + y % 4 // 2))


def test_every_kind_of_row_selection():
    random.seed(4)
    for kind in KINDS:
        assert_shows_any_picture(4, 8 if kind == "direct" else 32, rows=kind)


def test_random_walls_of_tiles():
    random.seed(5)
    for _ in range(16):
        across, down = random.randint(1, 3), random.randint(1, 3)
        assert_shows_any_picture(
            8 * across,
            4 * down,
            tiles=(across, down),
            serpentine=random.choice((None, "left", "right")),
            from_bottom=random.choice((False, True)),
            mapping=random.choice((None, "spiral", "z-stripe")),
            order=random.choice(("RGB", "RBG", "GRB", "GBR", "BRG", "bgr")),
        )


def test_rotation_turns_the_picture_clockwise():
    # Where the picture's (0, 0) and (1, 0) then are, on a wall of 8 x 4.
    for rotation, size, corner, beside in (
        (0, (8, 4), (0, 0), (1, 0)),
        (90, (4, 8), (7, 0), (7, 1)),
        (180, (8, 4), (7, 3), (6, 3)),
        (270, (4, 8), (0, 3), (0, 2)),
    ):
        with PanelRig(8, 4, bits=1, rotation=rotation, tiles=(1, 2), serpentine="right") as rig:
            assert (rig.panel.width, rig.panel.height) == size
            rig.panel.pixel(0, 0, 0xF800)
            rig.panel.pixel(1, 0, 0x001F)
            shown = rig.shown()
            assert len(lit(shown)) == 2
            assert [shown[y][x] for x, y in (corner, beside)] == [(1, 0, 0), (0, 0, 1)]


def test_hub12_and_hub08_panels_with_their_polarities():
    random.seed(6)
    for wiring, size, colors, options in (
        (HUB12, (32, 16), 1, {"mapping": "HUB12", "oe_active_high": True}),
        (HUB08, (16, 32), 2, {}),
    ):
        with PanelRig(*size, wiring, bits=2, gamma=1, data_active_high=False, **options) as rig:
            assert lit(rig.exposure()) == []
            picture = random_picture(*size, 3)
            rig.panel.load(as_bytes(picture, 3))
            assert rig.shown(3) == [[led[:colors] + BLACK[colors:] for led in r] for r in picture]
            rig.panel.deinit()
            assert lit(rig.exposure()) == []


def test_precharge_gives_each_colours_chips_their_word_and_is_not_the_default():
    for precharge, words in (True, (0x7D6B, 0xF16B, 0xED6B)), ((0x19, 2, 3), (0x19, 2, 3)):
        with PanelRig(32, 4, bits=1, order="BRG", precharge=precharge) as rig:
            assert rig.leds.config == {name: [word] * 4 for name, word in zip("RGB", words)}
    with PanelRig(32, 4, bits=1) as rig:
        untouched = rig.bench.panel(32, 4, rgb="abcdef", address="g", clk="h", le="i", oe="j")
        assert rig.leds.config == untouched.config


def test_an_fm6126a_panel_lights_only_after_its_start_up():
    random.seed(7)
    assert_shows_any_picture(32, 4, chip="FM6126A")
    with PanelRig(bits=1) as rig:
        asleep = rig.bench.panel(16, 4, chip="FM6126A", **INTERSTATE)
        rig.panel.fill(0xFFFF)
        assert len(lit(rig.shown())) == 64 and lit(asleep.exposure) == []


def test_brightness_scales_the_light_at_once():
    with PanelRig(bits=4, brightness=0.5) as rig:
        rig.panel.fill(0xFFFF)
        rig.panel.show()
        half = rig.exposure()[0][0][0]
        rig.panel.brightness = 1
        rig.bench.sleep(PERIOD)  # a sleep ends with a refresh, and this one is longer
        assert abs(half / rig.exposure()[0][0][0] - 0.5) < 0.01
        rig.panel.brightness = 0
        assert lit(rig.exposure()) == [] and rig.panel.pixel(0, 0) == 0xFFFF


def drawn_ma(rig, currents):
    return sum(
        [part * ma for row in rig.exposure() for led in row for part, ma in zip(led, currents)]
    )


def test_the_estimate_and_the_limit_follow_what_the_leds_draw():
    random.seed(8)
    currents = 18, 12.5, 9
    for bits in 1, 5:
        with PanelRig(bits=bits) as rig:
            panel = rig.panel
            panel.fill(0xFFFF)
            panel.show()
            assert panel.estimate_current() == 2 * 16 * 3 * 20  # two rows are lit at a time
            lit_share = drawn_ma(rig, currents) / panel.estimate_current(currents)
            for budget in None, 150, 400, 60, 5000:
                panel.limit_current(budget, currents)
                panel.load(as_bytes(random_picture(16, 4, 255), 255))
                if budget == 400:
                    panel.fill(Panel.rgb(255, 255, 0))
                panel.rect(1, 1, 5, 2, 0xFFFF)
                estimate = panel.estimate_current(currents)
                panel.show()
                assert abs(drawn_ma(rig, currents) / lit_share / estimate - 1) < 0.02
                assert budget in (None, 5000) or 0.9 * budget < estimate <= budget


def test_a_limit_outlasts_a_change_of_brightness_and_none_lifts_it():
    with PanelRig(bits=2) as rig:
        panel = rig.panel
        panel.fill(0xFFFF)
        panel.show()
        full = drawn_ma(rig, (20,) * 3)
        panel.limit_current(480)
        panel.show()
        for brightness, share in (0.125, 0.125), (1, 0.25):
            panel.brightness = brightness
            assert abs(drawn_ma(rig, (20,) * 3) / full - share) < 0.01
        panel.limit_current(None)
        assert abs(drawn_ma(rig, (20,) * 3) / full - 1) < 0.01


def test_deinit_ends_dark_even_if_oe_then_floats_low():
    with PanelRig(bits=1) as rig:
        with rig.panel as panel:
            panel.fill(0xFFFF)
            rig.shown()
            assert repr(panel).startswith("<Panel 16x4 bits=1 at ")
        assert lit(rig.exposure()) == []
        rig.pins["oe"].value(0)
        assert rig.leds.lit == [] and repr(panel) == "<Panel not in use>"
        for use in panel.show, panel.refresh, panel.estimate_current, lambda: panel.load(b""):
            with raises(RuntimeError, "deinit()"):
                use()
        panel.deinit()


def test_a_second_panel_takes_over_the_pins():
    with PanelRig(bits=1) as rig:
        first = rig.panel
        first.fill(0xFFFF)
        first.show()
        rig.panel = Panel(16, 4, bits=1, **rig.pins)
        rig.panel.pixel(1, 2, 0xFFFF)
        assert lit(rig.shown()) == [(1, 2)] and first.refresh_rate == 0


def test_with_no_timer_refresh_scans():
    with PanelRig(bits=1, timer=False) as rig:
        rig.panel.pixel(3, 3, 0xFFFF)
        assert lit(rig.shown()) == []
        rig.panel.refresh()
        assert lit(rig.leds.exposure) == [(3, 3)] and rig.leds.lit == []


def test_bad_arguments_name_the_fix_and_leave_the_running_panel_alone():
    with PanelRig(bits=1) as rig:
        rig.panel.pixel(2, 1, 0xFFFF)
        before, pins = rig.shown(), rig.pins
        for saying, changes in (
            ("width must be an int from 1 to 4096", {"width": 0}),
            ("height must be an int", {"height": 4.0}),
            ("at most 65535", {"width": 256, "height": 256}),
            ("height one of 2", {"height": 5}),
            ("need 5 address pins, not 4", {"height": 64, "address": pins["address"][:4]}),
            ("check tiles=", {"height": 256}),
            ("R1, G1, B1", {"rgb": pins["rgb"][:5]}),
            ("R1, G1, B1", {"rgb": [None] * 3}),
            ("R1, G1, B1", {"rgb": pins["clk"]}),
            ("in both halves", {"rgb": pins["rgb"][:5] + [None]}),
            ("rgb's B2 must be a board pin", {"rgb": pins["rgb"][:5] + ["5"]}),
            ("up to 6 pins", {"address": pins["clk"]}),
            ("le needs a pin of its own", {"le": pins["rgb"][0]}),
            ("from 1 to 10", {"bits": 11}),
            ("gamma", {"gamma": 0}),
            ("brightness", {"brightness": 255}),
            ("in any order", {"order": "RGG"}),
            ("z-stripe", {"mapping": "zigzag"}),
            ("z-stripe", {"mapping": {}}),
            ("multiples of 16", {"mapping": "blocks-of-16", "width": 24}),
            ("multiples of 4", {"mapping": "stripe", "height": 6}),
            ("to two pixels", {"mapping": lambda x, y: (0, x)}),
            ("(address, place)", {"mapping": lambda x, y: x}),
            ("a mapping's place", {"mapping": lambda x, y: (y % 2, x - 1)}),
            ("SM5368", {"rows": "serial"}),
            ("SM5368", {"rows": 16}),
            ("need 8 address pins", {"rows": "direct", "height": 16}),
            ("panels across", {"tiles": 2}),
            ("multiple of 3", {"tiles": (3, 1)}),
            ('"left" or "right"', {"serpentine": True}),
            ("0, 90, 180 or 270", {"rotation": 45}),
            ("FM6126A", {"chip": "ICN2053"}),
            ("a word each", {"precharge": 0x19}),
            ("0 to 65535", {"precharge": (1, 2, -3)}),
            ("leave it out", {"precharge": True, "chip": "FM6126A"}),
            ("would invert", {"precharge": True, "data_active_high": False}),
            ("oe_active_high", {"oe_active_high": "no"}),
            ("dead_time_us", {"dead_time_us": -1}),
            ("refresh_hz", {"refresh_hz": 60}),
            ("a class such as", {"bus": "PIOBus"}),
            ("to 18800000", {"baudrate": 25_000_000}),
            ("cpu_share", {"cpu_share": 50}),
            ("machine.Timer", {"timer": 3}),
        ):
            with raises((ValueError, TypeError), saying):
                Panel(**dict(dict(pins, width=16, height=4), **changes))
        assert rig.shown() == before


def test_bad_values_change_neither_the_frame_nor_the_leds():
    with PanelRig(4, 2, gamma=1) as rig:
        panel = rig.panel
        panel.load(bytes(range(232, 256)))
        before = rig.shown(255)
        for saying, action in (
            ("24 components", lambda: panel.load(bytes(16))),
            ("24 components", lambda: panel.load(None)),
            ("24 components", lambda: panel.load([(1, 2, 3)] * 8)),
            ("from 0 to 255", lambda: panel.load([0] * 23 + [256])),
            ("from 0 to 255", lambda: panel.load([0.5] * 24)),
            ("g must be an int from 0 to 255", lambda: panel.rgb(0, 256, 0)),
            ("r must be", lambda: panel.rgb(-1, 0, 0)),
            ("b must be", lambda: panel.rgb(0, 0, 0.5)),
            ("panel.rgb(r, g, b)", lambda: panel.fill((255, 0, 0))),
            ("panel.rgb(r, g, b)", lambda: panel.text("x", 0, 0, "red")),
            ("budget_ma", lambda: panel.limit_current(0)),
            ("one each for r, g and b", lambda: panel.limit_current(100, (1, 2))),
            ("channel_ma", lambda: panel.estimate_current(0.02)),
            ("brightness", lambda: setattr(panel, "brightness", 2)),
        ):
            with raises((ValueError, TypeError), saying):
                action()
        assert rig.shown(255) == before


def test_a_depth_that_would_flicker_is_refused_with_one_that_works():
    try:
        PanelRig(128, 32, bits=10)
    except ValueError as error:
        bits = int(str(error).split("use bits=")[1].split(",")[0])
    with PanelRig(128, 32, bits=bits) as rig:
        rig.bench.sleep(PERIOD)
        assert rig.panel.refresh_rate > 100


def test_a_24_bit_color_is_refused_but_for_white():
    with PanelRig(4, 2, bits=1) as rig:
        rig.panel.fill(0xFFFFFF)
        for color in 0xFF0000, 0x10000:
            with raises(ValueError, "rgb(r, g, b)"):
                rig.panel.fill(color)
            with raises(ValueError, "rgb(r, g, b)"):
                rig.panel.text("x", 0, 0, color)
        assert rig.shown() == [[WHITE] * 4] * 2


def test_on_a_panel_of_one_color_text_in_color_1_is_lit():
    with PanelRig(8, 4, HUB12, bits=1) as rig:
        rig.panel.text("H", 0, 0)
        letter = lit(rig.shown())
        rig.panel.fill(0)
        rig.panel.text("H", 0, 0, 1)
        assert letter and lit(rig.shown()) == letter


def test_auto_write_shows_each_drawing_call():
    with PanelRig(4, 2, bits=1) as rig:
        panel = rig.panel
        panel.pixel(0, 0, 0xFFFF)
        panel.auto_write = panel.auto_write = True
        assert panel.pixel(0, 0) == 0xFFFF and lit(rig.exposure()) == []
        panel.hline(2, 1, 2, 0xFFFF)
        assert lit(rig.exposure()) == [(0, 0), (2, 1), (3, 1)]
        panel.auto_write = False
        panel.fill(0)
        assert len(lit(rig.exposure())) == 3


def test_setting_the_rotation_is_like_building_with_it_and_keeps_the_picture():
    for first, then in (0, 90), (90, 270), (180, 90), (270, 0):
        shown = []
        for rotation in first, then:
            with PanelRig(4, 2, bits=1, rotation=rotation) as rig:
                panel = rig.panel
                panel.load(bytes([0, 0, 0, 255, 0, 0] + [0] * 18))
                before = rig.shown()
                panel.rotation = then
                assert rig.shown() == before and panel.rotation == then
                panel.load(bytes([0, 255, 0] * 3 + [0] * 15))
                panel.pixel(1, 1, 0x001F)
                shown.append((panel.width, rig.shown()))
        assert shown[0] == shown[1]
