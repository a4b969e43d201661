"""The same random lines on an MBI6020 and on the real neopixel or PixelBuf read back the same."""

import random

import pytest
from adafruit_pixelbuf import PixelBuf
from rigs.bench import Rig as BenchRig
from rigs.emulator import CIRCUITPYTHON, MICROPYTHON
from rigs.emulator.fixtures import on
from rigs.firmware import Rig

N = 7
PLAY = """
def play(p, lines):
    seen = []
    for line in lines:
        exec(line, {"p": p, "see": seen.append})
        seen.append([tuple(p[i]) for i in range(len(p))])
    return seen
"""


def rgb(rng):
    return tuple(rng.choice((0, 255, rng.randrange(256))) for _ in range(3))


def neopixel_line(rng):
    color, index = rng.choice((tuple, list, bytes, bytearray))(rgb(rng)), rng.randrange(-N, N)
    return rng.choice(
        [
            f"p[{index}] = {color!r}",
            f"p[{index}] = {(*color, 0)}",
            f"p[{index}] = p[{rng.randrange(N)}]",
            f"p.fill({color!r}); p.write()",
            f"see((p[{index}], p.n, p.bpp, len(p), len(p.buf)))",
            f"p.buf[{index % N} * p.bpp + p.ORDER[{rng.randrange(3)}]] = {color[0]}",
            "p.buf[:] = p.buf[3:] + p.buf[:3]",
        ]
    )


def pixelbuf_line(rng, built_in):
    """The library for the desktop takes fewer forms than the firmware's module."""

    def color():
        forms = [rng.getrandbits(24), rgb(rng), list(rgb(rng))]
        if built_in:
            forms += [(*rgb(rng), 0), tuple(part / 2 for part in rgb(rng))]
        return rng.choice(forms)

    start = rng.randrange(N)
    stop, step = rng.randrange(start + 1, N + 1), rng.randint(1, 3)
    where, count = f"{start - N * rng.getrandbits(1)}:{stop}:{step}", len(range(start, stop, step))
    lines = [
        f"p[{rng.randrange(-N, N)}] = {color()!r}",
        f"p[{where}] = {[color() for _ in range(count)]}",
        f"p[:] = {tuple(color() for _ in range(N))}",
        f"p.fill({color()!r}); p.show()",
        f"see([tuple(each) for each in p[{where}]])",
        "see([tuple(each) for each in p])",
        f"p.brightness = {rng.randint(1, 4) / 4}; see(p.brightness)",
        f"p.auto_write = {rng.random() < 0.5}; see((p.auto_write, p.bpp, p.byteorder))",
    ]
    if built_in:
        lines.append(f"p[{where}] = {[part for _ in range(count) for part in rgb(rng)]}")
    return rng.choice(lines)


@pytest.mark.parametrize("seed", range(5))
def test_pixelbuf_for_the_desktop(seed):
    class Peer(PixelBuf):
        def _transmit(self, data):
            pass

    rng, names = random.Random(seed), {}
    lines = [pixelbuf_line(rng, False) for _ in range(60)]
    exec(PLAY, names)
    with BenchRig("machine spi") as rig:
        strip, chips = rig.strip(N, order="GRB")
        assert names["play"](strip, lines) == names["play"](Peer(N, byteorder="GRB"), lines)
        strip.brightness = 1
        strip.show()
        assert chips.levels == [(257 * g, 257 * r, 257 * b) for r, g, b in strip]


def assert_the_same_on_the_board_and_the_desktop(target, peer, lines):
    rig, names = Rig(target), {}
    rig.run(PLAY + f"lines = {lines}")
    rig.run(peer)
    wanted = rig.value("play(peer, lines)")
    rig.run(f"strip = mbi.MBI6020(mbi.PIOBus(CLK, SDI), {N}, order='GRB')")
    assert rig.value("play(strip, lines)") == wanted
    exec(PLAY, names)
    assert names["play"](BenchRig("machine spi").strip(N, order="GRB")[0], lines) == wanted


@on(MICROPYTHON)
def test_micropythons_neopixel(target):
    rng = random.Random(1)
    peer = f"import neopixel; peer = neopixel.NeoPixel(machine.Pin(LE), {N})"
    lines = [neopixel_line(rng) for _ in range(50)]
    assert_the_same_on_the_board_and_the_desktop(target, peer, lines)


@on(CIRCUITPYTHON)
def test_circuitpythons_pixelbuf(target):
    rng = random.Random(1)
    peer = f"""
        from adafruit_pixelbuf import PixelBuf
        class Peer(PixelBuf):
            def _transmit(self, data):
                pass
        peer = Peer({N}, byteorder="GRB")
    """
    lines = [pixelbuf_line(rng, True) for _ in range(50)]
    assert_the_same_on_the_board_and_the_desktop(target, peer, lines)
