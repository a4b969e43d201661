"""The first ESP32's I2S block on virtual pins: `_contracts.I2s`, under the real engine.

Imported afresh for each run, with the drivers that it builds on.
"""

import sys
from array import array
from collections.abc import Iterator, Sequence
from math import inf
from typing import TYPE_CHECKING, Any

from ..view.camera import FRAME_NS
from .board import net_of, running_board

if TYPE_CHECKING:
    from ..._contracts import Given, Line, Numbers

_board = running_board()
_bench = _board.bench
_TOP_HZ = 20_000_000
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
            samples = [halves[at ^ 1] for start, end in spans for at in range(2 * start, 2 * end)]
            # To the end of the camera's picture, so that the next is of one whole refresh.
            left_ns = FRAME_NS - _bench.now_ns % FRAME_NS
            sample_ns = max(self._sample_ns, (left_ns - 1000) / len(samples))
            for sample in samples:
                changed, last = sample ^ last, sample
                for net, bit, level in self._wires if changed else ():
                    if changed >> bit & 1:
                        net.drive(sample >> bit & 1 ^ level)
                yield sample_ns
            yield -_bench.now_ns % FRAME_NS


def install() -> None:
    sys.modules["mbi_drivers._ports.micropython.i2s"] = sys.modules[__name__]
