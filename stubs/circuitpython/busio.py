"""The SPI bus."""

import math
import weakref

from mbi_drivers._host.run.absent import Absent
from mbi_drivers._host.run.board import listed, running_board
from mbi_drivers.sim import _buses

from .microcontroller import Pin, _checked

_board = running_board()
_ROLES = "SCK", "MOSI", "MISO"
_ON_ESPRESSIF = _board.model.chip.startswith("ESP32")

I2C, UART = Absent("busio.I2C"), Absent("busio.UART")


class _AnyPins(_buses.BusioSPI):
    def __init__(self, clock: Pin, MOSI: Pin | None = None, MISO: Pin | None = None) -> None:
        pins = {role: _checked(pin) for role, pin in zip(_ROLES, (clock, MOSI, MISO)) if pin}
        if len(pins) < 2:
            raise ValueError("Must provide MISO or MOSI pin")
        self._check_pins(pins)
        self._owned = list(pins.values())
        nets = {role: pin._claim() for role, pin in pins.items()}
        super().__init__(_board.bench, nets["SCK"], nets.get("MOSI", "no MOSI"), nets.get("MISO"))

    def _check_pins(self, pins: dict[str, Pin]) -> None:
        for role in pins.keys() - {"MISO"}:
            _board.check_output(pins[role].id)

    def deinit(self) -> None:
        while self._owned:
            self._owned.pop(0)._release()  # the clock goes first, as in the firmware
        super().deinit()


class SPI(_AnyPins):
    """On an ESP32, the firmware waits for the lock when it ends a bus, for whatever reason."""

    _on_esp32: "weakref.WeakSet[SPI]" = weakref.WeakSet()  # those that have not been ended
    _hangs_if_locked = False

    def __init__(self, clock: Pin, MOSI: Pin | None = None, MISO: Pin | None = None) -> None:
        if _ON_ESPRESSIF and len(self._on_esp32) == len(_board.model.spi_pins):
            raise ValueError("All SPI peripherals are in use")
        super().__init__(clock, MOSI, MISO)
        if _ON_ESPRESSIF:
            self._real_rate, self._hangs_if_locked = _nearest_rate, True
            self._on_esp32.add(self)
            _board.at_reset.callback(_end_of_program)

    def unlock(self) -> None:
        if _board.firmware != "blinka":
            self._check_alive()
        super().unlock()

    def deinit(self) -> None:
        self._end("deinit()")
        super().deinit()

    def __del__(self) -> None:
        self._end("garbage collection")

    def _end(self, cause: str) -> None:
        if self._hangs_if_locked and self._locked:
            message = f"an ESP32 hangs at {cause} while a busio.SPI is locked: unlock() it first"
            _board.bench._report("spi-left-locked", message)
        self._hangs_if_locked = False
        self._on_esp32.discard(self)

    def _check_pins(self, pins: dict[str, Pin]) -> None:
        super()._check_pins(pins)
        model = _board.model
        buses = [{role: model.pins_for("SPI", bus, role) for role in pins} for bus in (0, 1)]
        if not any(all(pins[role].id in bus[role] for role in pins) for bus in buses):
            ways = (" and ".join(f"{role} on {listed(bus[role])}" for role in bus) for bus in buses)
            raise ValueError(f"Invalid pins: put {'; or '.join(ways)}")


def _end_of_program() -> None:
    for spi in list(SPI._on_esp32):
        spi._end("the end of code.py")


def _nearest_rate(hz: int) -> float:
    """An ESP32 divides 80 MHz to the nearest rate, which may be faster than was asked for."""
    divider = math.ceil(80e6 / hz)
    return min(80e6 / divider, 80e6 / max(divider - 1, 1), key=lambda rate: abs(rate - hz))
