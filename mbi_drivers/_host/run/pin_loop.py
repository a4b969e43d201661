"""BitBang's pin loop, made quick: the chips take the middle of a long frame all at once.

The pins end at the same levels and times as they do bit by bit. Imported afresh for each board.
"""

from typing import TYPE_CHECKING, Any

from ..._transports import pin_loop
from ...sim._bursts import takers
from .board import net_of, running_board

if TYPE_CHECKING:
    from ..._contracts import Bytes, Line

_bench = running_board().bench
_WRITES_A_BIT = 3  # SDI, and both edges of CLK


class PinLoop(pin_loop.PinLoop):
    def __init__(self, clk: "Line", sdi: "Line", hz: int | None = None) -> None:
        super().__init__(clk, sdi, hz)
        self._pins = clk, sdi

    def _shift(self, data: "Bytes", start: int, end: int, *reading: Any) -> None:
        parts = None if reading or self._half_us else self._takers()
        if not parts:
            super()._shift(data, start, end, *reading)
            return
        frame, pin_ns = int.from_bytes(data, "big"), _bench._pin_ns
        while start < end - 1:
            self._sdi(data[start >> 3] >> (~start & 7) & 1)
            self._clk(1)
            self._clk(0)
            start += 1
            # The data is steady across both edges, so it suits a chip that samples on either.
            rooms = [part._room(pin_ns, 0) or part._room(pin_ns, 1) for part, _ in parts]
            if count := min(end - 1 - start, *rooms):
                start += count
                word = frame >> 8 * len(data) - start & (1 << count) - 1
                end_ns = _bench.now_ns + count * _WRITES_A_BIT * pin_ns
                for part, _ in parts:
                    part._take(word, count, end_ns)
                _bench._advance(end_ns)
        super()._shift(data, start, end)

    def _takers(self) -> "list[tuple[Any, int]] | None":
        try:
            clk, sdi = (_bench._nets[net_of(each.pin)] for each in self._pins)
        except (AttributeError, KeyError):  # the pin of an expander, for instance
            return None
        are_plain = all(net.is_output and not net.pwm for net in (clk, sdi))
        return takers(clk, [sdi]) if are_plain else None


def install() -> None:
    pin_loop.PinLoop = PinLoop  # type: ignore[misc]
