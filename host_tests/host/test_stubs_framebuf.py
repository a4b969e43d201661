"""The framebuf stand-in fills a buffer as MicroPython's own does."""

import subprocess

import pytest
from rigs.emulator.firmware import unix_micropython

from mbi_drivers._host.cli import main

DRAWING = """
import framebuf
for name in "MONO_VLSB", "MONO_HLSB", "MONO_HMSB", "GS2_HMSB", "GS4_HMSB", "GS8":
    buffer = bytearray(13 * 11)
    canvas = framebuf.FrameBuffer(buffer, 13, 11, getattr(framebuf, name))
    canvas.fill_rect(-1, 7, 6, 9, 3)
    canvas.rect(2, 1, 20, 5, 1)
    canvas.rect(9, 8, 2, 2, 2, True)
    canvas.line(0, 0, 10, 10, 7)
    canvas.pixel(12, 10, 1)
    canvas.scroll(1, -1)
    canvas.blit(framebuf.FrameBuffer(bytearray(b"\\xa5\\x3c"), 8, 2, framebuf.MONO_HLSB), 7, 2, 0)
    print(buffer.hex(), canvas.pixel(3, 8), canvas.pixel(13, 0))
"""


@pytest.mark.skipif(not unix_micropython(), reason="needs the micropython command")
def test_every_format_matches_micropython(tmp_path, capsys):
    script = tmp_path / "drawing.py"
    script.write_text(DRAWING)
    assert main(["run", str(script)]) == 0
    real = subprocess.check_output([unix_micropython(), script], text=True).splitlines()
    assert capsys.readouterr().out.splitlines()[:6] == real


def test_a_matrix_takes_its_sprites(tmp_path, capsys):
    script = tmp_path / "sprite.py"
    script.write_text(
        "import framebuf\n"
        "from mbi_drivers import MBI5167, Matrix, PIOBus\n"
        "matrix = Matrix(MBI5167(PIOBus(2, 3), 4, 5), address=[6], auto_write=True)\n"
        "matrix.blit(framebuf.FrameBuffer(bytearray([0xC1, 6]), 8, 2, framebuf.MONO_HLSB), 0, 0)\n"
    )
    assert main(["run", str(script)]) == 0
    assert "  ##.....#\n  .....##.\n" in capsys.readouterr().out
