"""The views under real firmware, whose floats, strings, files and fonts are its own."""

from pathlib import Path

from rigs.emulator import CIRCUITPYTHON
from rigs.emulator.fixtures import on
from rigs.firmware import PICOS, Rig
from views.fonts import dots
from views.test_digits import spelled
from views.test_small_font import GLYPHS

MATRIX = """
sink = mbi.MBI5025(mbi.BitBang(CLK, SDI), LE, OE)
matrix = mbi.Matrix(sink, address=ROWS, timer=False)
"""


def matrix_on(rig):
    leds = rig.sinks("MBI5025")
    leds = rig.bench.matrix(leds, address=rig.pins.rows)
    rig.run(MATRIX)
    return leds


def lit(rig, leds, program):
    rig.run(program + "\nmatrix.show()")
    leds.reset_exposure()
    rig.run("matrix.refresh()")
    assert rig.bench.violations == []
    return {(x, y) for y, row in enumerate(leds.exposure) for x, share in enumerate(row) if share}


@on(*PICOS)
def test_digits_show_what_they_do_on_the_desktop(target):
    rig = Rig(target)
    chain = rig.sinks("MBI5025", 4)
    rig.run("digits = mbi.Digits(mbi.MBI5025(mbi.BitBang(CLK, SDI), LE, OE, chips=4))")
    for value, text in (
        (12.3, "12.3"), (-0.1, "-0.1"), (1e-9, "0.0000000"), (-99999.5, "-99999.5"),
        (2e7, "20000000"), (-1234567, "-1234567"), ("-21.5°C  ", "-21.5°C  "),
    ):  # fmt: skip
        rig.run(f"digits.print({value!r})")
        shown = [
            "".join(sorted("abcdefg."[at % 8] for at in chain.lit if at // 8 == digit))
            for digit in range(8)
        ]
        assert shown == ([""] * 8 + spelled(text))[-8:], value


@on(*PICOS)
def test_the_small_font_and_a_picture(target):
    rig = Rig(target)
    rig.board.put({"/sample.ppm": Path(__file__).with_name("sample.ppm").read_bytes()})
    leds = matrix_on(rig)
    wanted = {
        (2 * x + right - 3, 2 * y + down + 1)
        for x, y in dots([".".join(rows) for rows in zip(GLYPHS["é"], GLYPHS["€"])])
        for right in (0, 1)
        for down in (0, 1)
    }
    shown = lit(rig, leds, "matrix.text('é€', -3, 1, font=mbi.SMALL_FONT, scale=2)")
    assert shown == {(x, y) for x, y in wanted if 0 <= x < 16}
    rig.run("matrix.fill(0); film = mbi.Picture('/sample.ppm')")
    assert lit(rig, leds, "for _ in range(5): film.draw(matrix, 2, 3)") == {(3, 3), (9, 4)}


@on(CIRCUITPYTHON)
def test_circuitpythons_own_font(target):
    rig = Rig(target)
    leds = matrix_on(rig)
    rig.run("import terminalio; font = terminalio.FONT; tile = font.get_glyph(ord('g'))")
    wanted = rig.value(
        "[(x + 5, y + 1) for x in range(tile.width) for y in range(tile.height)"
        " if tile.bitmap[tile.tile_index * tile.width + x, y]]"
    )
    assert wanted and lit(rig, leds, "matrix.text('g', 5, 1, font=font)") == set(wanted)
    assert rig.value("matrix.text_width('gig', font=font) / tile.width") == 3
