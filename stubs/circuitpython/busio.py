"""The SPI bus."""

from mbi_drivers._host.run.absent import Absent
from mbi_drivers._host.run.board import listed, running_board
from mbi_drivers.sim import _buses

from .microcontroller import Pin, _checked

_board = running_board()
_ROLES = "SCK", "MOSI", "MISO"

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
            self._owned.pop()._release()
        super().deinit()


class SPI(_AnyPins):
    def _check_pins(self, pins: dict[str, Pin]) -> None:
        super()._check_pins(pins)
        model = _board.model
        buses = [{role: model.pins_for("SPI", bus, role) for role in pins} for bus in (0, 1)]
        if not any(all(pins[role].id in bus[role] for role in pins) for bus in buses):
            ways = (" and ".join(f"{role} on {listed(bus[role])}" for role in bus) for bus in buses)
            raise ValueError(f"Invalid pins: put {'; or '.join(ways)}")
