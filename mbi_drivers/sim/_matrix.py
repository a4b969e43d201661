"""LEDs multiplexed in rows over a chain of sinks."""

from ._exposure import Exposure, ones
from ._rows import Lines, Rows

if False:
    from collections.abc import Hashable, Sequence

    from ._sinks import Chain


class Matrix:
    """Made by Bench.matrix(). An LED is lit while its channel sinks and its row is selected."""

    def __init__(self, chain: "Chain", rows: Rows) -> None:
        self._chain = chain
        self._rows = rows
        self._exposures = [Exposure(chain._timeline, chain.channels) for _ in range(rows.count)]
        self._selected = rows.selected
        self._columns = 0
        rows.watchers.append(self._on_rows)
        chain._panels.append(self._on_chain)
        self._on_chain()

    @property
    def lit(self) -> "list[tuple[int, int]]":
        """(channel, row) of each LED that is lit now."""
        return [(channel, row) for channel in ones(self._columns) for row in self._selected]

    @property
    def exposure(self) -> "list[list[float]]":
        """[row][channel]: the fraction of the time since reset_exposure() that the LED was lit."""
        return [row.fractions() for row in self._exposures]

    def reset_exposure(self) -> None:
        for row in self._exposures:
            row.reset()

    def _on_chain(self) -> None:
        self._light(self._chain._exposure.pattern)

    def _on_rows(self) -> None:
        if self._columns:
            detail = "the row changed while channels were lit, which ghosts; raise /OE first"
            self._rows.faults.report("row-change-while-lit", detail)
            for row in self._selected:
                self._exposures[row].show(0)
        self._selected = self._rows.selected
        if self._columns:
            self._light(self._columns)

    def _light(self, columns: int) -> None:
        self._columns = columns
        for row in self._selected:
            self._exposures[row].show(columns)
        if columns and len(self._selected) > 1:
            self._rows.faults.report("two-rows-lit", "rows %r were lit at once" % self._selected)


class _RowsInChain(Matrix):
    """Some of the chain's channels switch the rows, so one latch moves rows and columns."""

    def __init__(self, chain: "Chain", channels: "Sequence[int]", active: int) -> None:
        last = chain.channels - 1
        in_range = all(isinstance(channel, int) and 0 <= channel <= last for channel in channels)
        if not in_range or len(set(channels)) < len(channels):
            raise ValueError("row_channels must differ and be 0 to %d, not %r" % (last, channels))
        self._channels = list(channels)
        self._active = active
        self._column_mask = (1 << chain.channels) - 1 - sum(1 << channel for channel in channels)
        super().__init__(chain, Rows(chain._timeline, len(channels)))

    def _on_chain(self) -> None:
        pattern = self._chain._exposure.pattern
        columns = pattern & self._column_mask
        if columns:
            rows = [pattern >> channel & 1 == self._active for channel in self._channels]
            # A change from no row, or to no row, cannot ghost.
            if not (self._selected and any(rows)):
                self._light(0)
            self._rows.select(sum(1 << row for row, is_on in enumerate(rows) if is_on))
        self._light(columns)


def matrix(
    chain: "Chain",
    rows: "Sequence[Hashable] | None",
    address: "Sequence[Hashable] | None",
    row_channels: "Sequence[int] | None",
    active_high: "bool | None",
) -> Matrix:
    if len([given for given in (rows, address, row_channels) if given]) != 1:
        raise ValueError(
            "give either rows=[a net for each row], address=[nets] or row_channels=[channels]"
        )
    active = int(not rows if active_high is None else bool(active_high))
    if row_channels:
        return _RowsInChain(chain, row_channels, active)
    lines = rows or address or ()
    if address and len(lines) > 8:
        raise ValueError("an address has 1 to 8 lines, not %d" % len(lines))
    count = 1 << len(lines) if address else len(lines)
    return Matrix(chain, Lines(chain._timeline, count, lines, bool(address), active))
