"""The millisecond counter that Adafruit's libraries time themselves by, and a silent console."""

from types import SimpleNamespace

from ..clock import monotonic_ns
from .microcontroller import reset

runtime = SimpleNamespace(
    autoreload=True, serial_bytes_available=0, serial_connected=True, usb_connected=True
)
reload = reset


def ticks_ms() -> int:
    return monotonic_ns() // 1_000_000 % (1 << 29)
