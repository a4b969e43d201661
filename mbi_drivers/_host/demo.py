"""`mbi-drivers demo`: the real drivers light all five virtual chips, and a panel."""

import argparse
import colorsys
import math
import sys
from collections.abc import Callable
from contextlib import closing
from itertools import product
from typing import Any

from .. import MBI5025, MBI5035, MBI5124, MBI5167, MBI6020, BitBang, Dimmer, Matrix, Panel
from ..sim import Bench
from .view import camera, seconds_argument
from .view.terminal import open_view

_CLK, _SDI, _LE, _OE, _ADDRESS = 2, 3, 4, 5, (6, 7, 8)
_NETS = {"clk": _CLK, "sdi": _SDI, "le": _LE, "oe": _OE}
_WIDTH = 32
_TEXT = "Hello, LEDs!"

# What to look at, and what draws the frame with a given number.
Scene = tuple[camera.Subject, Callable[[int], None]]


def _comet(bench: Bench) -> Scene:
    chain = bench.sinks("MBI5025", chips=2, **_NETS)
    leds = MBI5025(bench.spi(_CLK, _SDI), bench.pin(_LE), bench.pin(_OE), chips=2)
    turn = len(leds) - 3

    def draw(frame: int) -> None:
        leds.value = 0b111 << turn - abs(frame % (2 * turn) - turn)

    return camera.bar("MBI5025: two chips on SPI", chain, camera.RED), draw


def _counter(bench: Bench) -> Scene:
    chain = bench.sinks("MBI5167", **_NETS)
    clk, sdi, le, oe = map(bench.digital_pin, _NETS.values())
    leds = MBI5167(BitBang(clk, sdi), le, oe)

    def draw(frame: int) -> None:
        leds.value = (frame // 2 + 1) % 256

    return camera.bar("MBI5167: counting, on any pins", chain, camera.GREEN), draw


def _fade(bench: Bench) -> Scene:
    chain = bench.sinks("MBI5035", chips=2, **_NETS)
    sink = MBI5035(bench.spi(_CLK, _SDI), bench.pin(_LE), bench.pin(_OE), chips=2)
    dimmer = Dimmer(sink, gamma=2.2)

    def draw(frame: int) -> None:
        phases = ((channel - frame / 2) * math.tau / 16 for channel in range(len(dimmer)))
        dimmer[:] = [round(127.5 + 127.5 * math.sin(phase)) for phase in phases]

    return camera.bar("MBI5035: a Dimmer fades each channel", chain, camera.BLUE), draw


def _scroller(bench: Bench) -> Scene:
    panel = bench.matrix(bench.sinks("MBI5124", chips=2, **_NETS), address=_ADDRESS)
    clk, sdi, le, oe = map(bench.pin, _NETS.values())
    sink = MBI5124(BitBang(clk, sdi), le, oe, chips=2)
    sink.configure("red")
    matrix = Matrix(sink, address=[bench.pin(net) for net in _ADDRESS])

    def draw(frame: int) -> None:
        # It starts with the first word in view, and comes round again from the right.
        x = _WIDTH - (frame * 2 // 3 + _WIDTH) % (8 * len(_TEXT) + _WIDTH)
        matrix.fill(0)
        matrix.text(_TEXT, x, 0)
        matrix.show()

    layout = [[(x, y) for x in range(matrix.width)] for y in range(matrix.height)]
    return camera.grid("MBI5124: a Matrix scrolls text", panel, camera.AMBER, layout), draw


def _rainbow(bench: Bench) -> Scene:
    chips = bench.strip(_WIDTH, clk=_CLK, sdi=_SDI)
    strip = MBI6020(bench.spi(_CLK, _SDI), _WIDTH, gamma=2.2)

    def draw(frame: int) -> None:
        colours = (colorsys.hsv_to_rgb((x - frame / 2) / _WIDTH % 1, 1, 255) for x in range(_WIDTH))
        strip[:] = [tuple(map(round, colour)) for colour in colours]

    return camera.pixels("MBI6020: RGB pixels with 16-bit PWM", chips), draw


def _plasma(bench: Bench) -> Scene:
    groups: dict[str, Any] = {"rgb": range(10, 16), "address": _ADDRESS[:2]}
    wall = bench.panel(_WIDTH, 8, clk=_CLK, le=_LE, oe=_OE, **groups)
    rgb, address, (clk, le, oe) = (
        list(map(bench.pin, nets)) for nets in (*groups.values(), (_CLK, _LE, _OE))
    )
    panel = Panel(_WIDTH, 8, rgb=rgb, address=address, clk=clk, le=le, oe=oe, bits=5, timer=False)
    expose = camera.wall("HUB75: a Panel of MBI5124", wall)

    def draw(frame: int) -> None:
        for x, y in product(range(panel.width), range(panel.height)):
            hue = (x + 4 * math.sin((y + x / 2 + frame / 3) / 3) + frame / 2) / _WIDTH
            panel.pixel(x, y, panel.rgb(*map(round, colorsys.hsv_to_rgb(hue % 1, 1, 255))))
        panel.show()

    def take() -> camera.Picture:
        # One refresh stands for all in the frame, which keeps the demo to real time.
        wall.reset_exposure()
        panel.refresh()
        return expose()

    return take, draw


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--seconds", type=seconds_argument, help="how long it runs (default: 8, or 2 when piped)"
    )


def main(arguments: argparse.Namespace) -> int:
    seconds = arguments.seconds or (8 if sys.stdout.isatty() else 2)
    # A bench for each scene: two software scans would not fit on one processor.
    builders = (_comet, _counter, _fade, _scroller, _rainbow, _plasma)
    benches = [Bench() for _ in builders]
    scenes = [build(bench) for build, bench in zip(builders, benches)]
    frame_s = camera.FRAME_MS / 1000
    with closing(open_view(sys.stdout)) as view:
        frame = 0
        while (frame + 0.5) * frame_s < seconds:
            pictures = []
            for bench, (take, draw) in zip(benches, scenes):
                draw(frame)
                take()  # the exposure starts with the new frame in place
                bench.sleep(frame_s)
                pictures.append(take())
            frame += 1
            view.show(tuple(pictures), frame * frame_s)
    violations = [violation for bench in benches for violation in bench.violations]
    for violation in violations:
        print(f"violation: {violation}")
    if not violations:
        print("The real drivers lit these virtual chips, with no violation of their datasheets.")
    return int(bool(violations))
