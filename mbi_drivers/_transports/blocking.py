"""What BitBang and SPIBus share: they send while they are called."""

from .._ports import line
from . import Transport

if False:
    from collections.abc import Callable

    from .. import _contracts
    from .._contracts import Chip, Given, Line, Write


class Blocking(Transport):
    """A transport that has sent by the time it returns."""

    _shifter: "Callable[..., _contracts.Shifter]"  # (chip, the rate to aim at, the limit)
    _wire: "Callable[..., Given]"  # a pin or the bus, to tell its port by

    def _latched(self, chip: "Chip", chips: int, le: "Given") -> "LatchedLink":
        shifter = self._shifter(chip, *self._rates(chip, chips))
        held = line(le, 0)
        return LatchedLink(shifter.latching(held, 1), held)

    def _packets(self, chip: "Chip", bits: int) -> "_contracts.PacketLink":
        from .packet_link import PacketLink

        hz, limit = self._rates(chip, 1)
        return PacketLink(lambda hz: self._shifter(chip, hz, limit), hz, self._wire, chip, bits)


class LatchedLink:
    def __init__(self, send: "Write", le: "Line") -> None:
        self.send, self.le = send, le
        self.close = le.release

    def wait(self) -> None:
        pass
