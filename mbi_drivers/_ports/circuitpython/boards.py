"""What sets one board apart from another."""

import sys

if False:
    from ..._contracts import Given, Pin

_RP2_SRAM = 0x2000_0000


def on_rp2() -> bool:
    return sys.platform in ("RP2040", "RP2350")


def heap_is_psram() -> bool:
    """DMA cannot be trusted with such a heap."""
    return sys.platform == "RP2350" and id(bytearray(1)) < _RP2_SRAM


def on_blinka() -> bool:
    """Whether Blinka is loaded and has found hardware."""
    board = getattr(sys.modules.get("adafruit_blinka.agnostic"), "board_id", None)
    return board not in (None, "OS_AGNOSTIC_BOARD", "GENERIC_LINUX_PC")


def gpios() -> "dict[int, Given]":
    """An RP2's pins by their numbers."""
    from microcontroller import pin

    return {n: getattr(pin, "GPIO%d" % n) for n in range(48) if hasattr(pin, "GPIO%d" % n)}


def gpio_number(pin: "Pin") -> "int | None":
    import microcontroller

    for gpio in range(48):
        if getattr(microcontroller.pin, "GPIO%d" % gpio, None) is pin:
            return gpio
    return None
