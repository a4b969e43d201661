"""Bulk copies that run in C and allocate nothing, on every interpreter."""

from ._ports import ALL


def doubling(view: memoryview, seed: int) -> "list[tuple[memoryview, memoryview]]":
    """The (target, source) copies that repeat the last `seed` items of `view` all over it."""
    steps = []
    end = len(view)
    while seed < end:
        count = min(seed, end - seed)
        steps.append((view[end - seed - count : end - seed], view[end - count :]))
        seed += count
    return steps


def copy(steps: "list[tuple[memoryview, memoryview]]") -> None:
    for target, source in steps:
        target[ALL] = source
