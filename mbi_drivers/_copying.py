"""Bulk copies that run in C and allocate nothing, on every interpreter."""

from ._ports import ALL

if False:
    from ._contracts import Given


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


def copy_buffer(view: memoryview, buffer: "Given") -> bool:
    """Copy a buffer that has the view's length and type. For any other, return False."""
    try:
        if len(buffer) != len(view):
            return False
        # A board would copy the -1 of an array("b") as 255. It refuses to compare signed arrays
        # with `<`, and that is the only quick way to recognise one there.
        if not hasattr(buffer, "format"):
            buffer < buffer  # noqa: B015
        view[ALL] = buffer
    except (TypeError, ValueError, NotImplementedError):
        return False
    return True
