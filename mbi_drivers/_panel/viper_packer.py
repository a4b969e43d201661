"""The twin of `PortablePacker`. It allocates nothing."""

from array import array

from .. import _load

if False:
    from .._contracts import Given, Shape


class ViperPacker:
    def __init__(
        self, colors: bytearray, shape: "Shape", levels: "Given", loops: "Given", passes: "Given"
    ) -> None:
        self._colors, self.shape, self._levels = colors, shape, levels
        self._pack, self._passes = loops.pack, passes
        self._add_up: "Given" = None
        self._deep = len(levels) == 256
        if self._deep:
            self.narrow, self.widen = loops.narrow, loops.widen

    def pack(self, out: bytearray) -> None:
        for table, job in self._passes:
            self._pack(0, 0, self._colors, self.shape.sources, out, table, job)

    def totals(self, just_packed: bool) -> "array[int]":
        if not self._add_up:
            loops, self._sums = _load("_panel.viper_totals"), array("I", bytes(12))
            self._add_up = loops.of_bytes if self._deep else loops.of_rgb565
        self._add_up(0, self._levels, self._colors, len(self._colors), self._sums)
        return self._sums
