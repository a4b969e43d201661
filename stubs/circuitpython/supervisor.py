"""The millisecond counter that Adafruit's libraries time themselves by, and the console."""

from mbi_drivers._host.run.board import running_board

from ..clock import monotonic_ns
from .microcontroller import reset


class _Runtime:
    autoreload = serial_connected = usb_connected = True

    @property
    def serial_bytes_available(self) -> int:
        return running_board().console.available()


runtime = _Runtime()
reload = reset


def ticks_ms() -> int:
    return monotonic_ns() // 1_000_000 % (1 << 29)
