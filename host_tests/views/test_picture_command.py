"""`mbi-drivers picture`, with its output read back by Pillow and by Picture."""

import random
import struct
import zlib
from pathlib import Path

import pytest
from PIL import Image
from rigs.panels import PanelRig

from mbi_drivers import Picture
from mbi_drivers._host.cli import main

RED, GREEN, BLUE, BLACK, WHITE = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0), (255,) * 3


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def converted(image, *options, name="in.png", out="out.ppm", **saving):
    image.save(name, **saving)
    assert main(["picture", name, out, *options]) == 0
    with Image.open(out) as result:
        return result.copy()


def noise(size, colors=(RED, GREEN, BLUE, WHITE)):
    rng, image = random.Random(1), Image.new("RGB", size)
    image.putdata([rng.choice(colors) for _ in range(size[0] * size[1])])
    return image


def refusal(capsys, *words):
    before = set(Path().iterdir())
    assert main(["picture", *words]) == 1
    assert set(Path().iterdir()) == before
    return capsys.readouterr().err


def sample_frames():
    frames = [Image.new("RGB", (8, 2)) for _ in range(3)]
    for at, color in enumerate((RED, GREEN, BLUE)):
        frames[at].putpixel((at, 0), color)
        frames[at].putpixel((7, 1), WHITE)
    return frames


@pytest.mark.parametrize("name", ["in.gif", "in.png", "in.webp"])
def test_an_animation_gives_the_sample_file(name, capsys):
    first, *rest = sample_frames()
    options = {"duration": [40, 250, 1500], "lossless": True}
    converted(first, "--size", "8x2", name=name, save_all=True, append_images=rest, **options)
    assert Path("out.ppm").read_bytes() == Path(__file__).with_name("sample.ppm").read_bytes()
    assert capsys.readouterr().out == "out.ppm: 3 frames of 8 x 2 in colour, 0.2 KB of flash\n"


def test_a_gif_with_no_times_plays_as_in_a_browser():
    first, *rest = sample_frames()
    converted(first, name="in.gif", save_all=True, append_images=rest, duration=10)
    with PanelRig(8, 2, bits=1) as rig:
        assert Picture(Path("out.ppm")).draw(rig.panel) == 0.1


@pytest.mark.parametrize(
    ("size", "box"),
    [((301, 301), (16, 0, 48, 32)), ((641, 160), (0, 8, 64, 24)), ((999, 1), (0, 15, 64, 16))],
)
def test_proportions_are_kept_in_the_middle_of_black(size, box):
    result = converted(noise(size), "--size", "64x32")
    assert result.size == (64, 32) and result.getbbox() == box


def test_exif_rotation_is_respected():
    image, exif = Image.new("RGB", (40, 20), BLUE), Image.Exif()
    image.paste(RED, (0, 0, 20, 20))
    exif[0x0112] = 6  # The left edge belongs at the top.
    for options in ([], ["--size", "20x40"]):
        result = converted(image, *options, name="in.jpg", exif=exif)
        assert result.size == (20, 40)
        assert result.getpixel((10, 2))[0] > 240 and result.getpixel((10, 37))[2] > 240


def test_transparency_is_put_on_black():
    image = Image.new("RGBA", (3, 1))
    image.putdata([(*WHITE, 0), (200, 100, 0, 128), (*BLUE, 255)])
    assert converted(image).tobytes() == bytes([0, 0, 0, 100, 50, 0, 0, 0, 255])


@pytest.mark.parametrize("saved_at", [1, 2, 7, 40])
def test_pixel_art_stays_sharp(saved_at):
    art = noise((10, 10))
    enlarged = art.resize((10 * saved_at,) * 2, Image.Resampling.NEAREST)
    result = converted(enlarged, "--size", "64x32")
    assert result.crop(result.getbbox()) == art.resize((30, 30), Image.Resampling.NEAREST)


def test_fine_detail_is_averaged():
    result = converted(noise((640, 320), (BLACK, WHITE)), "--size", "8x4", "--gray")
    assert result.mode == "L" and all(118 < gray < 138 for gray in result.tobytes())


def test_16_bit_gray_is_scaled_and_pgm_means_gray():
    image = Image.frombytes("I;16", (3, 1), struct.pack("<3H", 0, 100 * 257, 65535))
    assert converted(image, out="out.pgm").tobytes() == bytes([0, 100, 255])


def png_header(width, height):
    chunks = b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0), b"IDAT"
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(each) - 4) + each + struct.pack(">I", zlib.crc32(each))
        for each in chunks
    )


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "is no image"),
        (b"some text", "is no image"),
        (png_header(8, 8), "is damaged"),
        (png_header(9000, 9000), "the limit is 64 million pixels"),
        (png_header(60000, 60000), "the limit is 64 million pixels"),
    ],
)
def test_a_bad_file_is_refused_and_leaves_no_output(data, words, capsys):
    Path("in.png").write_bytes(data)
    assert words in refusal(capsys, "in.png", "out.ppm", "--size", "8x8")


@pytest.mark.parametrize("name", ["in.gif", "in.png", "in.jpg", "in.webp", "in.bmp"])
def test_random_damage_gives_a_whole_file_or_none(name):
    rng, first = random.Random(name), noise((16, 16))
    animated = {"save_all": True, "append_images": [first.rotate(90)]}
    first.save(name, **({} if name in ("in.jpg", "in.bmp") else animated))
    good, out = Path(name).read_bytes(), Path("out.ppm")
    for _ in range(25):
        data = bytearray(good[: rng.choice((len(good), rng.randrange(1, len(good))))])
        data[rng.randrange(len(data))] = rng.randrange(256)
        Path(name).write_bytes(data)
        out.unlink(missing_ok=True)
        if main(["picture", name, "out.ppm", "--size", "8x4"]):
            assert not out.exists()
        else:
            assert Picture(out).width == 8


def test_mistakes_on_the_command_line(capsys):
    first, *rest = sample_frames() * 2
    first.save("in.gif", save_all=True, append_images=rest)
    noise((2000, 1)).save("wide.png")
    Path("folder").mkdir()
    assert "cannot read none.gif" in refusal(capsys, "none.gif", "out.ppm")
    assert "cannot write none" in refusal(capsys, "in.gif", "none/out.ppm")
    assert "cannot write folder" in refusal(capsys, "in.gif", "folder")
    assert "call it out.ppm" in refusal(capsys, "in.gif", "out.gif")
    assert "same file" in refusal(capsys, "a.ppm", "./a.ppm")
    assert "--size 64x32" in refusal(capsys, "wide.png", "out.ppm")
    assert "the limit is 16" in refusal(capsys, "in.gif", "out.ppm", "--size", "1024x1024")
    with pytest.raises(SystemExit):
        main(["picture", "in.gif", "out.ppm", "--size", "64"])
    assert "such as 64x32" in capsys.readouterr().err
