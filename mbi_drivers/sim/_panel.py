"""LEDs multiplexed in rows over a chain of sinks."""

from ._exposure import Exposure, ones
from ._violations import Reporter

if False:
    from collections.abc import Hashable, Sequence

    from ._sinks import Chain


class Panel:
    """Made by Bench.matrix(). An LED is lit while its channel sinks and its row is selected."""

    def __init__(
        self,
        chain: "Chain",
        rows: "Sequence[Hashable] | None",
        address: "Sequence[Hashable] | None",
        active_high: "bool | None",
    ) -> None:
        lines = rows or address
        if not lines or (rows and address):
            raise ValueError("give either rows=[a net for each row] or address=[nets]")
        if address and len(address) > 8:
            raise ValueError("an address has 1 to 8 lines, not %d" % len(address))
        timeline = chain._timeline
        self._chain = chain
        self._addressed = bool(address)
        self._active = int(self._addressed if active_high is None else bool(active_high))
        self._lines = [timeline._net(line) for line in lines]
        self._faults = Reporter(timeline, "matrix")
        height = 1 << len(lines) if address else len(lines)
        self._exposures = [Exposure(timeline, chain.channels) for _ in range(height)]
        self._selected: "list[int]" = []
        for line in self._lines:
            # A row switch that nothing drives is off.
            line.pull_to(1 - self._active)
            line.inputs.append(self._on_line)
        chain._panels.append(self._light)
        self._select()

    @property
    def lit(self) -> "list[tuple[int, int]]":
        """(channel, row) of each LED that is lit now."""
        return [(channel, row) for channel in self._chain.lit for row in self._selected]

    @property
    def exposure(self) -> "list[list[float]]":
        """[row][channel]: the fraction of the time since reset_exposure() that the LED was lit."""
        return [row.fractions() for row in self._exposures]

    def reset_exposure(self) -> None:
        for row in self._exposures:
            row.reset()

    def _on_line(self, level: int) -> None:
        self._faults.next_frame()
        if self._chain._exposure.pattern:
            detail = "a row line moved while channels were lit, which ghosts; raise /OE first"
            self._faults.report("row-change-while-lit", detail)
        self._select()

    def _select(self) -> None:
        for row in self._selected:
            self._exposures[row].show(0)
        active = 0
        for position, line in enumerate(self._lines):
            if line.logic == self._active:
                active |= 1 << position
        self._selected = [active] if self._addressed else ones(active)
        self._light()

    def _light(self) -> None:
        pattern = self._chain._exposure.pattern
        for row in self._selected:
            self._exposures[row].show(pattern)
        if pattern and len(self._selected) > 1:
            self._faults.report("two-rows-lit", "rows %r were lit at once" % self._selected)
