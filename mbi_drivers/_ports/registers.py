"""Where a board's GPIO registers are. One not known for certain gets none, never a guess."""

import sys

if False:
    from typing import Any


def set_and_clear(platform: str, machine: str) -> "tuple[int, int] | None":
    """The addresses that set and clear GPIO 0 to 31, by the firmware's names for the board."""
    chip = machine.split(" with ")[-1].replace("-", "") + " "
    for port, name, base, set_at, clear_at in (
        ("rp2", "RP2040", 0xD000, 0x0014, 0x0018),
        ("rp2", "RP2350", 0xD000, 0x0018, 0x0020),
        ("esp32", "ESP32 ", 0x3FF4, 0x4008, 0x400C),
        ("esp32", "ESP32PICO", 0x3FF4, 0x4008, 0x400C),
        ("esp32", "ESP32S2", 0x3F40, 0x4008, 0x400C),
        ("esp32", "ESP32S3", 0x6000, 0x4008, 0x400C),
        ("esp32", "ESP32C3", 0x6000, 0x4008, 0x400C),
        ("esp32", "ESP32C6", 0x6009, 0x1008, 0x100C),
    ):
        # A further digit makes another chip: the ESP32-C61 is no C6.
        if port == platform and chip.startswith(name) and not chip[len(name) :][:1].isdigit():
            return base << 16 | set_at, base << 16 | clear_at
    return None


def gpio_number(pin: "Any") -> "int | None":
    """A machine.Pin's number, which only its repr tells; None for an expander's pin."""
    text = repr(pin).replace("GPIO", "").replace(")", ",").split(",")[0]
    return int(text[4:]) if text[:4] == "Pin(" and text[4:].isdigit() else None


def registers_for(*pins: "Any") -> "list[int] | None":
    """[set address, clear address, each pin's mask], where viper can reach all of `pins`."""
    if sys.implementation.name != "micropython":
        return None
    addresses = set_and_clear(sys.platform, getattr(sys.implementation, "_machine", ""))
    if addresses is None:
        return None
    words = list(addresses)
    for pin in pins:
        gpio = gpio_number(pin) if type(pin) is __import__("machine").Pin else None
        if gpio is None or gpio > 31:
            return None
        words.append(1 << gpio)
    return words
