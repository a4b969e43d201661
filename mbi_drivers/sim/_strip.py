"""A chain of MBI6020: its registers, and the light that they give."""

from ._packets import HEADERS, read_config, read_dot_correction, read_preamble, split
from ._receiver import Receiver
from ._violations import Reporter

if False:
    from collections.abc import Callable, Hashable

    from ._timeline import Timeline

    Triple = tuple[int, int, int]

_MOST_CHIPS = 1024
_DEFAULT_CF1 = 0x27E
_CF1_PARITY_CHECK = 1 << 0
_CF1_NO_DOT_CORRECTION = 1 << 7
_DOT_STEPS = {16: 256, 10: 64}


class Strip:
    """Made by Bench.strip(). Every list has the chip nearest the board first."""

    def __init__(
        self, timeline: "Timeline", n: "int | None", clk: "Hashable", sdi: "Hashable"
    ) -> None:
        if n is not None and not (isinstance(n, int) and 1 <= n <= _MOST_CHIPS):
            raise ValueError("a strip has 1 to %d chips, not %r" % (_MOST_CHIPS, n))
        self.packets = 0
        # Gets (kind, bits, words) for each whole packet: "config", "dot" or "gray"; 16 or 10;
        # and the words behind the preamble, in the order of the wire.
        self.on_packet: "Callable[[str, int, list[int]], None] | None" = None
        self._chips = n or 0
        self._faults = Reporter(timeline, "MBI6020")
        self._receiver = Receiver(timeline, self, self._faults, clk, sdi)
        self.power_cycle()

    def power_cycle(self) -> None:
        """Forget all that was sent."""
        self._clear_registers()
        self._receiver.reset()

    def _clear_registers(self) -> None:
        self.bits = 16
        self.levels: "list[Triple]" = [(0, 0, 0)] * self._chips
        self.config = [_DEFAULT_CF1] * self._chips
        # Each chip's dot correction and its number of steps; None until it is written.
        self._trims: "list[tuple[Triple, int] | None]" = [None] * self._chips

    @property
    def dot_correction(self) -> "list[Triple]":
        """Each chip's trim as it was sent; full scale until then."""
        top = _DOT_STEPS[self.bits] - 1
        return [trim[0] if trim else (top, top, top) for trim in self._trims]

    @property
    def duty(self) -> "list[tuple[float, ...]]":
        """The fraction of the time that OUTA, OUTB and OUTC are on."""
        full = 1 << self.bits
        duties = []
        for levels, cf1, trim in zip(self.levels, self.config, self._trims):
            if trim and not cf1 & _CF1_NO_DOT_CORRECTION:
                dots, steps = trim
                duty = [level * (dot + 1) // steps / full for level, dot in zip(levels, dots)]
            else:
                duty = [level / full for level in levels]
            duties.append(tuple(duty))
        return duties

    def __repr__(self) -> str:
        return "<%d virtual MBI6020, %d packets>" % (self._chips, self.packets)

    def _take_preamble(self, header: int, preamble: int) -> int:
        """The number of chips that the packet has data for, or 0 to drop it."""
        chips, self._parity_is_right = read_preamble(header, preamble, self._faults)
        if chips and not self._chips:
            self._chips = chips
            self._clear_registers()
        if chips and chips != self._chips:
            detail = "the packet is for %d chips; the strip has %d" % (chips, self._chips)
            self._faults.report("length", detail)
        return chips

    def _take_data(self, header: int, data: "list[int]") -> None:
        kind, bits = HEADERS[header]
        # New lists, so that one kept from before this packet still shows what was there then.
        self.levels, self.config = list(self.levels), list(self.config)
        triples = [split(word, bits) for word in data]
        for chip, words in enumerate(triples[::-1][: self._chips]):
            if not self._parity_is_right and self.config[chip] & _CF1_PARITY_CHECK:
                continue
            if kind == "gray":
                self.bits = bits
                self.levels[chip] = words
            elif kind == "dot":
                dots = read_dot_correction(words, bits, self._faults)
                if dots:
                    self._trims[chip] = (dots, _DOT_STEPS[bits])
            else:
                cf1 = read_config(words, self._faults)
                if cf1 is not None:
                    self.config[chip] = cf1
        self.packets += 1
        if self.on_packet:
            self.on_packet(kind, bits, [word for a, b, c in triples for word in (c, b, a)])
