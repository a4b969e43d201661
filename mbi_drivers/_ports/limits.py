"""What real boards and buses do to a long, unbroken write. Mocks have no such limits."""

import sys

from .clock import virtual_firmware

if False:
    from typing import Any

_DESKTOPS = ("linux", "darwin", "win", "cygwin", "freebsd", "emscripten", "webassembly")


def is_real(pin_or_bus: "Any") -> bool:
    if virtual_firmware(pin_or_bus):
        return False
    if sys.platform.rstrip("0123456789") not in _DESKTOPS:
        return True
    blinkas = ("digitalio", "busio", "adafruit_bitbangio")
    return on_blinka() and type(pin_or_bus).__module__ in blinkas


def on_blinka() -> bool:
    """Whether Blinka is loaded and has found hardware."""
    board = getattr(sys.modules.get("adafruit_blinka.agnostic"), "board_id", None)
    return board not in (None, "OS_AGNOSTIC_BOARD", "GENERIC_LINUX_PC")


def spidev_limit(spi: "Any") -> int:
    """The longest write that Blinka on Linux leaves whole, or 0 for any other bus."""
    chunk = getattr(getattr(getattr(spi, "_spi", None), "_spi", None), "chunk_size", None)
    if not isinstance(chunk, int):
        return 0
    try:
        with open("/sys/module/spidev/parameters/bufsiz") as kernel:
            return min(chunk, int(kernel.read()))
    except OSError:
        return chunk


def without_interrupts(write: "Any") -> "Any":
    """`write(data)`, wrapped so that no interrupt can stall it."""
    if sys.implementation.name == "circuitpython":
        from microcontroller import disable_interrupts, enable_interrupts

        def masked(data: "Any") -> None:
            disable_interrupts()
            try:
                write(data)
            finally:
                enable_interrupts()

    else:
        from machine import disable_irq, enable_irq

        def masked(data: "Any") -> None:
            state = disable_irq()
            try:
                write(data)
            finally:
                enable_irq(state)

    return masked
