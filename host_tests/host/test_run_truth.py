"""`run` takes no wrong input in silence, and claims no success that it has not seen."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image
from rigs.run_command import last_picture, pictures, run_fixture  # noqa: F401

from mbi_drivers._host.cli import main
from mbi_drivers.testing import Board

ROOT = Path(__file__).parents[2]
BUTTON = ROOT / "boards" / "examples" / "button" / "main.py"
LEDS = "leds = MBI5167(BitBang(2, 3), 4, 5)\n"
PANEL = "panel = Panel(8, 4, rgb=range(6), address=[6], clk=11, le=12, oe=13)\n"


def test_a_button_is_pressed_and_the_last_picture_saved(tmp_path, capsys):
    options = ["--press", "15@0.2", "--press", "GP15@0.4+0.3", "--png", str(tmp_path / "a.png")]
    assert main(["run", str(BUTTON), "--seconds", "1", *options]) == 0
    assert last_picture(capsys.readouterr().out) == ["..#............."]
    with Board() as board, Image.open(tmp_path / "a.png") as saved:
        board.press(15, at=0.2)
        board.press(15, at=0.4)
        board.run(BUTTON)
        assert (saved.format, saved.tobytes()) == ("PNG", board.picture().tobytes())


def test_a_press_is_waited_for_after_the_last_line_and_the_advice_for_it_works(run):
    source = (
        f"{LEDS}from machine import Pin\nPin(9, Pin.IN, Pin.PULL_UP).irq(lambda _: leds.fill(1))"
    )
    (advice,) = re.findall(r"--press \S+", run(source))
    assert last_picture(run(source, *advice.split())) == ["########"]


def test_a_wrong_press_is_not_taken_in_silence(run, capsys):
    assert "0-29" in run(LEDS, "--press", "40@1", status=1)
    assert "is an output" in run(LEDS, "--press", "4@1", status=1)
    assert "more --seconds" in run(LEDS, "--press", "15@6", status=1)
    assert "has not made it an input" in run(LEDS, "--press", "15@1")
    assert "has no pull" in run("from machine import Pin; Pin(15, Pin.IN)", "--press", "15@1")
    for press in "15", "@1", "15@-1", "15@nan", "15@1+":
        with pytest.raises(SystemExit):
            run(LEDS, "--press", press)
        assert "as in 15@0.5" in capsys.readouterr().err


@pytest.mark.parametrize(
    "source", ["1 / 0", "raise SystemExit(2)", "import socket; socket.socket()"]
)
def test_a_failure_gets_no_word_of_success(source, tmp_path, capsys):
    (tmp_path / "main.py").write_text(source)
    assert main(["run", str(tmp_path / "main.py")]) == 1
    assert "No violations" not in capsys.readouterr().out


@pytest.mark.parametrize(
    "option, name, format, moves",
    [
        ("--gif", "a.png", "PNG", True),
        ("--gif", "a.GIF", "GIF", True),
        ("--gif", "a", "GIF", True),
        ("--png", "a.gif", "GIF", False),
        ("--png", "a.bmp", "BMP", False),
    ],
)
def test_a_picture_has_the_format_of_its_name(run, tmp_path, option, name, format, moves):
    run(LEDS + "time.sleep(0.2)\nleds[0] = 1", option, tmp_path / name)
    with Image.open(tmp_path / name) as image:
        assert (image.format, getattr(image, "n_frames", 1) > 1) == (format, moves)


def test_a_name_that_cannot_be_honoured_is_refused(run, tmp_path):
    assert "end its name in one of .gif" in run(LEDS, "--gif", tmp_path / "a.mp4", status=1)
    assert "end its name in one of .png" in run(LEDS, "--png", tmp_path / "a.vcd", status=1)
    assert "end its name in .vcd" in run(LEDS, "--vcd", tmp_path / "a.sr", status=1)
    same = tmp_path / "a.png"
    assert "of their own" in run(LEDS, "--png", same, "--gif", same, status=1)
    assert "was not written" in run("", "--png", same, status=1)
    assert [path.name for path in tmp_path.iterdir()] == ["main.py"]


@pytest.mark.parametrize("body", ["pass", "leds.value = count % 256"])
def test_seconds_stops_an_endless_for(run, body):
    source = f"{LEDS}try:\n for count, _ in enumerate(iter(int, 1)): {body}\n"
    assert "ended at 120\n" in run(
        source + "finally: print('ended at', time.ticks_ms())", "--seconds", 0.12
    )


@pytest.mark.parametrize(
    "source, status",
    [
        ("print(open('data.txt').read())", 0),
        ("import sys; sys.stderr.write(open('data.txt').read())", 0),
        ("import sys; sys.stdout.buffer.write(open('data.txt', 'rb').read())", 0),
        ("raise ValueError(open('data.txt').read())", 1),
        ("1 / 0  # \x1b[2J", 1),
        ("raise SystemExit('\x1b[2J')", 1),
        ("import machine; machine.Pin('\x1b[2J')", 1),
    ],
)
def test_text_from_a_file_cannot_command_the_terminal(run, tmp_path, source, status):
    (tmp_path / "data.txt").write_text("\x1b[2J\x07\x9b1m\u202e", encoding="utf-8")
    output = run(source, status=status)
    assert "\\x1b[2J" in output and output.replace("\n", "").isprintable()


def test_nor_can_a_files_name(capsys):
    assert main(["run", "\x1b[2J.py"]) == 1
    assert "\\x1b[2J.py" in capsys.readouterr().err


RECEIVERS = {
    "read": "def take(count): return sys.stdin.buffer.read(count)",
    "poll": """
poller = select.poll()
poller.register(sys.stdin, select.POLLIN)
def take(count):
    data = b""
    while len(data) < count:
        if poller.poll(0):
            data += sys.stdin.buffer.read(1)
    return data
""",
}


@pytest.mark.parametrize("way", RECEIVERS)
def test_each_frame_of_an_adalight_sender_is_seen(way, tmp_path):
    (tmp_path / "ada.py").write_text(
        f"import select, sys\nfrom mbi_drivers import *\n{RECEIVERS[way]}\n"
        "strip = MBI6020(PIOBus(2, 3), 8)\n"
        "while take(6)[:3] == b'Ada':\n"
        "    strip.load(take(24))\n"
    )
    frames = [bytes(3 * at) + b"\0\xff\0" + bytes(21 - 3 * at) for at in range(8)]
    sent = b"".join(b"Ada\0\7\x52" + frame for frame in frames)
    command = [sys.executable, "-m", "mbi_drivers", "run", tmp_path / "ada.py", "--seconds", "1"]
    output = subprocess.check_output(command, input=sent, cwd=ROOT, timeout=60).decode()
    assert pictures(output) == ["." * at + "G" + "." * (7 - at) for at in range(8)]


def test_with_no_sender_it_says_so(run):
    assert "pipe a sender" in run("import sys; sys.stdin.read(1)", "--seconds", 0.1)


def test_an_installed_library_gets_the_note_for_displayio(run, tmp_path, monkeypatch):
    library = tmp_path.with_name(tmp_path.name + "-env") / "site-packages"
    library.mkdir(parents=True)
    (library / "adafruit_labels.py").write_text(
        "from displayio import Bitmap, Group, Palette\n"
        "try:\n    import bitmaptools\nexcept ImportError:\n    print('portable')\n"
        "class Label(Group):\n    def colour(self, palette: Palette) -> Bitmap | None: ...\n"
    )
    monkeypatch.syspath_prepend(library)
    output = run("import board; from adafruit_labels import Label\nLabel()", status=1)
    assert output.startswith("portable\nnote: main.py, line 3 needs displayio.Group")


@pytest.mark.parametrize(
    "imports, firmware",
    [
        ("adafruit_pixelbuf", "micropython"),
        ("board, machine", "micropython"),
        ("board, framebuf", "circuitpython"),
        ("keypad", "circuitpython"),
    ],
)
def test_the_firmware_follows_the_imports(run, imports, firmware):
    assert run(f"import sys\nif 0: import {imports}\nprint(sys.implementation.name)").startswith(
        firmware
    )


def test_the_drivers_do_without_what_is_not_simulated(run):
    source = """
        import bitmaptools, board, rgbmatrix
        for name in "bitmapfilter", "bitmaptools", "displayio", "rgbmatrix", "ulab":
            try:
                exec("import " + name, {"__name__": "mbi_drivers._ports.circuitpython.probe"})
            except ImportError:
                print("no", name)
    """
    assert run(source).count("no ") == 5 + 1  # and "built no driver"


def test_the_firmwares_font_has_its_cells(run):
    source = """
        import terminalio
        glyph = terminalio.FONT.get_glyph(ord("T"))
        print(terminalio.FONT.get_bounding_box(), [glyph.bitmap[x, 3] for x in range(6)])
    """
    assert "(6, 12) [1, 1, 1, 1, 1, 0]" in run(source)


def test_a_keyword_that_the_firmware_refuses_is_refused_with_the_way_out(run):
    assert "give fill by position" in run(PANEL + "panel.rect(0, 0, 2, 2, 1, fill=True)", status=1)
    lit = ["RR......"] * 2 + ["........"] * 2
    assert last_picture(run(PANEL + "panel.rect(0, 0, 2, 2, 0xF800, True); panel.show()")) == lit


def test_a_framebuffer_is_sent_and_saved_as_its_bytes(run):
    source = """
        import framebuf, machine
        canvas = framebuf.FrameBuffer(bytearray(b"ab"), 2, 1, framebuf.GS8)
        machine.SPI(0).write(canvas)
        with open("saved", "wb") as file:
            file.write(canvas)
        print(open("saved").read(), bytes(canvas), memoryview(canvas)[1])
    """
    assert run(source).startswith("ab b'ab' 98\n")


def test_a_program_for_blinka_may_set_a_signal_handler(run):
    source = "import signal\nsignal.signal(signal.SIGTERM, print)\nprint('set')\nsignal.pause()"
    assert run(source, "--board", "raspberry_pi", "--seconds", 0.1).startswith("set\nThe program")


@pytest.mark.parametrize(
    "display",
    [
        "MBI5167(BitBang(2, 3), 4, 5, chips=2)",
        "Dimmer(MBI5025(PIOBus(2, 3), 4, 5))",
        "Matrix(MBI5167(BitBang(2, 3), 4, 5), address=[6], mirror=True)",
    ],
)
def test_digits_are_drawn_as_digits(run, display):
    output = run(f"Digits({display}).print('4.2')", "--seconds", 0.2)
    assert output.endswith("       _\n  |_|  _|\n    |.|_\n")


def test_the_leds_that_no_view_has_are_still_shown(run):
    source = "leds = MBI5025(BitBang(2, 3), 4, 5)\nPixels(leds, 2)[1] = 0xFFFF00\nleds[15] = 1"
    assert last_picture(run(source)) == [".Y", "...............#"]


def notes(output):
    return re.findall(r"^note: (.*)", output, re.M)


@pytest.mark.parametrize(
    "call",
    [
        "pixel(0, 0, {})",
        "hline(0, 0, 2, {})",
        "vline(0, 0, 2, {})",
        "line(0, 0, 2, 2, {})",
        "rect(0, 0, 2, 2, {}, True)",
        "fill_rect(0, 0, 2, 2, {})",
        "ellipse(0, 0, 2, 2, {}, True)",
        "poly(0, 0, bytearray((0, 0, 2, 2)), {})",
    ],
)
def test_a_colour_that_draws_black_gets_a_note_whose_advice_lights_it(run, call):
    red_only = PANEL.replace("range(6)", "(0, None, None, 3, None, None)")
    for panel, wrong, advice, right in [
        (PANEL, 0xFF0000, "use panel.rgb(r, g, b).", "panel.rgb(255, 0, 0)"),
        (red_only, 1, "use 0xFFFF.", 0xFFFF),
    ]:
        output = run(f"{panel}panel.{call.format(wrong)}; panel.show()")
        assert notes(output)[0].startswith("main.py, line 3") and notes(output)[0].endswith(advice)
        output = run(f"{panel}panel.{call.format(right)}; panel.show()")
        assert last_picture(output)[0][0] == "R" and not notes(output)
    assert not notes(run(f"{PANEL}panel.{call.format(0xFFFFFF)}"))


def test_the_advice_for_a_panel_on_an_esp32_can_be_followed(run):
    pins = "rgb=(25, 26, 27, 14, 12, 13), address=(23, 19, 5, 17), clk=16, le=4, oe=15"
    source = f"p = Panel(64, 32, {pins}, bits=10)\np.pixel(0, 0, 0xF800)\np.show()"
    ways = run(source, "--board", "esp32", status=1).strip().rpartition(": use ")[2].split(", or ")
    for way in ways:
        followed = source.replace("bits=10", way if "bits" in way else f"bits=10, {way}")
        assert last_picture(run(followed, "--board", "esp32"))[0].upper().startswith("R.")


def test_a_refused_matrix_leaves_the_running_one_in_view(run):
    source = f"""{LEDS}matrix = Matrix(leds, address=[6], auto_write=True)
try: Matrix(leds, address=[6, 7], bits=99)
except ValueError: matrix.pixel(1, 1, 1)"""
    assert last_picture(run(source)) == ["........", ".#......"]


def test_a_module_in_the_current_folder_is_not_on_the_board(run, tmp_path, monkeypatch):
    (tmp_path / "elsewhere").mkdir()
    (tmp_path / "elsewhere" / "not_beside_it.py").write_text("")
    monkeypatch.setattr(sys, "path", [entry for entry in sys.path if entry not in ("", ".")])
    monkeypatch.chdir(tmp_path / "elsewhere")
    assert "--lib" in run("import not_beside_it", status=1)


def test_a_24_bit_fill_is_refused_and_white_stays_white(run):
    assert "panel.rgb(r, g, b)" in run(PANEL + "panel.fill(0xFF0000)", status=1)
    assert last_picture(run(PANEL + "panel.fill(0xFFFFFF); panel.show()")) == ["W" * 8] * 4


def test_text_of_colour_1_is_lit_on_a_panel_of_one_colour(run):
    panel = PANEL.replace("range(6)", "(0, None, None, 3, None, None)")
    output = run(panel + "panel.text('H', 0, 0, 1); panel.show()")
    assert last_picture(output)[0] == "RR...RR." and not notes(output)


@pytest.mark.parametrize(
    "display", [PANEL, "panel = Matrix(MBI5167(PIOBus(2, 3), 4, 5), address=[6, 7])\n"]
)
def test_rotation_and_auto_write_take_effect_when_set_later(run, display):
    source = "panel.rotation = 180\npanel.auto_write = True\npanel.hline(0, 0, 2, 0xFFFF)"
    picture = [re.sub(r"[^.]", "#", row) for row in last_picture(run(display + source))]
    assert picture == ["........"] * 3 + ["......##"]


def test_a_panel_on_circuitpython_scans_with_no_note_and_keeps_its_keywords(run):
    source = """
        from board import *
        rgb = GP0, GP1, GP2, GP3, GP4, GP5
        panel = Panel(8, 4, rgb=rgb, address=[GP6], clk=GP20, le=GP8, oe=GP16)
        panel.rect(0, 0, 2, 2, 0xF800, fill=True)
        panel.show()
        while True: panel.refresh()
    """
    output = run(source, "--seconds", 0.2)
    assert last_picture(output)[1].upper() == "RR......" and not notes(output)
