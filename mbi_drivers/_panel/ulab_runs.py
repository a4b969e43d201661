"""Splits a table of sources into runs that are evenly spaced at both ends, as a slice can be."""

if False:
    from collections.abc import Sequence

    Run = list[int]  # the first target and its step; the first source and its step; the count

_FEW = 16


def runs_of(sources: "Sequence[int]", black: int) -> "list[Run]":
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
