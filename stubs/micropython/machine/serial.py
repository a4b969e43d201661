"""I2C, UART and I2S, with nothing at the other end."""

from typing import Any

from mbi_drivers._host.run.absent import refuse
from mbi_drivers._host.run.board import running_board

from ..arguments import as_bytes
from .pins import gpio
from .spi import routed

_board = running_board()
_model = _board.model


def _route(bus: str, number: int, settings: dict[str, Any], *roles: str) -> None:
    for role in roles:
        if settings.get(role.lower()) is not None:
            routed(bus, number, role, settings[role.lower()])


class SoftI2C:
    def __init__(self, scl: object, sda: object, **_: int) -> None:
        for pin in scl, sda:
            _board.check_output(gpio(pin))

    def scan(self) -> list[int]:
        _board.tell("nothing is wired to the I2C bus, so a scan finds nothing.")
        return []

    def writeto(self, address: int, *_: object, **__: object) -> None:
        refuse(f"a device at I2C address {address:#04x}")

    readfrom = readfrom_into = readfrom_mem = readfrom_mem_into = writeto
    writeto_mem = writevto = writeto


class I2C(SoftI2C):
    def __init__(self, id: int = 0, **settings: Any) -> None:
        if not 0 <= id < _model.i2cs:
            raise ValueError(f"I2C({id}) doesn't exist")
        _route("I2C", id, settings, "SCL", "SDA")


class UART:
    INV_TX, INV_RX, CTS, RTS = (1, 2, 1, 2) if _model.has_pio else (32, 4, 2, 1)
    _baudrate, _timeout_ms = 115200, 0

    def __init__(self, id: int = 0, *arguments: Any, **settings: Any) -> None:
        if not 0 <= id < _model.uarts:
            raise ValueError(f"UART({id}) does not exist")
        self._id = id
        self.init(*arguments, **settings)

    def init(self, baudrate: int = 0, *_: object, **settings: Any) -> None:
        _route("UART", self._id, settings, "TX", "RX")
        self._baudrate = baudrate or self._baudrate
        self._timeout_ms = settings.get("timeout", self._timeout_ms)

    def write(self, buffer: object) -> int:
        count = len(as_bytes(buffer))
        _board.sleep(10 * count / self._baudrate)
        return count

    def any(self) -> int:
        _board.tell("nothing is wired to the UART, so nothing arrives.")
        return 0

    def read(self, *_: object) -> None:
        self.any()
        _board.sleep(self._timeout_ms / 1000)

    readline = readinto = read

    def txdone(self) -> bool:
        return True

    def deinit(self, *_: object, **__: object) -> None:
        """Nothing is under way, and nothing will come."""

    flush = sendbreak = irq = deinit


class I2S:
    RX, TX = 0, 1
    MONO, STEREO = 0, 1

    def __init__(self, id: int, *, bits: int, format: int, rate: int, **pins: Any) -> None:
        if _model.has_pio and gpio(pins["ws"]) != gpio(pins["sck"]) + 1:
            raise ValueError("invalid ws (must be sck+1)")
        _board.tell("I2S plays to nobody, and records silence.")
        self._bytes_a_second = rate * bits // 8 * (1 + format)

    def write(self, buffer: object) -> int:
        count = len(as_bytes(buffer))
        _board.sleep(count / self._bytes_a_second)
        return count

    def readinto(self, buffer: Any) -> int:
        memoryview(buffer).cast("B")[:] = bytes(count := self.write(buffer))
        return count

    def irq(self, handler: object) -> None:
        refuse("I2S.irq")

    def deinit(self) -> None:
        """Nothing is under way."""
