"""The pins of the board that `run` poses as: GP2 on a Pico, IO4 or D4 on the others."""

from functools import cache

from mbi_drivers._host.run.absent import Absent
from mbi_drivers._host.run.board import running_board

from . import busio, microcontroller
from .microcontroller import Pin

_model = running_board().model

board_id = _model.board_id
STEMMA_I2C = Absent("board.STEMMA_I2C")
if _model.has_pio:
    _numbers = {f"GP{gpio}": gpio for gpio in range(29)}
    _numbers.update(LED=25, A0=26, A1=27, A2=28, A3=29, VOLTAGE_MONITOR=29)
else:
    _numbers = {f"{prefix}{gpio}": gpio for gpio in _model.gpios for prefix in ("IO", "GPIO", "D")}
    LED = Pin("LED")
    I2C, UART = Absent("board.I2C"), Absent("board.UART")

if _model.board_spi:
    _numbers.update(zip(("SCK", "MOSI", "MISO"), _model.board_spi), SCLK=_model.board_spi[0])

    @cache
    def SPI() -> busio.SPI:
        return busio.SPI(*(globals()[name] for name in ("SCK", "MOSI", "MISO")))


globals().update({name: vars(microcontroller.pin)[f"GPIO{at}"] for name, at in _numbers.items()})


def __getattr__(name: str) -> Pin:
    raise AttributeError(f"{board_id} has no pin {name!r}; {running_board().advice('board')}")
