"""Picture, read off the virtual chips. MicroPython runs this file too."""

import os
import random

from rigs.bench import close, raises
from rigs.panels import PanelRig, in_levels
from views.displays import Display

from mbi_drivers import Panel, Picture

SAMPLE = __file__.replace("test_picture.py", "sample.ppm")


class saved:
    """A file that holds `data`, for the length of a `with`."""

    def __init__(self, data):
        folder = os.getenv("TMPDIR") or os.getenv("TEMP") or "/tmp"
        self._path = "%s/mbi-%d.ppm" % (folder, int.from_bytes(os.urandom(8), "big"))
        with open(self._path, "wb") as file:
            file.write(data)

    def __enter__(self):
        return self._path

    def __exit__(self, *_):
        os.remove(self._path)


def noise(count):
    return bytes([random.getrandbits(8) for _ in range(count)])


def netpbm(kind, width, height, data, highest=255):
    return ("%s\n%d %d\n%d\n" % (kind, width, height, highest)).encode() + data


def colors(rig, top):
    return sum(in_levels(rig.exposure(), top), [])


def test_the_first_releases_file_still_plays():
    """sample.ppm is a stored format. Never make it again; add another sample beside it."""
    picture = Picture(SAMPLE)
    assert (picture.width, picture.height, len(picture)) == (8, 2, 3)
    with PanelRig(8, 2, bits=1) as rig:
        for turn in range(7):
            frame = turn % 3
            assert picture.draw(rig.panel) == (0.04, 0.25, 1.5)[frame]
            wanted = [(0, 0, 0)] * 15 + [(1, 1, 1)]
            wanted[frame] = ((1, 0, 0), (0, 1, 0), (0, 0, 1))[frame]
            assert colors(rig, 1) == wanted


def test_a_whole_frame_keeps_its_24_bits():
    random.seed(1)
    data = b"\xff" + noise(3 * 16 - 1)
    with saved(netpbm("P6", 8, 2, data)) as path, PanelRig(8, 2, gamma=1) as rig:
        assert Picture(path).draw(rig.panel) == 0.1
        assert bytes(sum(colors(rig, 255), ())) == data


def test_any_kind_at_any_place_clips_and_leaves_the_rest():
    random.seed(2)
    with PanelRig(8, 4, bits=1) as rig, Display("matrix", 4) as matrix_rig:
        panel, matrix = rig.panel, matrix_rig.display
        for _ in range(80):
            width, height = random.randint(1, 14), random.randint(1, 8)
            x, y = random.randint(-8, 9), random.randint(-5, 5)
            channels, deep = random.choice((1, 3)), random.getrandbits(1)
            values = noise(width * height * channels)
            data = bytes([each for each in values for _ in range(1 + deep)])
            kind = "P6" if channels == 3 else "P5"
            panel.fill(0x1234)
            matrix.fill(7)
            with saved(netpbm(kind, width, height, data, 65535 if deep else 255)) as path:
                picture = Picture(path)
                picture.draw(panel, x, y, show=False)
                picture.draw(matrix, x, y, show=False)
            for at in range(32):
                column, row = at % 8 - x, at // 8 - y
                color, level = 0x1234, 7
                if 0 <= column < width and 0 <= row < height:
                    start = channels * (row * width + column)
                    r, g, b = (values[start : start + channels] * 3)[:3]
                    color, level = Panel.rgb(r, g, b), (0.299 * r + 0.587 * g + 0.114 * b) / 17
                assert panel.pixel(at % 8, at // 8) == color
                assert abs(matrix[at] - level) < 0.6


def test_gray_fills_a_matrixs_levels_at_any_depth():
    for bits in (1, 3, 8):
        with saved(netpbm("P5", 4, 1, b"\xff\x00\x49\xb6")) as path, Display("matrix", bits) as rig:
            Picture(path).draw(rig.display)
            light = rig.light()
            wanted = [1, 0, 0, 1] if bits == 1 else [1, 0, 2 / 7, 5 / 7]
            assert close([each / light[0] for each in light[:4]], wanted, 0.01)


def test_without_show_the_frame_waits():
    with saved(netpbm("P5", 1, 1, b"\xff")) as path, Display("matrix") as rig:
        Picture(path).draw(rig.display, 2, 1, show=False)
        assert rig.lit() == []
        rig.display.show()
        assert rig.lit() == [10]


def test_the_headers_that_other_programs_write():
    for data in (
        b"P5\n# Created by GIMP version 2.10.36 PNM plug-in\n3 1\n255\n\xff\0\xff",
        b"P5\n#" + b"a long comment 1 2 3 " * 20 + b"\n3 1\n255\n\xff\0\xff\n",
        b"P5 3 1 255 \xff\0\xff",
        b"P5\r\n3\t1 # of 4 bits\r\n15\n\x0f\0\x0f",
        b"P5\n3 1\n255\n\xff\n\xff",  # The pixel in the middle is no white space.
        b"P4\n3 1\n\x40",
    ):
        with saved(data) as path, Display("matrix", 1) as rig:
            picture = Picture(path)
            picture.draw(rig.display)
            picture.draw(rig.display)
            assert rig.lit() == [0, 2] and len(picture) == 1


def test_a_bitmap_wider_than_a_byte_is_clipped():
    with saved(b"P4\n10 2\n\xff\x80\x7e\xc0") as path, Display("matrix") as rig:
        Picture(path).draw(rig.display, -2, 0)
        assert rig.lit() == [7, 13]


def test_a_damaged_file_is_refused_by_name():
    good = netpbm("P5", 2, 1, b"ab")
    for data, words in (
        (b"", "mbi-drivers picture"),
        (b"GIF89a", "mbi-drivers picture"),
        (b"P3\n1 1\n255\n0 0 0\n", "save it as raw"),
        (good[:-1], "cut short"),
        (good + good[:-1], "cut short"),
        (good + good[:5], "header is damaged"),
        (good + netpbm("P5", 1, 2, b"ab"), "differ in size"),
        (netpbm("P5", 0, 1, b""), "header is damaged"),
        (netpbm("P5", 65535, 65535, b""), "cut short"),
        (b"P5 " + b"9" * 5000, "header is damaged"),
    ):
        with saved(data) as path, raises(ValueError, words):
            Picture(path)


def test_a_file_that_shrinks_later_changes_no_pixel():
    with saved(netpbm("P5", 2, 1, b"\xff\xff")) as path, Display("matrix") as rig:
        picture = Picture(path)
        with open(path, "wb") as file:
            file.write(netpbm("P5", 2, 1, b"\xff"))
        with raises(ValueError, path + ": it is cut short"):
            picture.draw(rig.display)
        rig.display.show()
        assert rig.lit() == []


def test_bad_arguments_are_refused():
    with Display("dimmer") as rig, raises(TypeError, "a Matrix or a Panel"):
        Picture(SAMPLE).draw(rig.display)
    with Display("matrix") as rig, raises(TypeError, "x must be an int"):
        Picture(SAMPLE).draw(rig.display, 1.5)
    with raises(TypeError, "a file's name"):
        Picture(1)
    with raises(OSError):
        Picture(SAMPLE + ".missing")
