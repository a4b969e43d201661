"""Saves the nets as a Value Change Dump."""

import heapq
import itertools
import tempfile
from collections.abc import Hashable, Mapping
from pathlib import Path

from vcd import VCDWriter

from ...sim import Bench


class VcdRecorder:
    """Keeps the changes in a temporary file, because a VCD must list all its wires first."""

    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._spool = tempfile.TemporaryFile("w+")
        self._indices: dict[Hashable, int] = {}
        self._pending: list[tuple[float, int, int, str]] = []
        self._order = itertools.count()
        bench.watch(self._record)

    def save(self, path: Path, names: Mapping[Hashable, str]) -> None:
        self._spool_until(float("inf"))
        self._spool.seek(0)
        with self._spool, path.open("w") as file:
            writer = VCDWriter(file, timescale="1 ns", date="", version="mbi-drivers")
            wires = [
                writer.register_var("board", names.get(net) or _plain_name(net), "wire", 1, "z")
                for net in self._indices
            ]
            last_ns = 0
            for line in self._spool:
                time_ns, index, value = line.split()
                last_ns = int(time_ns)
                writer.change(wires[int(index)], last_ns, value)
            writer.close(max(last_ns + 1, round(self._bench.now_ns)))

    def _record(self, net: Hashable, level: int | None, time_ns: float) -> None:
        index = self._indices.setdefault(net, len(self._indices))
        # SDO settles after the clock edge that moved it, and a decoder needs to see that.
        settled_ns = max(time_ns, self._bench._net(net).changed_at)
        value = "z" if level is None else str(level)
        heapq.heappush(self._pending, (settled_ns, next(self._order), index, value))
        self._spool_until(time_ns)

    def _spool_until(self, now_ns: float) -> None:
        while self._pending and self._pending[0][0] <= now_ns:
            time_ns, _, index, value = heapq.heappop(self._pending)
            self._spool.write(f"{int(time_ns + 0.5)} {index} {value}\n")


def _plain_name(net: Hashable) -> str:
    return f"GPIO{net}" if isinstance(net, int) else str(net)
