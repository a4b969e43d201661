"""Pixels beside PixelBuf and under Adafruit's animations; and the views on MicroPython itself."""

import importlib
import random
import sys
import time

import pytest
from adafruit_pixelbuf import PixelBuf
from ports import test_micropython
from rigs.bench import close
from strip.test_peers import PLAY, N, neopixel_line, pixelbuf_line
from views.displays import Display

from mbi_drivers import Pixels


@pytest.mark.parametrize("seed", range(3))
def test_pixels_read_back_as_pixelbuf_and_the_strip_do(seed):
    class Peer(PixelBuf):
        def _transmit(self, data):
            pass

    rng, names = random.Random(seed), {}
    exec(PLAY, names)
    play = names["play"]
    lines = [pixelbuf_line(rng, False) for _ in range(40)]
    pixels = Pixels(Display("sink").display, N, order="GRB")
    assert play(pixels, lines) == play(Peer(N, byteorder="GRB"), lines)
    lines = [pixelbuf_line(rng, True) for _ in range(20)] + [neopixel_line(rng) for _ in range(20)]
    pixels = Pixels(Display("sink").display, N)
    assert play(pixels, lines) == play(Display("sink").strip(N)[0], lines)


def forget_animations():
    for name in [name for name in sys.modules if name.startswith("adafruit_led_animation")]:
        del sys.modules[name]


@pytest.fixture
def fresh_imports():
    yield forget_animations()
    forget_animations()


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("Blink", {"color": 0xFF0000}),
        ("Chase", {"color": (0, 255, 0)}),
        ("ColorCycle", {}),
        ("Comet", {"color": (0, 0, 255), "tail_length": 3}),
        ("Rainbow", {"period": 0.2}),
        ("RainbowChase", {}),
        ("RainbowSparkle", {"period": 0.2}),
        ("Pulse", {"color": (255, 0, 255), "period": 0.2}),
        ("Sparkle", {"color": (255, 255, 0)}),
    ],
)
def test_adafruits_animations(fresh_imports, monkeypatch, name, options):
    with Display("dimmer", 8) as rig:
        # The library keeps the clock that it finds at its import.
        monkeypatch.setattr(time, "monotonic_ns", lambda: int(rig.bench.now_ns))
        rig.display[31] = 255
        pixels, pictures = Pixels(rig.display), set()
        module = importlib.import_module(f"adafruit_led_animation.animation.{name.lower()}")
        animation = getattr(module, name)(pixels, 0.01, **options)
        for _ in range(4):
            assert animation.animate()
            light = rig.light()
            shown = [round(255 * share / light[31]) for share in light[:30]]
            pictures.add(tuple(shown))
            if "Sparkle" not in name:  # Those change pixels again after they show.
                assert close(shown, list(pixels.buf), 1)
        assert len(pictures) > 1


@pytest.mark.skipif(not test_micropython.unix_micropython(), reason="needs the micropython command")
@pytest.mark.parametrize("module", ["test_digits", "test_pixels", "test_picture", "test_text"])
def test_on_micropython(module):
    test_micropython.test_scenarios(f"views.{module}", [])
