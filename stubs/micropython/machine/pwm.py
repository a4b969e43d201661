"""Hardware PWM."""

from mbi_drivers._host.run.board import running_board
from mbi_drivers.sim import _firmware

from ..arguments import only, whole
from .pins import Pin

_board = running_board()
_is_rp2 = _board.model.has_pio
_FULL = 65535


class PWM:
    def __init__(self, pin: object, *arguments: int, **settings: int) -> None:
        self._pin = Pin(pin)
        if self._pin._gpio in _board.model.input_only:
            raise OSError(f"(-258, 'ESP_ERR_INVALID_ARG'): {self._pin} can only be an input")
        _board.check_output(self._pin._gpio)
        self._hz, self._duty = (1907, 0) if _is_rp2 else (5000, 32768)
        self._invert = False
        self._output: _firmware.PWM | None = None
        if arguments and _is_rp2:
            raise TypeError("extra positional arguments given")
        self.init(**dict(zip(("freq", "duty"), arguments)), **settings)

    def init(self, **settings: int) -> None:
        only(settings, "freq duty_u16 duty_ns invert" + ("" if _is_rp2 else " duty lightsleep"))
        self._invert = bool(settings.get("invert", self._invert))
        hz = whole(settings.get("freq", self._hz))
        if _is_rp2 and hz < 8:
            raise ValueError("freq too small: it must be 8 Hz or more")
        if not _is_rp2 and not 1 <= hz <= 40_000_000:
            raise ValueError("frequency must be from 1Hz to 40MHz")
        duty = self._duty
        for name, full in ("duty", 1024), ("duty_u16", _FULL), ("duty_ns", 1e9 / hz):
            if name in settings:
                if not _is_rp2 and not 0 <= settings[name] <= full + 1:
                    raise ValueError(f"{name} must be from 0 to {full:.0f}")
                duty = min(max(round(whole(settings[name]) * _FULL / full), 0), _FULL)
        self._hz, self._duty = min(hz, 62_500_000), duty
        high = _FULL - duty if self._invert else duty
        if self._output and self._pin._net.pwm is self._output:
            self._output.init(freq=self._hz, duty_u16=high)
        else:
            self._output = _firmware.PWM(self._pin, freq=self._hz, duty_u16=high)

    def _access(self, name: str, value: int | None, present: float) -> int | None:
        if value is None:
            return round(present)
        self.init(**{name: value})
        return None

    def freq(self, value: int | None = None) -> int | None:
        return self._access("freq", value, self._hz)

    def duty_u16(self, value: int | None = None) -> int | None:
        return self._access("duty_u16", value, self._duty)

    def duty_ns(self, value: int | None = None) -> int | None:
        return self._access("duty_ns", value, self._duty / _FULL * 1e9 / self._hz)

    if not _is_rp2:

        def duty(self, value: int | None = None) -> int | None:
            return self._access("duty", value, min(self._duty / 64, 1023))

    def deinit(self) -> None:
        if self._output:
            self._output.deinit()

    def __repr__(self) -> str:
        return f"PWM({self._pin}, freq={self._hz}, duty_u16={self._duty})"
