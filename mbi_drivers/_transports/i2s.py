"""The transport whose pins the first ESP32's I2S block can drive in the background."""

from .._ports import port_of
from .bitbang import BitBang
from .transport import DirectLink

if False:
    from collections.abc import Callable

    from .._contracts import Bytes, Given, Job, Link, Pin, Result
    from .._wires import Wires
    from .transport import Limits


class I2SBus(BitBang):
    """Any output pins of the first ESP32. DMA scans; all else is as on BitBang.

    The scan has not run on hardware.
    """

    _default_hz = 5_000_000  # 10 million samples a second, as the C drivers have by default

    def __init__(
        self, clk: "Given", sdi: "Given", *, sdo: "Given" = None, baudrate: "int | None" = None
    ) -> None:
        super().__init__(clk, sdi, sdo=sdo, baudrate=baudrate)
        try:
            self._i2s = port_of(clk).i2s
        except ImportError:
            raise RuntimeError(
                "I2SBus needs MicroPython on the first ESP32, not an S2, S3, C3 or C6: "
                "use BitBang, which scans in software"
            )
        self._i2s.gpio(clk)
        self._i2s.gpio(sdi)

    def _link(self, wires: "Wires", limits: "Limits", chips: int, bits: int, le: "Pin") -> "Link":
        return _PausingLink(self, wires, limits, chips, le)


class _PausingLink(DirectLink):
    """It needs CLK and SDI as ordinary pins, so I2S pauses meanwhile."""

    def open(self, on_stall: "Job") -> None:
        open_link = super().open
        self._while_paused(lambda _: open_link(on_stall), b"")
        self._send, self.send = self.send, lambda data: self._while_paused(self._send, data)

    def transfer(self, data: "Bytes", le_clocks: int, read: bool) -> bytearray:
        transfer = super().transfer
        return self._while_paused(lambda data: transfer(data, le_clocks, read), data)

    def _while_paused(self, action: "Callable[[Bytes], Result]", data: "Bytes") -> "Result":
        try:
            self._wires.hand_to(None)
            return action(data)
        finally:
            self._wires.resume_background()
