"""The pins of the board that `run` poses as: GP2 on a Pico, IO4 or D4 on the others."""

from functools import cache

from mbi_drivers._host.run.board import running_board

from . import busio, microcontroller
from .microcontroller import Pin

_board = running_board()
_SPI_ROLES = {"SCK": 0, "SCLK": 0, "MOSI": 1, "MISO": 2}

board_id = _board.model.board_id


@cache
def _pin(gpio: int | str) -> Pin:
    return getattr(microcontroller.pin, f"GPIO{gpio}", None) or Pin(gpio)


@cache
def SPI() -> busio.SPI:
    return busio.SPI(*map(__getattr__, ("SCK", "MOSI", "MISO")))


def __getattr__(name: str) -> Pin:
    if name in _SPI_ROLES and _board.model.board_spi:
        return _pin(_board.model.board_spi[_SPI_ROLES[name]])
    try:
        return _pin(_board.gpio(name))
    except ValueError as error:
        raise AttributeError(str(error)) from None
