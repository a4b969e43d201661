"""The circuits that switch a display's rows."""

from ._exposure import ones
from ._violations import Reporter

if False:
    from collections.abc import Callable, Hashable, Sequence

    from ._timeline import Net, Timeline


class Rows:
    """`count` row switches, of which `selected` are on."""

    def __init__(self, timeline: "Timeline", count: int) -> None:
        self.count = count
        self.selected: "list[int]" = []
        self.faults = Reporter(timeline, "matrix")
        self.watchers: "list[Callable[[], None]]" = []
        self._timeline = timeline

    def select(self, pattern: int) -> None:
        selected = ones(pattern & (1 << self.count) - 1)
        if selected != self.selected:
            self.selected = selected
            self.faults.next_frame()
            for watcher in self.watchers:
                watcher()

    def _input(self, name: "Hashable", rests: int, react: "Callable[[int], None] | None") -> "Net":
        net = self._timeline._net(name)
        net.pull_to(rests)
        if react:
            net.inputs.append(react)
        return net


class Lines(Rows):
    """A line for each row, or the lines of a binary decoder."""

    def __init__(
        self,
        timeline: "Timeline",
        count: int,
        lines: "Sequence[Hashable]",
        decoded: bool,
        active: int,
    ) -> None:
        super().__init__(timeline, count)
        self._decoded = decoded
        self._active = active
        # A row switch that nothing drives is off.
        self._lines = [self._input(line, 1 - active, self._on_line) for line in lines]
        self._on_line(0)

    def _on_line(self, level: int) -> None:
        active = 0
        for position, line in enumerate(self._lines):
            if line.logic == self._active:
                active |= 1 << position
        self.select(1 << active if self._decoded else active)


class PlainRegister(Rows):
    """A clocks C into a register with a bit for each row. A high bit turns its row on."""

    LINES = 3

    def __init__(
        self, timeline: "Timeline", count: int, lines: "Sequence[Hashable]", power_up: int
    ) -> None:
        super().__init__(timeline, count)
        self._mask = (1 << count) - 1
        self._register = power_up & self._mask
        self._connect(lines)
        self._input(lines[0], 0, self._on_clock)
        self._show(0)

    def _connect(self, lines: "Sequence[Hashable]") -> None:
        self._data = self._input(lines[2], 0, None)

    def _on_clock(self, level: int) -> None:
        if level:
            self._shift()
            self._show(0)

    def _shift(self) -> None:
        self._register = (self._register << 1 | self._data.logic) & self._mask

    def _show(self, level: int) -> None:
        self.select(self._register)


class LateRegister(PlainRegister):
    """A clocks B in. A low bit turns its row on, and the outputs are one clock behind."""

    LINES = 2

    def _connect(self, lines: "Sequence[Hashable]") -> None:
        self._data = self._input(lines[1], 0, None)
        self._register = self._outputs = self._register ^ self._mask

    def _shift(self) -> None:
        self._outputs = self._register
        super()._shift()

    def _show(self, level: int) -> None:
        self.select(self._outputs ^ self._mask)


class BankedRegister(PlainRegister):
    """SM5266P: while C is high, A clocks B into eight bits. D and E choose the eight rows."""

    def _connect(self, lines: "Sequence[Hashable]") -> None:
        self._mask = 0xFF
        self._register &= 0xFF
        self._data = self._input(lines[1], 0, None)
        self._enable = self._input(lines[2], 0, None)
        banks = lines[3 : 3 + lines_for((self.count + 7) // 8)]
        self._banks = [self._input(line, 0, self._show) for line in banks]

    def _shift(self) -> None:
        if self._enable.logic:
            super()._shift()

    def _show(self, level: int) -> None:
        bank = sum(line.logic << position for position, line in enumerate(self._banks))
        self.select(self._register << 8 * bank)


# A driver sends the SM5368 one clock for each row, and shift-AC a whole word. Both are the same
# shift register.
_REGISTERS = {
    "sm5266p": BankedRegister,
    "sm5368": PlainRegister,
    "shift-ab": LateRegister,
    "shift-ac": PlainRegister,
}
KINDS = ("binary", "direct", "SM5266P", "SM5368", "shift-AB", "shift-AC")


def lines_for(count: int) -> int:
    """How many binary lines tell `count` things apart."""
    lines = 0
    while 1 << lines < count:
        lines += 1
    return lines


def panel_rows(
    timeline: "Timeline", kind: str, count: int, lines: "Sequence[Hashable]", power_up: int
) -> Rows:
    """A panel ignores the lines that it does not use. A decoder's missing lines are low."""
    name = str(kind).lower()
    if name == "binary":
        return Lines(timeline, count, lines[: lines_for(count)], True, 1)
    if name != "direct" and name not in _REGISTERS:
        raise ValueError("rows must be one of %s, not %r" % (", ".join(KINDS), kind))
    needed = count if name == "direct" else _REGISTERS[name].LINES
    if len(lines) < needed:
        raise ValueError("%s rows need %d address lines, not %d" % (kind, needed, len(lines)))
    if name == "direct":
        return Lines(timeline, count, lines[:count], False, 0)
    return _REGISTERS[name](timeline, count, lines, power_up)
