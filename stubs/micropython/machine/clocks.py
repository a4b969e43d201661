"""Timers, the calendar and the watchdog."""

from collections.abc import Callable, Sequence
from typing import Any

from mbi_drivers._host.run.board import listed, running_board
from mbi_drivers.sim import _firmware

from ... import clock
from ..arguments import whole

_board = running_board()
_model = _board.model
_hardware: dict[int, "Timer"] = {}


class ProgramsTimer(_firmware.Timer):
    """A timer of the program's own. While one runs, the program has not ended."""

    _timeline = _board.bench

    def init(self, **settings: Any) -> None:
        super().init(**settings)
        _board.timers.append(self)

    def deinit(self) -> None:
        super().deinit()
        if self in _board.timers:
            _board.timers.remove(self)


def call_soon(function: Callable[[Any], object], argument: object) -> None:
    """As the scheduler does: at the program's next wait, or turn of a loop."""
    timer = ProgramsTimer(mode=Timer.ONE_SHOT, period=1, callback=lambda _: function(argument))
    timer._due_ns = _board.bench.now_ns


class Timer(ProgramsTimer):
    """An RP2 has any number of Timer(-1). An ESP32 has a few, each of them one object."""

    def __new__(cls, id: Any = None, *_: Any, **__: Any) -> "Timer":
        made = super().__new__(cls)
        return _hardware.setdefault(id, made) if cls is Timer and not _model.has_pio else made

    def __init__(self, id: int | None = None, **settings: Any) -> None:
        if id is None and not _model.has_pio:
            raise TypeError(f"give the Timer a number: {listed(_model.timers)}")
        if id is not None and id not in _model.timers:
            if _model.has_pio:
                raise ValueError("Timer doesn't exist: leave the number out")
            raise ValueError(f"invalid Timer number: use {listed(_model.timers)}")
        super().__init__(**settings)

    def init(self, *, tick_hz: int = 1000, **settings: Any) -> None:
        if "freq" not in settings:
            ticks = whole(settings.get("period", 0xFFFFFFFF))
            settings["period"] = max(ticks * 1000 / tick_hz, 0.02)
        super().init(**settings)


class RTC:
    _memory = b""

    def __init__(self, id: int = 0) -> None:
        """There is one clock, which `time` reads too."""

    def datetime(self, moment: Sequence[int] | None = None) -> tuple[int, ...] | None:
        if moment is None:
            now = clock.localtime()
            fraction = 0 if _model.has_pio else clock.time_ns() // 1000 % 1_000_000
            return (*now[:3], now.tm_wday, *now[3:6], fraction)
        if len(moment) != 8:
            raise ValueError(f"requested length 8 but object has length {len(moment)}")
        clock.set_time((*moment[:3], *moment[4:7]))
        return None

    if not _model.has_pio:

        def init(self, moment: Sequence[int]) -> None:
            clock.set_time(moment)

        def memory(self, data: bytes | None = None) -> bytes | None:
            if data is None:
                return RTC._memory
            RTC._memory = data.encode() if isinstance(data, str) else bytes(data)
            return None


class WDT:
    _timer = ProgramsTimer()

    def __init__(self, id: int = 0, timeout: int = 5000) -> None:
        if id:
            raise ValueError(f"WDT({id}) doesn't exist")
        if _model.chip == "RP2040" and timeout > 8388:
            raise ValueError("timeout exceeds 8388")
        self._timeout_ms = timeout
        self.feed()

    def feed(self) -> None:
        self._timer.init(mode=Timer.ONE_SHOT, period=self._timeout_ms, callback=self._bite)

    def _bite(self, timer: object) -> None:
        _board.reset(f"the watchdog went unfed for {self._timeout_ms} ms, which is a reset.", True)
