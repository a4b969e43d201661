"""Hands chips many clocks at once, where going edge by edge would give the same result.

A chip that can take part has `_room(half_ns, edge)`: how many bits it could take now without a
violation or a visible change, if data moves half a period from the `edge` that samples it. It gets
them through `_take(word, count, sampled_ns)`, with the time of the last one's sampling edge. The
sender then sends one more bit edge by edge, which brings every level and time up to date.
"""

if False:
    from collections.abc import Sequence
    from typing import Any

    from ._timeline import Net


def takers(clk: "Net", lanes: "Sequence[Net]") -> "list[tuple[Any, int]] | None":
    """Each chip on `clk`, with the index of its data line; None if anything needs every edge."""
    # MicroPython's methods have no __self__, so there every edge is sent.
    parts: "list[Any]" = [getattr(react, "__self__", None) for react in clk.inputs]
    if clk._timeline._watchers:
        return None
    for part in parts:
        if not hasattr(part, "_room") or part._sdi not in lanes:
            return None
        if hasattr(part, "_sdo") and part._sdo.inputs:
            return None
    for lane in lanes:
        if any(getattr(react, "__self__", None) not in parts for react in lane.inputs):
            return None
    return [(part, lanes.index(part._sdi)) for part in parts]
