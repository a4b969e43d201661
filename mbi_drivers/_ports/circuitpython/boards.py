"""What sets one board apart from another."""

import sys

if False:
    from ..._contracts import Pin

_RP2_SRAM = 0x2000_0000


def on_rp2() -> bool:
    return sys.platform in ("RP2040", "RP2350")


def heap_is_psram() -> bool:
    """DMA that reads PSRAM fails while the flash is being written."""
    return sys.platform == "RP2350" and id(bytearray(1)) < _RP2_SRAM


def gpios() -> "list[Pin]":
    """An RP2's pins in the order of their numbers, with None for those that it lacks."""
    from microcontroller import pin

    return [getattr(pin, "GPIO%d" % number, None) for number in range(48)]
