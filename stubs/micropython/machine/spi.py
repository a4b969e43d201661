"""SPI, in hardware on the pins and at the rates that the chip allows, and in software."""

import math
from typing import Any

from mbi_drivers._host.run.board import listed, running_board
from mbi_drivers.sim import _buses

from ..arguments import as_bytes
from .pins import gpio

_board = running_board()
_model = _board.model
_DEFAULT: Any = object()
_MIRRORED = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))


def routed(bus: str, number: int, role: str, pin: object) -> int:
    """The GPIO of `pin`, if the chip can give it that role."""
    allowed = _model.pins_for(bus, number, role)
    if gpio(pin) in allowed:
        return gpio(pin)
    way = f"{bus}({number}) has {role} on GPIO {listed(allowed)}"
    if _model.has_pio:
        raise ValueError(f"bad {role} pin: {way}")
    raise OSError(f"invalid configuration: {way}")


def _divided(hz: int) -> float:
    """An RP2 takes the next rate down, and an ESP32 the nearest."""
    if _model.has_pio:
        return 24_000_000 / math.ceil(24_000_000 / hz)
    slower = math.ceil(80_000_000 / hz)
    rates = 80_000_000 / slower, 80_000_000 / max(slower - 1, 1)
    return min(rates, key=lambda rate: abs(rate - hz))


class _SPI(_buses.MachineSPI):
    MSB, LSB = (1, 0) if _model.has_pio else (0, 1)
    _firstbit = MSB

    def init(self, baudrate: int | None = None, **settings: Any) -> None:
        firstbit = settings.pop("firstbit", self._firstbit)
        super().init(baudrate, firstbit=self.MSB, **settings)
        self._firstbit = firstbit

    def write(self, buffer: Any) -> None:
        self._transfer(as_bytes(buffer))

    def _burst(self, data: bytes, miso: Any) -> bytearray:
        if self._firstbit == self.MSB:
            return super()._burst(data, miso)
        return super()._burst(data.translate(_MIRRORED), miso).translate(_MIRRORED)


class SPI(_SPI):
    _DEFAULT_BAUDRATE = 1_000_000 if _model.has_pio else 500_000

    def __init__(
        self,
        id: int = 0,
        baudrate: int | None = None,
        *,
        sck: object = None,
        mosi: object = None,
        miso: object = _DEFAULT,
        **settings: int,
    ) -> None:
        if id not in _model.spi_pins:
            raise ValueError(f"SPI({id}) doesn't exist: there is {listed(_model.spi_pins)}")
        given = zip(("SCK", "MOSI", "MISO"), (sck, mosi, miso), _model.spi_pins[id])
        gpios: list[int | None] = [
            default if pin in (None, _DEFAULT) else routed("SPI", id, role, pin)
            for role, pin, default in given
        ]
        self._id, self._gpios = id, gpios if miso is not None else [*gpios[:2], None]
        # A program that names its pins and leaves MISO out has nothing wired to it.
        wired = miso is not None and (sck is None or miso is not _DEFAULT)
        listens = gpios[2] if wired else "unwired"
        super().__init__(_board.bench, gpios[0], gpios[1], listens, rate=_divided)
        self.init(baudrate=baudrate, **settings)

    def init(self, *arguments: int, **settings: Any) -> None:  # type: ignore[override]
        if _model.has_pio and arguments:
            raise TypeError("extra positional arguments given: write baudrate=")
        if _model.has_pio and settings.get("firstbit") == self.LSB:
            raise NotImplementedError("LSB")
        super().init(*arguments, **settings)

    def __repr__(self) -> str:
        mode = f"baudrate={self._rate}, polarity={self._polarity}, phase={self._phase}, bits=8"
        pins = "sck={}, mosi={}, miso={}".format(*self._gpios)
        if _model.has_pio:
            return f"SPI({self._id}, {mode}, {pins})"
        return f"SPI(id={self._id}, {mode}, firstbit={self._firstbit}, {pins})"


class SoftSPI(_SPI):
    _data_leads = True

    def __init__(self, baudrate: int = 500_000, **settings: Any) -> None:
        pins = [settings.pop(name, None) for name in ("sck", "mosi", "miso")]
        if None in pins:
            raise ValueError("must specify all of sck/mosi/miso")
        sck, mosi, miso = map(gpio, pins)
        for output in sck, mosi:
            _board.check_output(output)
        super().__init__(_board.bench, sck, mosi, miso)
        self.init(baudrate, **settings)
