"""The pins of the board that `run` poses as: GP2 on a Pico, IO4 or D4 on the others."""

import re
from functools import cache

from mbi_drivers._host.run.absent import Absent
from mbi_drivers._host.run.board import running_board

from . import busio, microcontroller
from .microcontroller import Pin

_model = running_board().model

board_id = _model.board_id
_NAMES: dict[str, int]
if _model.has_pio:
    _NAMES = {"LED": 25, "A0": 26, "A1": 27, "A2": 28, "A3": 29, "VOLTAGE_MONITOR": 29}
else:
    _NAMES = dict(zip(("SCK", "MOSI", "MISO"), _model.board_spi or ()))
    LED = Pin("LED")
    I2C, UART = Absent("board.I2C"), Absent("board.UART")
STEMMA_I2C = Absent("board.STEMMA_I2C")

if _model.board_spi:
    _NAMES["SCLK"] = _NAMES["SCK"]

    @cache
    def SPI() -> busio.SPI:
        return busio.SPI(*map(__getattr__, ("SCK", "MOSI", "MISO")))


def __getattr__(name: str) -> Pin:
    numbered = re.fullmatch(r"GP(?!29)(\d+)" if _model.has_pio else r"(?:IO|GPIO|D)(\d+)", name)
    number = numbered[1] if numbered else _NAMES.get(name)
    pin: Pin | None = getattr(microcontroller.pin, f"GPIO{number}", None)
    if pin is None:
        raise AttributeError(f"{board_id} has no pin {name!r}; --board chooses another board")
    return pin
