"""Times code on the board, for scanning in software."""

if False:
    from typing import Any


def best_time_us(clock: "Any", action: "Any") -> float:
    """How long `action()` takes when nothing interrupts it."""
    calls = 1
    times: "list[float]" = []
    while len(times) < 2:
        start = clock.ticks_us()
        for _ in range(calls):
            action()
        elapsed = clock.ticks_diff(clock.ticks_us(), start)
        # CircuitPython's ticks step by 31 us, so a fair reading needs a long run.
        if elapsed < 1000 and calls < 256:
            calls *= 4
        else:
            times.append(elapsed / calls)
    return min(times)
