"""The processors whose GPIO registers are known. Any other gets the portable code."""

import sys

if False:
    from ..._contracts import Native, Pin

# Each row has: sys.platform; the start of the firmware's name for the chip; the upper 16 bits of
# its GPIO registers' addresses; and the lower 16 bits of the set and clear registers, first for
# GPIO 0 to 31 and then for 32 and up.
_CHIPS = (
    ("rp2", "RP2040", 0xD000, 0x14, 0x18),
    ("rp2", "RP2350", 0xD000, 0x18, 0x20, 0x1C, 0x24),
    ("esp32", "ESP32", 0x3FF4, 0x4008, 0x400C, 0x4014, 0x4018),
    ("esp32", "ESP32S2", 0x3F40, 0x4008, 0x400C, 0x4014, 0x4018),
    ("esp32", "ESP32S3", 0x6000, 0x4008, 0x400C, 0x4014, 0x4018),
    ("esp32", "ESP32C3", 0x6000, 0x4008, 0x400C),
    ("esp32", "ESP32C6", 0x6009, 0x1008, 0x100C),
)


def chip() -> str:
    """A name from the table, or "" for a chip that is not in it."""
    return _row()[1]


def gpio_number(pin: "Pin") -> "int | None":
    """A machine.Pin's number, which only its repr tells; None for an expander's pin."""
    # Bytes are quicker here, since MicroPython searches all its names for each new str.
    text = repr(pin).encode()
    start = 8 if text.startswith(b"Pin(GPIO") else 4
    digits = text[start : start + 3].rstrip(b", )")
    return int(digits) if text.startswith(b"Pin(") and digits.isdigit() else None


def registers(pin: "Pin") -> "list[int] | None":
    """[the address that sets `pin`, the one that clears it, its mask], if viper can reach it."""
    row = _row()
    gpio = gpio_number(pin) if row[1] and type(pin) is __import__("machine").Pin else None
    if gpio is None:
        return None
    offsets = row[3 + 2 * (gpio >> 5) :]
    if not offsets:
        return None
    return [row[2] << 16 | offsets[0], row[2] << 16 | offsets[1], 1 << (gpio & 31)]


def _row() -> "tuple[Native, ...]":
    if sys.implementation.name == "micropython":
        name = getattr(sys.implementation, "_machine", "").split(" with ")[-1].replace("-", "")
        if name[5:9] in ("", "PICO", "D2WD", "UNIC"):  # the first ESP32's packages and builds
            name = name[:5]
        for row in _CHIPS:
            # A further digit makes another chip: the ESP32-C61 is no C6.
            rest = name[len(row[1]) :]
            if row[0] == sys.platform and name.startswith(row[1]):
                if not (rest[:1].isdigit() or rest and row[1] == "ESP32"):
                    return row
    return "", ""
