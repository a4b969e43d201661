"""Times in a pin's recorded changes, which are (at_ns, level)."""

from itertools import pairwise


def pulses(changes, level):
    """(start, length) of each whole stay at `level`."""
    return [(start, end - start) for (start, now), (end, _) in pairwise(changes) if now == level]


def periods(changes):
    """From each rising edge to the next."""
    rises = [at_ns for at_ns, level in changes if level]
    return [later - earlier for earlier, later in pairwise(rises)]


def dark_around(moves, enables):
    """For each change of any pin in `moves`, how long /OE is high before and after it."""
    return [
        (moved - start, start + length - moved)
        for start, length in pulses(enables, 1)
        for changes in moves
        for moved, _ in changes
        if start <= moved <= start + length
    ]
