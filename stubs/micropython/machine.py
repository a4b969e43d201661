"""Pins, SPI, PWM and timers."""

from typing import Any

from mbi_drivers._host.run.board import running_board
from mbi_drivers.sim import _buses, _firmware, _pins

_board = running_board()
PWM = _firmware.PWM


class Pin(_pins.Pin):
    IRQ_FALLING = 4
    IRQ_RISING = 8

    def __init__(
        self, id: "int | str | Pin", mode: int = -1, pull: int | None = -1, *, value: Any = None
    ) -> None:
        super().__init__(_board.bench, id._net.name if isinstance(id, Pin) else _board.gpio(id))
        self.init(mode, pull, value=value)

    def irq(self, handler: Any = None, trigger: int = 0, **options: Any) -> None:
        """Accepted, and never called: nobody presses a virtual button."""


class SPI(_buses.MachineSPI):
    def __init__(
        self,
        id: int,
        baudrate: int = 1_000_000,
        *,
        sck: Pin | int | None = None,
        mosi: Pin | int | None = None,
        miso: Pin | int | None = None,
        **settings: int,
    ) -> None:
        if id not in _board.model.spi_pins:
            raise ValueError(f"SPI({id}) doesn't exist")
        given = zip((sck, mosi, miso), _board.model.spi_pins[id])
        nets = [default if pin is None else Pin(pin)._net.name for pin, default in given]
        if sck is not None and miso is None:
            # A program that names its pins and leaves this one out has nothing wired to it.
            nets[2] = "unwired"
        super().__init__(_board.bench, *nets)
        self.init(baudrate, **settings)


class SoftSPI(_buses.MachineSPI):
    def __init__(
        self, baudrate: int = 500_000, *, sck: Pin, mosi: Pin, miso: Pin, **settings: int
    ) -> None:
        super().__init__(_board.bench, *(Pin(pin)._net.name for pin in (sck, mosi, miso)))
        self.init(baudrate, **settings)


class Timer(_firmware.Timer):
    _timeline = _board.bench


def freq(hz: int | None = None) -> int:
    return _board.model.cpu_hz


def idle() -> None:
    _board.sleep(0.001)


def lightsleep(ms: int) -> None:
    _board.sleep(ms / 1000)


def disable_irq() -> int:
    return 0


def enable_irq(state: int) -> None:
    """Virtual timers never interrupt a driver, so there is nothing to mask."""
