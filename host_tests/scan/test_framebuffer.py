"""The portable FrameBuffer gives the pixels of MicroPython's own."""

import ast
import subprocess
from array import array
from pathlib import Path
from types import SimpleNamespace

import adafruit_framebuf
import framebuffer_drawings as drawings
import pytest
from rigs.bench import Rig
from rigs.emulator import CIRCUITPYTHON
from rigs.emulator.firmware import unix_micropython
from rigs.emulator.fixtures import boot_or_skip
from rigs.fake_ulab import MODULES, on_numpy

from mbi_drivers import Matrix
from mbi_drivers._drawing import framebuffer, framebuffer_blit
from mbi_drivers._drawing.framebuffer import GS8, MONO_HLSB, RGB565, FrameBuffer

HERE = Path(__file__).parent
SEEDS, STEPS = 210, 40
needs_micropython = pytest.mark.skipif(not unix_micropython(), reason="needs micropython")


def on_micropython(module, expression):
    program = (
        f"import sys; sys.path[:0] = {[str(HERE), str(HERE.parents[1])]}\n"
        f"from framebuffer_drawings import *\n{module} as module\nprint({expression})"
    )
    command = [unix_micropython(), "-X", "heapsize=16M", "-c", program]
    return ast.literal_eval(subprocess.check_output(command, text=True))


@needs_micropython
@pytest.mark.parametrize(
    "module", ["import framebuf", "from mbi_drivers._drawing import framebuffer"]
)
def test_random_drawings_match_micropython(module):
    theirs = on_micropython(module, f"[play(module, seed, {STEPS}) for seed in range({SEEDS})]")
    for seed in range(SEEDS):
        assert drawings.play(framebuffer, seed, STEPS) == theirs[seed], seed


def test_circuitpython_draws_the_same():
    pico = boot_or_skip(CIRCUITPYTHON)
    pico.run((HERE / "framebuffer_drawings.py").read_text())
    pico.run("from mbi_drivers._drawing import framebuffer")
    for seed in (RGB565, MONO_HLSB, GS8):
        printed = pico.run(
            f"print((play(framebuffer, {seed}, 16), text_is_in_cells(framebuffer, {seed})))"
        )
        assert ast.literal_eval(printed) == (drawings.play(framebuffer, seed, 16), True)


def test_circuitpythons_own_modules_draw_the_same():
    pico = boot_or_skip(CIRCUITPYTHON)
    pico.run((HERE / "framebuffer_drawings.py").read_text())
    pico.run("import displayio; from mbi_drivers._drawing import framebuffer as fb")
    for check in (
        "all(drawn_alike_on_a_bitmap(fb, displayio, n, 8) for n in range(2))",
        "all(shows_a_bitmap_through_its_palette(fb, displayio, n) for n in range(10))",
        f"blits(fb, 1, 21) == {drawings.blits(framebuffer, 1, 21)}",
    ):
        assert pico.run(f"print({check})", timeout=60) == "True\n", check


@pytest.fixture(params=["loops", "ulab"])
def displayio(request, monkeypatch):
    """The stand-in. Sprites are drawn once by the loops, and once by ulab in small bands."""
    with on_numpy("mbi_drivers._drawing.ulab_blit") as ulab_blit:
        ulab_blit._BAND = 40
        monkeypatch.setattr(framebuffer_blit, "ulab_blit", request.param == "ulab" and ulab_blit)
        monkeypatch.setattr(framebuffer_blit, "_FEW", 0)
        yield MODULES["displayio"]


@needs_micropython
def test_sprites_match_micropython(displayio):
    assert drawings.blits(framebuffer, 5, 400) == on_micropython(
        "import framebuf", "blits(module, 5, 400)"
    )


def test_bitmaptools_draws_as_the_loops_do(displayio):
    for seed in range(20):
        assert drawings.drawn_alike_on_a_bitmap(framebuffer, displayio, seed, STEPS), seed


def test_blit_takes_a_bitmap_and_its_palette(displayio):
    for seed in range(60):
        assert drawings.shows_a_bitmap_through_its_palette(framebuffer, displayio, seed), seed


@pytest.mark.parametrize(
    "convert", [lambda c: c, lambda c: c >> 8 | (c & 255) << 8, lambda c: c ^ 0x0F0F]
)
def test_blit_takes_a_color_converter(displayio, convert):
    bitmap, pixels = displayio.Bitmap(3, 1, 65536), array("H", [7] * 3)
    bitmap[0, 0], bitmap[1, 0], bitmap[2, 0] = values = 0x00F8, 0xABCD, 5
    FrameBuffer(pixels, 3, 1, RGB565).blit(bitmap, 0, 0, -1, SimpleNamespace(convert=convert))
    assert list(pixels) == list(map(convert, values))


def test_on_a_matrix_a_palettes_colors_become_levels(displayio):
    bitmap, palette = displayio.Bitmap(3, 1, 3), displayio.Palette(3)
    bitmap[1, 0], bitmap[2, 0], palette[1], palette[2] = 1, 2, 0x008000, 0xFF0000
    with Rig() as rig:
        matrix = Matrix(rig.sinks()[0], [rig.pin(10)], bits=4)
        matrix.blit(bitmap, 0, 0, -1, palette)
        assert matrix[:3] == [0, 8, 15]


def test_a_palette_that_is_too_short_is_named_and_draws_nothing(displayio):
    bitmap, levels = displayio.Bitmap(2, 2, 4), bytearray(b"1234")
    bitmap[1, 1] = 3
    with pytest.raises(ValueError, match="no colour 3"):
        FrameBuffer(levels, 2, 2, GS8).blit(bitmap, 0, 0, -1, displayio.Palette(3))
    assert levels == b"1234"


def test_text_has_a_cell_for_each_byte():
    assert [seed for seed in range(SEEDS) if not drawings.text_is_in_cells(framebuffer, seed)] == []


@needs_micropython
def test_micropython_has_those_cells_too():
    assert on_micropython("import framebuf", "all(text_is_in_cells(module, n) for n in range(99))")


@needs_micropython
def test_a_buffer_must_be_as_large_as_micropython_wants():
    least = (
        "[min(n for n in range(300) if fits(n, width, 9, format, width + more))"
        " for format in range(7) for width in (1, 8, 11) for more in (0, 3)]"
    )
    fits = (
        "def fits(size, *shape):\n"
        " try: return module.FrameBuffer(bytearray(size), *shape)\n"
        " except ValueError: pass\n"
    )
    names = {"module": framebuffer}
    exec(fits, names)
    assert eval(least, names) == on_micropython(fits + "import framebuf", least)


def test_a_line_of_shallow_slope_rounds_as_on_the_board():
    levels = bytearray(10)
    FrameBuffer(levels, 5, 2, GS8).line(0, 0, 4, 1, 1)
    assert list(levels) == [1, 1, 0, 0, 0, 0, 0, 1, 1, 1]


def test_blit_takes_adafruits_framebuffer_as_source_and_palette():
    sprite = adafruit_framebuf.FrameBuffer(bytearray([0b01, 0b10, 0b11]), 3, 2)
    palette = adafruit_framebuf.FrameBuffer(bytearray(6), 2, 1, adafruit_framebuf.RGB888)
    palette.pixel(0, 0, 4)
    palette.pixel(1, 0, 9)
    levels = bytearray([7] * 12)
    canvas = FrameBuffer(levels, 4, 3, GS8)
    canvas.blit(sprite, -1, 0, 0)
    canvas.blit(sprite, 2, 1, -1, palette)
    assert list(levels) == [7, 1, 7, 7, 1, 1, 9, 4, 7, 7, 4, 9]


def test_no_method_goes_through_an_override():
    def refuse(*_):
        raise AssertionError("an override was called")

    names = [name for name in vars(FrameBuffer) if not name.startswith("_")]
    canvas = type("Overriding", (FrameBuffer,), dict.fromkeys(names, refuse))(
        levels := bytearray(256), 16, 16, GS8
    )
    plain = FrameBuffer(expected := bytearray(256), 16, 16, GS8)
    for each in (canvas, plain):
        dice = drawings.Dice(0)
        for _ in range(200):
            name, arguments = drawings.step(dice, framebuffer, each)
            getattr(FrameBuffer, name)(each, *arguments)
        FrameBuffer.text(each, "a", 0, 0)
    assert levels == expected
    assert all(name.startswith("_fb_") for name in vars(canvas))


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        ("fill('red')", TypeError, "str to int"),
        ("pixel(1.0, 0, 1)", TypeError, "float to int"),
        ("pixel(0, 0, 0.5)", TypeError, "float to int"),
        ("rect(0, 0, 4, 2.5, 1)", TypeError, "float to int"),
        ("text(12, 0, 0)", TypeError, "must be a str"),
        ("poly(0, 0, [0, 0, 3, 3], 1)", TypeError, "must be an array"),
        ("poly(0, 0, array('f', [0, 0, 3, 3]), 1)", TypeError, "float to int"),
        ("blit(b'1234', 0, 0)", TypeError, "takes a Matrix"),
        ("blit((b'1', 1, 1), 0, 0)", ValueError, "buffer, width, height"),
        ("blit((b'1', 2, 1, 6), 0, 0)", ValueError, "at least 2 bytes"),
        ("blit((b'\\0\\2', 1, 2, 6), 0, 0, -1, (b'ab', 2, 1, 6))", ValueError, "no colour 2"),
    ],
)
def test_bad_input_is_named_and_draws_nothing(call, error, words):
    levels = bytearray(16)
    with pytest.raises(error, match=words):
        eval(f"canvas.{call}", {"canvas": FrameBuffer(levels, 4, 4, GS8), "array": array})
    assert not any(levels)
