"""Text in each kind of font, against the fonts' own art. MicroPython runs this file too."""

import random

from rigs.bench import raises
from rigs.panels import PanelRig
from views.displays import Display
from views.fonts import BitmapFont, FontToPy, dots, random_art

from mbi_drivers import SMALL_FONT
from mbi_drivers._drawing import text as drawing
from mbi_drivers._drawing.canvas import GS8, RGB565, FrameBuffer

WIDTH, HEIGHT = 24, 10


def drawn(text, x, y, font, scale=1, ink=1, paper=0, format=GS8):
    """The points that got the ink. All the others must still be paper."""
    canvas = FrameBuffer(bytearray(2 * WIDTH * HEIGHT), WIDTH, HEIGHT, format)
    canvas.fill(paper)
    drawing.draw(canvas, WIDTH, HEIGHT, format, text, x, y, ink, font, scale)
    colors = {(x, y): canvas.pixel(x, y) for x in range(WIDTH) for y in range(HEIGHT)}
    assert set(colors.values()) <= {ink, paper}
    return {point for point in colors if colors[point] == ink}


def placed(points, left, top, scale=1):
    every = [
        (left + scale * x + right, top + scale * y + down)
        for x, y in points
        for right in range(scale)
        for down in range(scale)
    ]
    return {(x, y) for x, y in every if 0 <= x < WIDTH and 0 <= y < HEIGHT}


def spelled(text, art, places=None, ascent=0):
    """The text's points, and its width."""
    points, pen = [], 0
    for character in text:
        rows = art[character]
        dx, dy, step = places[character] if places else (0, -len(rows), len(rows[0]))
        points += [(pen + dx + x, ascent - dy - len(rows) + y) for x, y in dots(rows)]
        pen += step
    return points, pen


def assert_draws_anywhere(font, art, *metrics):
    texts = ["".join([random.choice(list(art)) for _ in range(size)]) for size in range(12)]
    for _ in range(60):
        text, scale = random.choice(texts), random.choice((1, 1, 2, 3, 16))
        points, width = spelled(text, art, *metrics)
        x, y = (
            random.randint(-scale * width - 3, WIDTH + 2),
            random.randint(-10 * scale, HEIGHT + 2),
        )
        ink, paper, format = random.choice(
            ((1, 0, GS8), (0, 9, GS8), (255, 1, GS8), (0xF800, 0, RGB565), (0, 1, RGB565))
        )
        assert drawn(text, x, y, font, scale, ink, paper, format) == placed(points, x, y, scale)
        assert drawing.width(text, font, scale) == scale * width


def test_a_font_to_py_font_clips_at_every_edge():
    random.seed(1)
    art = random_art(9, (1, 3, 8, 9, 17))
    assert_draws_anywhere(FontToPy(art), art)
    assert_draws_anywhere(FontToPy(art, reverse=True), art)


def test_a_circuitpython_fonts_glyphs_sit_on_the_baseline_and_may_overhang():
    random.seed(2)
    art = random_art(6, (2, 5, 9, 4))
    places = {"a": (1, 0, 4), "b": (-2, -2, 2), "c": (0, 3, 6), "d": (-2, 1, 0)}
    assert_draws_anywhere(BitmapFont(art, places, 7), art, places, 7)


def test_a_missing_character_is_one_box():
    box = dots(["####"] + ["#..#"] * 5 + ["####"])
    for missing in "☃", "\n", "\0", "😀":
        assert drawn(missing, 0, 0, SMALL_FONT) == set(box)
    font = BitmapFont(random_art(4, [2]), {"a": (0, 0, 3)}, 4)
    assert drawn("☃", 0, 0, font) == set(dots(["###", "#.#", "#.#", "###"]))
    assert drawing.width("☃a", font, 1) == 7


def test_the_built_in_font_can_be_scaled():
    canvas = FrameBuffer(bytearray(192), 24, 8, GS8)
    canvas.text("R°", 0, 0, 1)
    points = [(x, y) for x in range(24) for y in range(8) if canvas.pixel(x, y)]
    for x in (0, -13, -30):
        assert drawn("R°", x, -3, None, 2) == placed(points, x, -3, 2)
    assert drawing.width("R°", None, 1) == drawing.width(b"abc", None, 1) == 24


def test_a_scroller_looks_up_only_the_letters_that_come_into_view():
    random.seed(3)
    art = random_art(2, [4] * 200)  # more glyphs than are kept
    font, text = FontToPy(art), "".join(sorted(art))
    points = spelled(text, art)[0]
    for places in (range(-700, -730, -1), range(-730, -700)):
        drawn(text, places[0], 0, font)
        font.asked = 0
        for x in places:
            assert drawn(text, x, 0, font) == placed(points, x, 0)
        assert font.asked < 30
    for x in range(0, -800, -20):
        assert drawn(text, x, 0, font) == placed(points, x, 0)


def test_a_panel_and_a_matrix_show_it_in_their_colours():
    art = {"a": ["#..", ".#."]}
    font, wanted = FontToPy(art), placed(spelled("aa", art)[0], -1, 0, 2)
    with PanelRig(8, 4, bits=1) as rig:
        rig.panel.text("aa", -1, 0, rig.panel.rgb(255, 0, 255), font=font, scale=2)
        assert rig.shown() == [
            [(1, 0, 1) if (x, y) in wanted else (0, 0, 0) for x in range(8)] for y in range(4)
        ]
        assert rig.panel.text_width("aa", font=font, scale=2) == 12
    with Display("matrix", auto_write=True) as rig:
        rig.display.text("aa", -1, 0, font=font, scale=2)
        assert rig.lit() == sorted([8 * y + x for x, y in wanted if x < 8])
        assert rig.display[0] == 15 and rig.display.text_width("aa") == 16


def test_bad_arguments_are_refused():
    for arguments, error, words in (
        ((12, 0, 0, SMALL_FONT), TypeError, "text must be a str"),
        (("a", 0.5, 0, SMALL_FONT), TypeError, "x must be an int"),
        (("a", 0, 0, "arial"), TypeError, "font must be SMALL_FONT, a font-to-py module"),
        (("a", 0, 0, FontToPy(random_art(2, [2]), hmap=False)), ValueError, "font_to_py.py -x"),
        (("a", 0, 0, None, 0), ValueError, "scale must be an int from 1 to 16"),
        (("a", 0, 0, None, 1.5), TypeError, "scale must be an int from 1 to 16"),
    ):
        with raises(error, words):
            drawn(*arguments)
