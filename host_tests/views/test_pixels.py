"""Pixels, read off the virtual chips. MicroPython runs this file too."""

import random

from rigs.bench import close, raises
from views.displays import KINDS, Display

from mbi_drivers import Pixels


def test_each_colour_gets_its_share_of_light_and_reads_back_as_stored():
    random.seed(3)
    for kind, bits in (("dimmer", 4), ("dimmer", 8), ("dimmer", 11), ("matrix", 5)):
        with Display(kind, bits) as rig:
            pixels = Pixels(rig.display, 2, order="GRB")
            color = tuple([random.getrandbits(8) for _ in range(3)])
            pixels[:] = color, 0xFF0000
            light = rig.light()
            shares = [255 * share / light[4] for share in light[:6]]
            wanted = [color[1], color[0], color[2], 0, 255, 0]
            assert close(shares, wanted, 128 / ((1 << bits) - 1) + 0.5)
            assert list(pixels) == [color, (255, 0, 0)]


def test_a_sink_lights_the_components_from_128_up():
    with Display("sink") as rig:
        pixels = Pixels(rig.display)
        pixels[-1] = (255, 127, 128)
        assert len(pixels) == pixels.n == 10 and rig.lit() == [27, 29]


def test_no_pixel_spans_two_rows():
    with Display("matrix") as rig:
        pixels = Pixels(rig.display)
        pixels.fill(0x0000FF)
        assert len(pixels) == 8 and rig.lit() == [2, 5, 10, 13, 18, 21, 26, 29]


def test_listed_channels_follow_the_order_and_the_rest_are_left_alone():
    for kind in KINDS:
        with Display(kind, 1) as rig:
            rig.display[5] = 1
            pixels = Pixels(rig.display, order="BGR", channels=[(0, 8, 16), (31, 9, 1)])
            pixels[0], pixels[1] = (255, 0, 0), (0, 255, 255)
            assert rig.lit() == [5, 9, 16, 31]
            pixels.deinit()
            assert rig.lit() == [5]


def test_without_auto_write_changes_wait_for_show():
    for kind in KINDS:
        with Display(kind) as rig:
            pixels = Pixels(rig.display, 2, auto_write=False)
            pixels[0] = 0xFF0000
            pixels.buf[5] = 255
            rig.display.show()
            assert rig.lit() == []
            pixels.write()
            assert rig.lit() == [0, 5]
            pixels.load(b"\0\xff\0\0\0\0")
            pixels.show()
            assert rig.lit() == [1]


def test_brightness_is_the_displays():
    with Display("dimmer") as rig:
        pixels = Pixels(rig.display)
        pixels[0] = (255, 0, 0)
        full = rig.light()[0]
        pixels.brightness = 0.5
        assert abs(rig.light()[0] / full - 0.5) < 0.02
        assert pixels.brightness == rig.display.brightness == 0.5 and pixels[0] == (255, 0, 0)


def test_a_bad_colour_changes_nothing():
    with Display("sink") as rig:
        pixels = Pixels(rig.display, 2)
        pixels[0] = 0x00FF00
        for color, error in ((1 << 24, ValueError), ((256, 0, 0), ValueError), ("red", TypeError)):
            with raises(error, "from 0 to 255"):
                pixels[:] = 0xFFFFFF, color
            with raises(error, "from 0 to 255"):
                pixels.fill(color)
        with raises(ValueError, "6 components"):
            pixels.load(bytes(5))
        with raises(ValueError, "from 0 to 255"):
            pixels.load([255, 255, 255, 255, 255, 256])
        with raises(IndexError, "from -2 to 1"):
            pixels[2] = 0
        pixels.show()
        assert rig.lit() == [1]


def test_bad_wiring_is_refused():
    with Display("sink") as rig:
        for options, error, words in (
            ({"n": 11}, ValueError, "from 1 to 10"),
            ({"order": "RGBW"}, ValueError, "R, G and B"),
            ({"channels": [0, 1, 2]}, ValueError, "three channels"),
            ({"channels": []}, ValueError, "three channels"),
            ({"channels": 3}, TypeError, "three channels"),
            ({"channels": [(0, 1, 32)]}, ValueError, "from 0 to 31"),
            ({"channels": [(0, 1, 2), (2, 3, 4)]}, ValueError, "twice"),
        ):
            with raises(error, words):
                Pixels(rig.display, **options)
