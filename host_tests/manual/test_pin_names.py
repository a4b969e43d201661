"""An ESP32's pins.py finds its GPIOs under CircuitPython, whatever `board` calls them."""

import runpy
import sys
from types import SimpleNamespace

import pytest
from rigs.board_programs import BOARDS, documented_pins

import mbi_drivers

NAMES = {
    "IO": {f"IO{gpio}": gpio for gpio in range(49)},
    "GPIO": {f"GPIO{gpio}": gpio for gpio in range(49)},
    "D, in the header's order": {f"D{number}": 48 - number for number in range(49)},
}


@pytest.mark.parametrize("names", NAMES)
@pytest.mark.parametrize("board", ["esp32", "esp32s3", "esp32c3"])
def test_the_pins_are_the_pages_gpios(board, names, monkeypatch):
    for name in ("BitBang", "SPIBus"):
        getattr(mbi_drivers, name)  # loaded before the stand-ins could mislead the package
    microcontroller = SimpleNamespace(pin=SimpleNamespace(**NAMES["GPIO"]))
    monkeypatch.setitem(sys.modules, "board", SimpleNamespace(**NAMES[names]))
    monkeypatch.setitem(sys.modules, "microcontroller", microcontroller)
    pins = runpy.run_path(str(BOARDS / board / "pins.py"))
    found = [*(pins[name] for name in ("CLK", "SDI", "LE", "OE", "SDO")), *pins["ADDRESS"]]
    for given in pins.get("PANEL", {}).values():
        found += given if isinstance(given, list) else [given]
    assert found == [gpio for gpios in documented_pins(board).values() for gpio in gpios]
