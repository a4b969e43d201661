"""Finds the few slices that put a panel's pixels in wire order."""

if False:
    from collections.abc import Sequence

    from .._contracts import Given

    Run = list[int]  # the first target and its step; the first source and its step; the count

SET_UP_ONLY = True

_FEW = 16


def copies(sources: "Given", colors: "Given", band: "Given") -> "list[list[Given]]":
    """For each band of `sources`, the (target, source) views that fill `band`, half by half."""
    count, bands = len(band) // 2, []
    for start in range(0, len(sources), 2 * count):
        views = []
        for half in 0, 1:
            pixels = memoryview(sources[start + half :: 2][:count].copy().tobytes()).cast("H")
            for target, turn, source, step, size in _fewest_runs(pixels, len(colors) - 1):
                views.append(
                    (band[half * count + target :: turn][:size], colors[source::step][:size])
                )
        bands.append(views)
    return bands


def _fewest_runs(sources: "Sequence[int]", black: int) -> "list[Run]":
    """Black is left out."""
    best = _runs(sources, black, 1)
    if len(best) > _FEW:
        # A map takes turns between two or four blocks, so each place in that turn is one run.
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
