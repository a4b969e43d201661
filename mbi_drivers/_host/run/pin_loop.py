"""The drivers' pin loops, made quick: the chips take most of a frame's bits all at once.

The pins end at the same levels and times as they do bit by bit. Imported afresh for each board.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ..._scan import route
from ..._transports import pin_loop
from ...sim._bursts import takers
from .board import net_of, running_board
from .lanes import Lanes, lane_word

if TYPE_CHECKING:
    from ..._contracts import Bytes, Line, Write

_bench = running_board().bench
_by_each_edge = route._lane_loop
_WRITES_A_BIT = 3  # SDI, and both edges of CLK


class PinLoop(pin_loop.PinLoop):
    def __init__(self, clk: "Line", sdi: "Line", hz: int | None = None) -> None:
        super().__init__(clk, sdi, hz)
        self._pins = clk, sdi

    def _shift(self, data: "Bytes", start: int, end: int, *reading: Any) -> None:
        nets = None if reading or self._half_us else _outputs(self._pins)
        parts = nets and takers(nets[0], nets[1:])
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


def _lane_loop(lines: "list[Line]", latch: int) -> "Write":
    """As the scan's own: `lines` are CLK, LE and a panel's data lines."""
    send, pin_ns = _by_each_edge(lines, latch), _bench._pin_ns
    nets = _outputs(lines)
    if not nets:
        return send
    lanes = Lanes(nets[0], nets[2:], pin_ns)

    def send_quickly(samples: "Bytes") -> None:
        if not lanes.have_room():
            send(samples)
            return
        data, count = bytes(samples), len(samples) - 1
        words = [lane_word(data, bit) for bit in range(len(lines) - 2)]
        lanes.shift([word >> 1 for word in words], count)
        # The loop writes a data line only when it changes.
        changes = sum(((word ^ word >> 1) & (1 << count) - 1).bit_count() for word in words)
        _bench._spend((2 * count + changes) * pin_ns)
        send(data[-1:])

    return send_quickly


def _outputs(lines: "Sequence[Line]") -> list[Any] | None:
    """Their nets, or None unless all are plain outputs of the board."""
    try:
        nets = [_bench._nets[net_of(each.pin)] for each in lines]
    except (AttributeError, KeyError):  # the pin of an expander, for instance
        return None
    return nets if all(net.is_output and not net.pwm for net in nets) else None


def install() -> None:
    pin_loop.PinLoop = PinLoop  # type: ignore[misc]
    route._lane_loop = _lane_loop
