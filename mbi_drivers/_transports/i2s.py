"""The transport that scans by the first ESP32's I2S block and DMA."""

from .._ports import port_of
from .bitbang import BitBang

if False:
    from collections.abc import Callable

    from .._contracts import Chip, Engine, Given, Link, Pin, Scan, Transfer
    from .._scan.i2s_engine import I2SEngine
    from .set_up import LatchedLink

_scanners: "dict[int, I2SEngine]" = {}  # by CLK's GPIO, which another I2SBus may have too


class I2SBus(BitBang):
    """Any output pins of the first ESP32. DMA scans; all else is as on BitBang.

    The scan has not run on hardware.
    """

    _default_hz = 5_000_000  # 10 million samples a second, as the C drivers have by default

    def __init__(
        self, clk: "Pin", sdi: "Pin", *, sdo: "Pin" = None, baudrate: "int | None" = None
    ) -> None:
        super().__init__(clk, sdi, sdo=sdo, baudrate=baudrate)
        try:
            self._port = port_of(clk).i2s
        except ImportError:
            raise RuntimeError(
                "I2SBus needs MicroPython on the first ESP32, not an S2, S3, C3 or C6: "
                "use BitBang, which scans in software"
            )
        self._clk_gpio = self._port.gpio(clk)
        self._port.gpio(sdi)

    def _latched(self, chip: "Chip", chips: int, le: "Pin") -> "Link":
        latched = super()._latched
        link = self._in_turn(lambda le: latched(chip, chips, le))(le)
        link.send = self._in_turn(link.send)
        return link

    def _by_hand(self, link: "LatchedLink", chip: "Chip", command: bool, read: bool) -> "Transfer":
        return self._in_turn(super()._by_hand(link, chip, command, read))

    def _engine(self, scan: "Scan", link: object) -> "Engine":
        from .._scan.i2s_engine import I2SEngine

        hz = self._rates(scan.chip, 1)[0]
        _close_unused()
        engine = _scanners[self._clk_gpio] = I2SEngine(self._port, scan, self._clk, self._sdi, hz)
        return engine

    def _release(self) -> None:
        _close_unused()
        super()._release()

    def _in_turn(self, action: "Callable[..., Given]") -> "Callable[..., Given]":
        """Another chain on this bus needs CLK and SDI, so a scan that has them pauses."""

        def in_turn(data: object, le_clocks: "int | None" = None) -> "Given":
            scanner = _scanners.get(self._clk_gpio)
            scanner = scanner if scanner and scanner.scanning else None
            try:
                if scanner:
                    scanner.stop()
                return action(data) if le_clocks is None else action(data, le_clocks)
            finally:
                if scanner:
                    scanner.start()

        return in_turn


def _close_unused() -> None:
    for scanner in _scanners.values():
        scanner.close_if_unused()
