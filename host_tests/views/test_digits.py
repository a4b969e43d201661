"""Digits, read off the virtual chips. MicroPython runs this file too."""

import random

from rigs.bench import raises
from views.displays import KINDS, Display

from mbi_drivers import Digits

SHAPES = {
    "0": "abcdef", "1": "bc", "2": "abdeg", "3": "abcdg", "4": "bcfg", "5": "acdfg",
    "6": "acdefg", "7": "abc", "8": "abcdefg", "9": "abcdfg", "A": "abcefg", "b": "cdefg",
    "C": "adef", "c": "deg", "d": "bcdeg", "E": "adefg", "F": "aefg", "G": "acdef", "H": "bcefg",
    "h": "cefg", "I": "ef", "i": "e", "J": "bcde", "L": "def", "n": "ceg", "O": "abcdef",
    "o": "cdeg", "P": "abefg", "q": "abcfg", "r": "eg", "S": "acdfg", "t": "defg", "U": "bcdef",
    "u": "cde", "y": "bcdfg", " ": "", "-": "g", "_": "d", "=": "dg", "°": "abfg", "'": "b",
    '"': "bf", "[": "adef", "]": "abcd", "?": "abeg",
}  # fmt: skip


def seen(rig, segments="abcdefg.", pitch=8, count=4):
    """The names of each digit's lit segments."""
    lit = rig.lit()
    return [
        "".join(sorted([segments[at % pitch] for at in lit if at // pitch == digit]))
        for digit in range(count)
    ]


def spelled(text):
    digits = []
    for character in text:
        if character in ".:":
            digits[-1] = character + digits[-1]
        else:
            digits.append(SHAPES[character])
    return digits


def shuffled(items):
    return sorted(items, key=lambda _: random.random())


def test_every_character_has_its_shape():
    with Display("sink") as rig:
        digits = Digits(rig.display)
        for character, shape in SHAPES.items():
            digits.print(character)
            assert seen(rig) == [shape, "", "", ""], character


def test_any_wiring_of_any_display_shows_the_same():
    random.seed(1)
    for kind in KINDS * 3:
        segments, reverse = "".join(shuffled("abcdefg.")), random.getrandbits(1)
        text = "".join([random.choice(list(SHAPES)) + random.choice(("", ".")) for _ in range(4)])
        with Display(kind) as rig:
            digits = Digits(rig.display, segments=segments, reverse=reverse)
            digits.print("8.8.8.8.")
            digits.print(text)
            shown = seen(rig, segments)
            assert (list(reversed(shown)) if reverse else shown) == spelled(text)


def test_numbers_stand_at_the_right_and_floats_are_rounded_to_fit():
    with Display("sink") as rig:
        digits = Digits(rig.display)
        for value, text in (
            (7, "   7"), (-42, " -42"), (9999, "9999"), (True, "   1"), (12.5, " 12.5"),
            (20.0, " 20.0"), (0.1, "  0.1"), (3.14159, "3.142"), (-3.14159, "-3.14"),
            (99.996, "100.0"), (999.96, "1000"), (1234.4, "1234"), (-123.4, "-123"),
            (1e-7, "0.000"), (-0.0001, "0.000"), ("12", "12  "), ("", "    "), (".5", " .5  "),
            ("1..", "1. .  "), ("beef", "bEEF"), ("21°C", "21°C"), ("12:34", "12.34"),
        ):  # fmt: skip
            digits.print(value)
            assert seen(rig) == spelled(text), value


def test_a_float_is_within_half_of_its_last_place():
    random.seed(2)
    names = {"".join(sorted(SHAPES[each])): each for each in "0123456789- "}
    with Display("sink") as rig:
        digits = Digits(rig.display)
        for _ in range(60):
            value = random.uniform(-0.99, 9.9) * 10 ** random.randint(-2, 3)
            digits.print(value)
            text = "".join([names[each.lstrip(".")] + "." * ("." in each) for each in seen(rig)])
            places = len(text.partition(".")[2])
            assert abs(float(text) - value) <= 0.5001 * 10**-places, (value, text)


def test_a_colon_of_its_own_and_spare_channels():
    segments = "-abcdefg.:-"
    with Display("sink") as rig:
        rig.display[0] = rig.display[31] = 1
        digits = Digits(rig.display, segments=segments)
        digits.print("1:2.")
        assert len(digits) == 2
        assert seen(rig, segments, 11, 2) == ["-:bc", ".abdeg"] and 31 in rig.lit()


def test_digits_with_no_point():
    with Display("sink") as rig:
        digits = Digits(rig.display, segments="abcdefg")
        digits.print(12.7)
        assert seen(rig, "abcdefg", 7) == spelled("  13")
        with raises(ValueError, "segments has no '.'"):
            digits.print("1.5")
        with raises(ValueError, "from 0 to 127"):
            digits[0] = 0x80


def test_items_are_raw_segments():
    for kind in KINDS:
        with Display(kind) as rig:
            digits = Digits(rig.display)
            digits.print("1.")
            digits[-1] = 0b1001001
            digits[1:3] = 2, 0
            assert list(digits) == [0x86, 2, 0, 0x49]
            assert seen(rig) == [".bc", "b", "", "adg"]


def test_segments_are_fully_lit_at_any_depth():
    for kind, bits in (("dimmer", 1), ("dimmer", 12), ("matrix", 8)):
        with Display(kind, bits) as rig:
            rig.display.fill((1 << bits) - 1)
            rig.display.show()
            full = rig.light()[0]
            Digits(rig.display).print("8")
            assert abs(rig.light()[0] / full - 1) < 0.01


def test_a_change_is_latched_once():
    with Display("sink") as rig:
        digits = Digits(rig.display)
        digits.print(1111)
        rig.leds.reset_exposure()
        digits.print(2222)
        rig.bench.sleep(0.001)
        assert len(set(rig.leds.exposure)) == 4  # always lit, never lit, only before, only after
        assert rig.display.auto_write


def test_what_cannot_be_shown_is_refused_and_changes_nothing():
    for kind in KINDS:
        with Display(kind) as rig:
            digits = Digits(rig.display)
            digits.print(1234)
            for value, error, words in (
                (12345, ValueError, "12345 needs 5 digits, but there are only 4"),
                (-1000, ValueError, "needs 5 digits"),
                (9999.6, ValueError, "needs 5 digits"),
                ("HELLO", ValueError, "'HELLO' needs 5"),
                ("1W", ValueError, "cannot show 'W'"),
                (float("nan"), ValueError, "finite"),
                (float("inf"), ValueError, "finite"),
                (None, TypeError, "a str, an int or a float"),
                (b"12", TypeError, "a str, an int or a float"),
            ):
                with raises(error, words):
                    digits.print(value)
            with raises(ValueError, "from 0 to 255"):
                digits[:2] = 1, 256
            with raises(IndexError, "from -4 to 3"):
                digits[4] = 1
            digits.show()
            assert seen(rig) == spelled("1234")


def test_bad_wiring_is_refused():
    with Display("matrix") as rig:
        for options, error, words in (
            ({"count": 5}, ValueError, "from 1 to 4"),
            ({"segments": "abcdef"}, ValueError, "a to g once each"),
            ({"segments": "abcdefgg"}, ValueError, "a to g once each"),
            ({"segments": "abcdefgh"}, ValueError, "a to g once each"),
            ({"segments": None}, TypeError, "a to g once each"),
            ({"segments": "abcdefg.:"}, ValueError, "only 8"),
            ({"reverse": "yes"}, TypeError, "reverse"),
        ):
            with raises(error, words):
                Digits(rig.display, **options)
        with raises(TypeError, "a sink chain, a Dimmer or a Matrix"):
            Digits([0] * 8)


def test_deinit_darkens_the_digits_and_leaves_the_display():
    with Display("dimmer") as rig:
        rig.display[31] = 15
        with Digits(rig.display, 2) as digits:
            digits.print(88)
        assert rig.lit() == [31]
        with raises(RuntimeError, "deinit"):
            digits.print(1)
        digits = Digits(rig.display)
        rig.display.deinit()
        with raises(RuntimeError, "deinit"):
            digits.print(1)
        digits.deinit()
