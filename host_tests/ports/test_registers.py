"""Which GPIO registers BitBang writes on each chip, by the names that MicroPython gives them."""

import sys
from types import SimpleNamespace

import pytest

from mbi_drivers._ports.micropython.boards import registers


class Pin:
    def __init__(self, text):
        self._text = text

    def __repr__(self):
        return self._text


@pytest.fixture
def pose_as(monkeypatch):
    def pose_as(platform, chip, name="micropython"):
        monkeypatch.setitem(sys.modules, "machine", SimpleNamespace(Pin=Pin))
        monkeypatch.setattr(sys, "platform", platform)
        firmware = vars(sys.implementation) | {"name": name, "_machine": f"A board with {chip}"}
        monkeypatch.setattr(sys, "implementation", SimpleNamespace(**firmware))

    return pose_as


@pytest.mark.parametrize(
    ("platform", "chips", "addresses"),
    [
        ("rp2", "RP2040", [0xD0000014, 0xD0000018]),
        ("rp2", "RP2350 RP2350-RISCV", [0xD0000018, 0xD0000020]),
        (
            "esp32",
            "ESP32 ESP32-PICO-D4 ESP32-PICO-V3-02 ESP32-D2WD ESP32-UNICORE",
            [0x3FF44008, 0x3FF4400C],
        ),
        ("esp32", "ESP32S2 ESP32-S2 ESP32-S2FN4R2", [0x3F404008, 0x3F40400C]),
        ("esp32", "ESP32S3 ESP32-S3 ESP32-S3-FN8 ESP32-S3-PICO-1-N8R2", [0x60004008, 0x6000400C]),
        ("esp32", "ESP32C3 ESP32-C3FH4", [0x60004008, 0x6000400C]),
        ("esp32", "ESP32C6", [0x60091008, 0x6009100C]),
    ],
)
def test_each_known_chip(pose_as, platform, chips, addresses):
    for chip in chips.split():
        pose_as(platform, chip)
        assert registers(Pin("Pin(0)")) == [*addresses, 1]
        assert registers(Pin("Pin(GPIO31, mode=OUT)")) == [*addresses, 1 << 31]


@pytest.mark.parametrize(
    "firmware",
    [("esp32", f"ESP32{variant}") for variant in ("C2", "C5", "C61", "H2", "P4", "S31")]
    + [("rp2", "RP2354"), ("rp2", ""), ("zephyr", "RP2040"), ("rp2", "RP2040", "circuitpython")],
)
def test_no_address_is_guessed(pose_as, firmware):
    pose_as(*firmware)
    assert registers(Pin("Pin(2)")) is None


def test_pins_that_the_registers_do_not_reach(pose_as):
    class ExpanderPin(Pin):
        pass

    pose_as("rp2", "RP2040")
    for other in Pin("Pin(GPIO32)"), Pin("Pin(WL_GPIO0, mode=OUT)"), ExpanderPin("Pin(3)"):
        assert registers(other) is None


def test_pins_above_31_have_registers_of_their_own(pose_as):
    pose_as("rp2", "RP2350")
    assert registers(Pin("Pin(GPIO33)")) == [0xD000001C, 0xD0000024, 2]
    pose_as("esp32", "ESP32")
    assert registers(Pin("Pin(32)")) == [0x3FF44014, 0x3FF44018, 1]
