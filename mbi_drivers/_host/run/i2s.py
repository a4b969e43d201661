"""The first ESP32's I2S block on virtual pins: `_contracts.I2s`, under the real engine.

Imported afresh for each run, with the drivers that it builds on.
"""

import re
import sys
from array import array
from collections.abc import Iterator, Sequence
from itertools import groupby
from math import inf
from typing import TYPE_CHECKING, Any

from ..._scan.i2s_plan import CLK
from ..view.camera import FRAME_NS
from .board import net_of, running_board
from .lanes import Lanes, lane_word

if TYPE_CHECKING:
    from ..._contracts import Given, Line, Numbers

_board = running_board()
_bench = _board.bench
_TOP_HZ = 20_000_000
# Four or more clocks, over which the other control lines stand still. A character is a sample.
_RUN = re.compile(r"(?s)(.)(.)(?:\1\2){3,}")
_streams: list["Stream"] = []

gpio = net_of


def clock(hz: int) -> tuple[int, float]:
    divider = max(2, -(-_TOP_HZ // hz))
    return divider, _TOP_HZ / divider


def check_free() -> None:
    if _streams:
        raise RuntimeError("another scan has the I2S block: deinit() it")


def free_bytes() -> int:
    return 110 << 10  # about what a board has that has just started


def bytes_for(size: int, descriptors: int) -> int:
    return 2 * (4 * size + 12 * descriptors)


class Stream:
    """Plays the samples in the background, slowed to one refresh a picture.

    Each LED gets the same share of the time. At the real rate a desktop could not keep up.
    """

    _wires: Sequence[tuple[Any, int, int]] = ()
    _front = 0
    _swapped_ns = 0.0

    def __init__(self, size: int, spans: "Numbers") -> None:
        self._size, self._spans = size, spans
        self.memory: "Given" = bytearray(8 * size)
        self.pages = array("I", range(0, 2 * size, 512))
        self._halves = memoryview(self.memory).cast("H")

    def open(self, spare: "Line", divider: int) -> None:
        _board.tell("I2SBus has not run on hardware; docs/i2s.md says how to try it.")
        self._sample_ns = 5e8 * divider / _TOP_HZ
        _streams.append(self)

    def put(self, at: int, samples: Sequence[int]) -> None:
        for start in at, at + self._size:
            for word, sample in enumerate(samples, start):
                self._halves[2 * word] = self._halves[2 * word + 1] = sample

    def connect(self, wires: Sequence[tuple["Line", int, int]]) -> None:
        self._wires = [(_bench._net(net_of(line.pin)), bit, level) for line, bit, level in wires]
        nets = {bit: net for net, bit, _ in self._wires}
        # The data lines come last, from bit 0 up.
        self._clk, self._data = nets[CLK], [nets[bit] for bit in range(wires[-1][1] + 1)]
        self._steps = self._play()
        _bench._set_alarm(self, _bench.now_ns)

    def disconnect(self) -> None:
        _bench._set_alarm(self, inf)
        for net, _, level in self._wires:
            _bench._spend(1000)  # so that no pulse is cut short
            net.drive(level)
        self._wires = ()

    def wait(self) -> None:
        _bench._spend(max(0, self._swapped_ns - _bench.now_ns))

    def back(self) -> int:
        return self._size - self._front

    def swap(self) -> None:
        self._front = self.back()
        refresh_ns = 2 * self._sample_ns * (sum(self._spans[1::2]) - sum(self._spans[::2]))
        self._swapped_ns = (_bench.now_ns // refresh_ns + 1) * refresh_ns

    def close(self) -> None:
        self.disconnect()
        if self in _streams:
            _streams.remove(self)

    def _ring(self) -> None:
        _bench._set_alarm(self, _bench.now_ns + next(self._steps))

    def _play(self) -> Iterator[float]:
        """Moves the nets, and yields how long to wait."""
        spans, last = list(zip(self._spans[::2], self._spans[1::2])), 0
        while True:
            halves = self._halves[2 * self._front :]  # copied below, so a swap need not wait
            pieces = {span: self._pieces(halves[2 * span[0] : 2 * span[1]]) for span in set(spans)}
            # To the end of the camera's picture, so that the next is of one whole refresh.
            left_ns = FRAME_NS - _bench.now_ns % FRAME_NS
            count = 2 * sum(end - start for start, end in spans)
            sample_ns = max(self._sample_ns, (left_ns - 1000) / count)
            lanes = Lanes(self._clk, self._data, sample_ns)
            for span in spans:
                for samples, words in pieces[span]:
                    if words and lanes.have_room():
                        lanes.shift(words, len(samples) // 2)
                        yield sample_ns * len(samples)
                        continue
                    for sample, repeats in groupby(samples):
                        changed, last = sample ^ last, sample
                        for net, bit, level in self._wires if changed else ():
                            if changed >> bit & 1:
                                net.drive(sample >> bit & 1 ^ level)
                        yield sample_ns * len(list(repeats))
            yield -_bench.now_ns % FRAME_NS

    def _pieces(self, halves: memoryview) -> list[tuple[Sequence[int], list[int]]]:
        """The samples in the order of the wire. A run of plain clocks has each data line's word."""
        samples = array("H", halves)
        samples[::2], samples[1::2] = samples[1::2], samples[::2]
        control = "".join([chr(sample >> len(self._data)) for sample in samples])
        low_bytes = samples.tobytes()[sys.byteorder == "big" :: 2]
        pieces: list[tuple[Sequence[int], list[int]]] = []
        done = 0
        for run in _RUN.finditer(control):
            # A run's first and last clocks go edge by edge.
            start, end = run.start() + 2, run.end() - 2
            start += samples[start] >> CLK
            end -= end - start & 1
            moved = (samples[start] ^ samples[start + 1]) >> len(self._data) << len(self._data)
            taken = low_bytes[start + 1 : end : 2]
            if moved == 1 << CLK and taken == low_bytes[start:end:2]:
                words = [lane_word(taken, bit) for bit in range(len(self._data))]
                pieces += [(samples[done:start], []), (samples[start:end], words)]
                done = end
        return [*pieces, (samples[done:], [])]


def install() -> None:
    sys.modules["mbi_drivers._ports.micropython.i2s"] = sys.modules[__name__]
