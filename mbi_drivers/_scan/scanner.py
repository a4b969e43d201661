"""What Dimmer and Matrix share: stored levels, and a sink chain that an engine refreshes."""

from .._driver import INTS, Driver
from . import Scanned

if False:
    from collections.abc import Callable

    from .._contracts import Given, Numbers
    from .._sinks import Sink


class Scanner(Driver, Scanned):
    """It has no `__init__`, so that Matrix's `super()` reaches its FrameBuffer's on MicroPython."""

    sink: "Sink"
    _bits: int
    _top: int
    _levels: "Numbers"
    # What `planes.pack` takes.
    _pack: "Callable[..., object]"
    _sources: "Numbers"
    _curve: "Numbers"
    _shape: "Numbers"

    def __setitem__(self, index: "Given", level: "Given") -> None:
        try:
            stored = 0 <= level <= self._top
            if stored:
                self._levels[self._indices[index]] = level
        except Exception:
            stored = False
        if not stored:
            self._set(index, level)
        if self.auto_write:
            self.show()

    def show(self) -> None:
        """Show the stored levels from the next refresh on."""
        if not self._ready:
            self._get_ready()
        engine = self._engine
        self._pack(self._levels, self._sources, engine.back(), self._curve, self._shape)
        engine.swap()

    def _get(self, index: int) -> int:
        return self._levels[index]

    def _check(self, level: int) -> int:
        if type(level) in INTS and 0 <= level <= self._top:
            return int(level)
        from .._checks import whole

        return whole("a level", level, 0, self._top)

    def _put(self, index: int, level: int) -> None:
        self._levels[index] = level

    def _give_back(self) -> None:
        from .._sinks.set_up import take_back

        take_back(self.sink)
