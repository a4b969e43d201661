"""`mbi-drivers demo`: the real drivers light all five virtual chips, and a panel."""

import argparse
import colorsys
import math
import sys
from collections.abc import Callable
from contextlib import closing
from itertools import product
from typing import Any

from .. import MBI5025, MBI5035, MBI5124, MBI5167, MBI6020, BitBang, Digits, Dimmer, Matrix, Panel
from ..sim import Bench
from .view import seconds_argument
from .view.camera import FRAME_MS
from .view.picture import AMBER, BLUE, GREEN, RED, Picture
from .view.subjects import Sinks, Strip, Subject, View, Wall
from .view.terminal import open_view

_CLK, _SDI, _LE, _OE, _ADDRESS = 2, 3, 4, 5, (6, 7, 8)
_NETS = {"clk": _CLK, "sdi": _SDI, "le": _LE, "oe": _OE}
_WIDTH = 32
_DIGITS = 4
_TEXT = "Hello, LEDs!"

# What to look at, and what draws the frame with a given number.
Scene = tuple[Subject, Callable[[int], None]]


def _comet(bench: Bench) -> Scene:
    chain = bench.sinks("MBI5025", chips=2, **_NETS)
    leds = MBI5025(bench.spi(_CLK, _SDI), bench.pin(_LE), bench.pin(_OE), chips=2)
    turn = len(leds) - 3

    def draw(frame: int) -> None:
        leds.value = 0b111 << turn - abs(frame % (2 * turn) - turn)

    return Sinks("MBI5025: two chips on SPI", chain, RED), draw


def _counter(bench: Bench) -> Scene:
    chain = bench.sinks("MBI5167", chips=_DIGITS, **_NETS)
    clk, sdi, le, oe = map(bench.digital_pin, _NETS.values())
    digits = Digits(MBI5167(BitBang(clk, sdi), le, oe, chips=_DIGITS))

    def draw(frame: int) -> None:
        digits.print(f"{(frame + 1) * FRAME_MS / 1000 % 100:5.2f}")

    subject = Sinks("MBI5167: Digits count the seconds", chain, GREEN)
    subject.views.append(View([[*range(8 * at, 8 * at + 8)] for at in range(_DIGITS)], "abcdefg."))
    return subject, draw


def _fade(bench: Bench) -> Scene:
    chain = bench.sinks("MBI5035", chips=2, **_NETS)
    sink = MBI5035(bench.spi(_CLK, _SDI), bench.pin(_LE), bench.pin(_OE), chips=2)
    dimmer = Dimmer(sink, gamma=2.2)

    def draw(frame: int) -> None:
        phases = ((channel - frame / 2) * math.tau / 16 for channel in range(len(dimmer)))
        dimmer[:] = [round(127.5 + 127.5 * math.sin(phase)) for phase in phases]

    return Sinks("MBI5035: a Dimmer fades each channel", chain, BLUE), draw


def _scroller(bench: Bench) -> Scene:
    chain = bench.sinks("MBI5124", chips=2, **_NETS)
    panel = bench.matrix(chain, address=_ADDRESS)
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
    subject = Sinks("MBI5124: a Matrix scrolls text", chain, AMBER)
    subject.mount(panel, layout)
    return subject, draw


def _rainbow(bench: Bench) -> Scene:
    chips = bench.strip(_WIDTH, clk=_CLK, sdi=_SDI)
    strip = MBI6020(bench.spi(_CLK, _SDI), _WIDTH, gamma=2.2)

    def draw(frame: int) -> None:
        colours = (colorsys.hsv_to_rgb((x - frame / 2) / _WIDTH % 1, 1, 255) for x in range(_WIDTH))
        strip[:] = [tuple(map(round, colour)) for colour in colours]

    return Strip("MBI6020: RGB pixels with 16-bit PWM", chips), draw


def _plasma(bench: Bench) -> Scene:
    groups: dict[str, Any] = {"rgb": range(10, 16), "address": _ADDRESS[:2]}
    wall = bench.panel(_WIDTH, 8, clk=_CLK, le=_LE, oe=_OE, **groups)
    rgb, address, (clk, le, oe) = (
        list(map(bench.pin, nets)) for nets in (*groups.values(), (_CLK, _LE, _OE))
    )
    panel = Panel(_WIDTH, 8, rgb=rgb, address=address, clk=clk, le=le, oe=oe, bits=5, timer=False)

    class OneRefresh(Wall):
        """One refresh stands for all those of a frame, which keeps the demo to real time."""

        def pictures(self, at_once: bool = False) -> list[Picture]:
            self.expose()
            panel.refresh()
            self.expose()
            return super().pictures()

    def draw(frame: int) -> None:
        for x, y in product(range(panel.width), range(panel.height)):
            hue = (x + 4 * math.sin((y + x / 2 + frame / 3) / 3) + frame / 2) / _WIDTH
            panel.pixel(x, y, panel.rgb(*map(round, colorsys.hsv_to_rgb(hue % 1, 1, 255))))
        panel.show()

    return OneRefresh("HUB75: a Panel of MBI5124", wall), draw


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
    frame_s = FRAME_MS / 1000
    with closing(open_view(sys.stdout)) as view:
        frame = 0
        while (frame + 0.5) * frame_s < seconds:
            pictures = []
            for bench, (subject, draw) in zip(benches, scenes):
                draw(frame)
                subject.expose()  # the exposure starts with the new frame in place
                bench.sleep(frame_s)
                subject.expose()
                pictures += subject.pictures()
            frame += 1
            view.show(tuple(pictures), frame * frame_s)
    violations = [violation for bench in benches for violation in bench.violations]
    for violation in violations:
        print(f"violation: {violation}")
    if not violations:
        print("The real drivers lit these virtual chips, with no violation of their datasheets.")
    return int(bool(violations))
