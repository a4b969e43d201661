"""Puts a panel's pixels in the order of the wire, with a few copies between ulab slices."""

from ulab import numpy as np

if False:
    from collections.abc import Sequence
    from typing import Any

    Array = Any
    Run = list[int]  # the first target and its step; the first source and its step; the count

_FEW = 16


def copies(sources: object, colors: "Array", black: int, target: "Array") -> "list[Array]":
    """The (target, source) views that fill `target`, the upper half's pixels first.

    `sources` is a part of `Shape.sources`. Pixels that it gives as `black` are left out.
    """
    count, views = len(target) // 2, []
    for half in 0, 1:
        pixels = np.frombuffer(sources, dtype=np.uint16)[half::2].copy().tobytes()
        for first, turn, source, step, size in _fewest_runs(memoryview(pixels).cast("H"), black):
            views.append((target[half * count + first :: turn][:size], colors[source::step][:size]))
    return views


def _fewest_runs(sources: "Sequence[int]", black: int) -> "list[Run]":
    best = _runs(sources, black, 1)
    if len(best) > _FEW:
        # A map alternates between two or four blocks of pixels. Taking every `turn`-th pixel
        # then stays within one of them, and so makes long runs.
        block = best[0][4]
        for turn in 2 * block, 4 * block:
            if turn < len(best):
                best = min(best, _runs(sources, black, turn), key=len)
    return best


def _runs(sources: "Sequence[int]", black: int, turn: int) -> "list[Run]":
    runs: "list[Run]" = []
    for first in range(turn):
        last = black
        for target in range(first, len(sources), turn):
            pixel = sources[target]
            if pixel == black:
                pass
            elif last != black and (pixel - last == runs[-1][3] or runs[-1][4] == 1):
                runs[-1][3] = pixel - last
                runs[-1][4] += 1
            else:
                runs.append([target, turn, pixel, 1, 1])
            last = pixel
    return runs
