"""The millisecond counter that Adafruit's libraries time themselves by."""

from ..clock import monotonic_ns


def ticks_ms() -> int:
    return monotonic_ns() // 1_000_000 % (1 << 29)
