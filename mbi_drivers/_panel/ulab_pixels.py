"""What ulab does to a panel's pixels: it puts them in the wire's order, and converts colours."""

from ulab import numpy as np

from .. import _collect

if False:
    from collections.abc import Sequence
    from typing import Any

    from .._contracts import Pixels

    Array = Any
    Run = list[int]  # the first target and its step; the first source and its step; the count

# A build can leave these out. The ImportError then picks the portable code.
if not (hasattr(np, "bitwise_and") and hasattr(np, "right_shift")):
    raise ImportError("this ulab lacks functions")

_FEW = 16  # runs, which need no search for fewer
_CHUNK = 1024  # the most pixels in a new array, so that it finds room in a crowded heap
_FIELDS = (11, 5), (5, 6), (0, 5)  # the shift and the bits of RGB565's colours


def as_bytes(buffer: object) -> "Array":
    return np.frombuffer(buffer, dtype=np.uint8)


def as_words(buffer: object) -> "Array":
    return np.frombuffer(buffer, dtype=np.uint16)


def narrow(colors: bytearray, pixels: "Pixels", count: int) -> None:
    for start in range(0, count, _CHUNK):
        words = as_words(pixels)[start : min(start + _CHUNK, count)]
        words *= 0
        for color, (_, bits) in enumerate(_FIELDS):
            parts = as_bytes(colors)[3 * start + color :: 3][: len(words)]
            words *= 1 << bits
            words += np.right_shift(parts, 8 - bits)


def widen(pixels: "Pixels", before: bytearray, colors: bytearray, count: int) -> None:
    for start in range(0, count, _CHUNK):
        end = min(start + _CHUNK, count)
        words, old = as_words(pixels)[start:end], as_words(before)[start:end]
        same, drawn = words == old, words != old
        for color, (shift, bits) in enumerate(_FIELDS):
            wide = np.bitwise_and(np.right_shift(words, shift), (1 << bits) - 1)
            wide *= (1 << bits) + 1
            wide *= drawn
            parts = as_bytes(colors)[3 * start + color :: 3][: len(words)]
            parts *= same
            parts += np.right_shift(wide, 2 * bits - 8)


def add(views: "list[Array]") -> None:
    """Carry out `copies()`, into a target of zeros. ulab would assign by way of floats."""
    for target, source in views:
        target += source


def copies(sources: object, colors: "Array", black: int, target: "Array") -> "list[Array]":
    """The (target, source) views that fill `target`, the upper half's pixels first.

    `sources` is a part of `Shape.sources`. Pixels that it gives as `black` are left out.
    """
    count, views = len(target) // 2, []
    for half in 0, 1:
        pixels = as_words(sources)[half::2].copy().tobytes()
        runs = _fewest_runs(memoryview(pixels).cast("H"), black)
        _collect()  # or the views would lie scattered among that search's garbage
        for first, turn, source, step, size in runs:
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
