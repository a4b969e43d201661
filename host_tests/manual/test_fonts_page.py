"""The programs of docs/fonts.md light the right LEDs, under `run` and on real MicroPython."""

import os
import re
import runpy
from pathlib import Path

import pytest
from PIL import Image
from rigs.emulator import MICROPYTHON
from rigs.emulator.firmware import prepared
from rigs.emulator.fixtures import boot_or_skip
from rigs.run_command import last_picture, pictures, run_fixture  # noqa: F401

from mbi_drivers._host.cli import main
from mbi_drivers.sim import Bench

PAGE = (Path(__file__).parents[2] / "docs" / "fonts.md").read_text(encoding="utf-8")
TEXT, PLAYER, ICON, WRITER, COLOR_SETUP, WIDGETS, PANEL_SETUP = re.findall(
    r"```python3?\n(.*?)```", PAGE, re.DOTALL
)
HEART = [".##.##.", "#######", "#######", ".#####.", "..###..", "...#..."]


@pytest.fixture
def hinch():
    if not os.environ.get("MBI_HINCH"):
        pytest.skip("MBI_HINCH is not set: point it at a folder with Peter Hinch's two checkouts")
    return Path(os.environ["MBI_HINCH"])


def write_all(folder, files):
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)


@pytest.fixture(params=["run", "pico"])
def show(request, run, tmp_path):
    """Runs a program beside some files. Its picture has # for full, + for dim and . for dark."""

    def under_run(program, files):
        write_all(tmp_path, files)
        output = run(program)
        assert "Warning" not in output
        return [re.sub(r"[:*]", "+", row) for row in last_picture(output)]

    def on_a_pico(program, files):
        pico, bench = boot_or_skip(MICROPYTHON), Bench()
        if files:
            pico.put(prepared(MICROPYTHON, files))
        assert pico.run(program) == ""
        chain = bench.sinks("MBI5025", clk=2, sdi=3, le=4, oe=5, chips=2)
        panel = bench.matrix(chain, address=[6, 7, 8, 9])
        # The scan is under way, so the chips join it in mid-row: let that pass.
        pico.wire(bench, range(2, 10))
        pico.sleep(0.005)
        panel.reset_exposure()
        bench.violations.clear()
        pico.sleep(0.02)
        assert bench.violations == []
        return [
            "".join(".+#"[(lit > 0) + (16 * lit > 0.6)] for lit in row) for row in panel.exposure
        ]

    return under_run if request.param == "run" else on_a_pico


def lit(picture, marks="#"):
    return {(x, y) for y, row in enumerate(picture) for x, mark in enumerate(row) if mark in marks}


def spelt(text, font_file, left, top):
    """The pixels of a text, straight from the font's bitmaps, and where it ends."""
    font, pixels = runpy.run_path(str(font_file)), set()
    for character in text:
        glyph, height, width = font["get_ch"](character)
        pitch = (width + 7) // 8
        pixels |= {
            (left + x, top + y)
            for x in range(width)
            for y in range(height)
            if glyph[y * pitch + x // 8] << x % 8 & 0x80
        }
        left += width
    return pixels, left


def test_text_is_centred(show):
    assert [row[6:26] for row in show(TEXT, {})[:3]] == [
        ".##....#...#...##...",
        "#..#..##..#.#.#..#..",
        "...#...#...#..#.....",
    ]


def test_the_converted_gif_plays(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    red, blue = (Image.new("RGB", (2, 1), color) for color in ("red", "blue"))
    red.save("cat.gif", save_all=True, append_images=[blue], duration=400)
    assert main(re.search(r"```sh\nmbi-drivers (.*)", PAGE)[1].split()) == 0
    shown = [set(picture) - {" "} for picture in pictures(run(PLAYER, "--seconds", 0.7))]
    assert shown == [{"R"}, {"B"}]


def test_a_palette_shows_a_one_bit_icon(show):
    picture = show(ICON, {})
    assert lit(picture) == lit(picture, "#+") == lit(HEART)


def test_writer_draws(show, hinch):
    folder = hinch / "micropython-font-to-py" / "writer"
    files = {name: (folder / name).read_bytes() for name in ("writer.py", "font6.py")}
    assert lit(show(WRITER, files)) == spelt("Hi", folder / "font6.py", 0, 0)[0]


def nano_gui(folder, color_setup):
    names = "core/__init__ core/colors core/nanogui core/writer fonts/arial10 widgets/__init__"
    paths = [f"gui/{name}.py" for name in [*names.split(), "widgets/label", "widgets/led"]]
    files = {path: (folder / path).read_bytes() for path in [*paths, "drivers/boolpalette.py"]}
    return files | {"color_setup.py": color_setup.encode()}


def test_nano_gui_draws_in_colour_on_a_panel(run, tmp_path, hinch):
    folder = hinch / "micropython-nano-gui"
    write_all(tmp_path, nano_gui(folder, PANEL_SETUP))
    picture = last_picture(run(WIDGETS.replace("GREY", "RED").replace("r(WHITE)", "r(RED)")))
    assert lit(picture, "W") == spelt("Hi", folder / "gui" / "fonts" / "arial10.py", 2, 2)[0]
    assert {(0, 0), (24, 7)} <= lit(picture, "R")


def test_nano_gui_draws(show, hinch):
    folder = hinch / "micropython-nano-gui"
    picture = show(WIDGETS, nano_gui(folder, COLOR_SETUP))
    text, right = spelt("Hi", folder / "gui" / "fonts" / "arial10.py", 2, 2)
    box = [(x, y) for x in range(right + 2) for y in range(14)]
    assert lit(picture, "+") == {(x, y) for x, y in box if x in (0, right + 1) or y in (0, 13)}
    assert lit(picture) & set(box) == text
    # The LED widget is a disc of radius 5, give or take its rim.
    distances = {(x, y): (x - 24) ** 2 + (y - 7) ** 2 for x in range(32) for y in range(16)}
    within = [{at for at in distances if distances[at] <= radius**2} for radius in (5, 6)]
    assert within[0] <= lit(picture) - text <= within[1]
