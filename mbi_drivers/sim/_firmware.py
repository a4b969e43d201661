"""The firmware's delays, PWM and timers, in virtual time."""

from ._timeline import NEVER

if False:
    from collections.abc import Callable
    from typing import Any

    from ._timeline import Timeline

_FULL_DUTY = 65535
# As on a board, ticks wrap, so code that subtracts them directly fails here too.
_TICKS_PERIOD = 1 << 30


class PWM:
    """Shaped like machine.PWM. A new setting waits for the period's end, so pulses stay whole."""

    def __init__(self, pin: "Any", *, freq: int = 1000, duty_u16: int = 0) -> None:
        self._timeline: "Timeline" = pin._timeline
        self._net = pin._net
        self._check(freq, duty_u16)
        if self._net.pwm:
            self._net.pwm.deinit()
        self._net.pwm = self
        self._period_end_ns = self._timeline.now_ns
        self._change(freq, duty_u16)

    def init(self, *, freq: "int | None" = None, duty_u16: "int | None" = None) -> None:
        self._change(
            self._freq if freq is None else freq, self._duty if duty_u16 is None else duty_u16
        )

    def freq(self, value: "int | None" = None) -> "int | None":
        if value is None:
            return self._freq
        self._change(value, self._duty)
        return None

    def duty_u16(self, value: "int | None" = None) -> "int | None":
        if value is None:
            return self._duty
        self._change(self._freq, value)
        return None

    def deinit(self) -> None:
        """Stop, leaving the net where it is."""
        self._timeline._set_alarm(self, NEVER)
        if self._net.pwm is self:
            self._net.pwm = None

    @staticmethod
    def _check(freq: int, duty: int) -> None:
        if not 1 <= freq <= 62_500_000:
            raise ValueError("freq must be 1 to 62500000 Hz, not %r" % freq)
        if not 0 <= duty <= _FULL_DUTY:
            raise ValueError("duty_u16 must be 0 to 65535, not %r" % duty)

    def _change(self, freq: int, duty: int) -> None:
        self._check(freq, duty)
        self._freq, self._duty = freq, duty
        if self._net.pwm is not self:
            return
        timeline = self._timeline
        timeline._spend(timeline._pin_ns)
        if self._period_end_ns > timeline.now_ns:
            timeline._advance(self._period_end_ns)
        else:
            self._ring()

    def _ring(self) -> None:
        timeline = self._timeline
        now = timeline.now_ns
        if now < self._period_end_ns:
            timeline._set_alarm(self, self._period_end_ns)
            self._net.drive(0)
            return
        if 0 < self._duty < _FULL_DUTY:
            period_ns = 1e9 / self._freq
            self._period_end_ns = now + period_ns
            timeline._set_alarm(self, now + period_ns * self._duty / _FULL_DUTY)
        self._net.drive(1 if self._duty else 0)


class Timer:
    """Shaped like machine.Timer. It fires only inside Bench.sleep()."""

    ONE_SHOT = 0
    PERIODIC = 1
    _timeline: "Timeline"

    def __init__(self, id: int = -1, **settings: "Any") -> None:
        if settings:
            self.init(**settings)

    def init(
        self,
        *,
        mode: int = PERIODIC,
        period: float = -1,
        freq: float = -1,
        callback: "Callable[[Any], object] | None" = None,
        hard: bool = False,
    ) -> None:
        if freq <= 0 and period <= 0:
            raise ValueError("a timer needs a period in ms or a freq in Hz, above 0")
        self.deinit()
        self._mode = mode
        self._period_ns = 1e9 / freq if freq > 0 else period * 1_000_000
        self._callback = callback
        self._due_ns = self._timeline.now_ns + self._period_ns
        self._timeline._timers.append(self)

    def deinit(self) -> None:
        if self in self._timeline._timers:
            self._timeline._timers.remove(self)

    def _fire(self) -> None:
        if self._mode == self.PERIODIC:
            # Missed ticks are skipped, and the later ones still come at multiples of the period.
            missed = (self._timeline.now_ns - self._due_ns) // self._period_ns
            self._due_ns += (missed + 1) * self._period_ns
        else:
            self.deinit()
        if self._callback:
            self._callback(self)


class Firmware:
    """What a driver uses in place of `time` and `machine` when its pins are mocks."""

    sleep_step_us = 0.5  # finer than a board's, so that a full-size panel can be scanned

    def __init__(self, timeline: "Timeline", has_timers: bool = True) -> None:
        class BenchTimer(Timer):
            _timeline = timeline

        self._timeline = timeline
        self.PWM = PWM
        self.Timer: "Any" = BenchTimer if has_timers else lambda id: None

    def sleep_us(self, us: float) -> None:
        if us > 0:
            self._timeline._spend(us * 1000)

    def ticks_us(self) -> int:
        # Reading the clock takes time, or a loop that waits on it would never end.
        self._timeline._spend(self._timeline._pin_ns or 1)
        return int(self._timeline.now_ns // 1000) % _TICKS_PERIOD

    @staticmethod
    def ticks_add(ticks: int, delta: int) -> int:
        return (ticks + delta) % _TICKS_PERIOD

    @staticmethod
    def ticks_diff(later: int, earlier: int) -> int:
        return (later - earlier + _TICKS_PERIOD // 2) % _TICKS_PERIOD - _TICKS_PERIOD // 2
