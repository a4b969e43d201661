"""Times a viper loop."""

from time import ticks_diff, ticks_us  # type: ignore[attr-defined]

from machine import disable_irq, enable_irq

if False:
    from collections.abc import Callable

SET_UP_ONLY = True


def time_us(action: "Callable[[], object]") -> int:
    """How long `action()` takes, with interrupts off. It must not allocate."""
    state = disable_irq()
    try:
        for _ in range(2):  # the first run fills the flash cache
            start = ticks_us()
            action()
            end = ticks_us()
    finally:
        enable_irq(state)
    return ticks_diff(end, start)
