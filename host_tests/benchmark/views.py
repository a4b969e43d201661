"""The rows for Digits, Pixels, text and Picture."""

from PIL import Image, ImageDraw, ImageFont
from rigs.emulator.firmware import prepared
from rigs.panels import INTERSTATE, board_prelude, panel_line

from mbi_drivers._host.picture import encode

from .figures import Figure

SINK = """
import mbi_drivers as mbi
display = mbi.MBI5025(mbi.PIOBus(pin(0), pin(1)), pin(2), pin(3), chips=%d)
"""
DISPLAYS = {
    "a sink chain": SINK % 2,
    "a Dimmer": SINK % 2 + "display = mbi.Dimmer(display)\n",
    "a Matrix": SINK % 1
    + "display = mbi.Matrix(display, [pin(4, n) for n in range(4)], columns=range(8))\n",
}
SENTENCE = "Platform 4: the 10:45 to Brighton is on time. "

# The calls of a font-to-py module, over glyphs of (width, rows).
FONT_MODULE = """
GLYPHS = %r
height = lambda: 20
hmap = lambda: True
reverse = lambda: False
def get_ch(character):
    width, rows = GLYPHS[character]
    return memoryview(rows), 20, width
"""


def digits(board):
    board.need_pio()
    for name, set_up in DISPLAYS.items():
        board.restart()
        set_up += "digits = mbi.Digits(display)\npixels = mbi.Pixels(display)\n"
        lines = [
            "digits.print(1111 * i + 1234)",
            "digits.print(i + 10.125)",
            "pixels[i] = 0xFF8000",
        ]
        whole, fraction, pixel = board.call("statements", set_up, lines, 4)
        yield Figure(f"Digits.print() of four digits on {name}", whole / 1000, "ms", at_most=2)
        yield Figure("the same for a float that is rounded", fraction / 1000, "ms", at_most=2)
        yield Figure(f"setting and showing one of its Pixels on {name}", pixel / 1000, "ms")


def font_of_20_pixels():
    font, glyphs = ImageFont.load_default(20), {}
    for character in set(SENTENCE):
        image = Image.new("1", (round(font.getlength(character)), 20))
        ImageDraw.Draw(image).text((0, 15), character, 1, font, anchor="ls")
        glyphs[character] = image.width, image.tobytes()
    return (FONT_MODULE % glyphs).encode()


def _panel(board):
    line = panel_line(64, 32, INTERSTATE, refresh_hz=200)  # which is quicker to emulate
    return f"{board_prelude(board.emulated.firmware)}panel = {line}\n"


def sign(board):
    board.emulated.put(prepared(board.kind, {"big.py": font_of_20_pixels()}))
    set_up = _panel(board) + f"import big\nshort = {SENTENCE!r}\nlong = 20 * short\n"
    frame = "panel.fill(0); panel.text(%s, %d - i, 6, font=%s)"
    frames = {
        "a 20-pixel font": frame % ("short", -100, "big"),
        "the same, 800 letters into a text": frame % ("long", -7500, "big"),
        "SMALL_FONT": frame % ("short", -100, "mbi.SMALL_FONT"),
    }
    target = 5 if board.firmware == "micropython" else 15
    for what, time in zip(frames, board.call("statements", set_up, list(frames.values()), 3)):
        yield Figure(f"fill() and text() on 64 x 32: {what}", time / 1000, "ms", at_most=target)


def small_font(board):
    program = """
        import gc, mbi_drivers, mbi_drivers._drawing
        gc.collect()
        before = gc.mem_alloc()
        font = mbi_drivers.SMALL_FONT
        gc.collect()
        print(gc.mem_alloc() - before)
    """
    yield Figure("RAM of SMALL_FONT", int(board.emulated.run(program)) / 1024, "KB", at_most=4)


def picture(board):
    wheel = Image.radial_gradient("L").resize((64, 32))
    frames = [
        Image.merge("RGB", [wheel.rotate(9 * n + part) for part in (0, 40, 80)]) for n in (0, 1, 2)
    ]
    board.emulated.put({"/film.ppm": b"".join(encode(frame, 30, False) for frame in frames)})
    set_up = _panel(board) + "film = mbi.Picture('/film.ppm')\n"
    (time,) = board.call("statements", set_up, ["film.draw(panel)"], 2)
    target = 30 if board.firmware == "micropython" else 15
    yield Figure("Picture on 64 x 32: frames a second", 1e6 / time, "", at_least=target)


VIEWS = {"digits": digits, "sign": sign, "small-font": small_font, "picture": picture}
