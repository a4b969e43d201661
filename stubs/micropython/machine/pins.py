"""Digital pins."""

import re
from collections.abc import Callable
from typing import Any

from mbi_drivers._host.run.board import running_board
from mbi_drivers.sim import _pins

from ..arguments import only
from .clocks import call_soon

_board = running_board()
_is_rp2 = _board.model.has_pio
_made: dict[int, "Pin"] = {}


def gpio(pin: object) -> int:
    """The number of a Pin, of a number, or on an RP2 of a name."""
    if isinstance(pin, Pin):
        return pin._gpio
    if not (_is_rp2 and isinstance(pin, str)):
        return _board.gpio(pin)
    named = re.fullmatch(r"GP(?:IO)?(\d+)", "GP25" if pin == "LED" else pin)
    return _board.gpio(int(named[1]) if named else pin, f'unknown named pin "{pin}"')


class _ByName:
    def __getattr__(self, name: str) -> "Pin":
        try:
            return Pin(name)
        except ValueError as error:
            raise AttributeError(str(error)) from None


class Pin(_pins.Pin):
    """As on the board, there is one object for each GPIO."""

    _gpio: int
    _open_drain = False
    _irq: "_Irq | None" = None
    if _is_rp2:
        IN, OUT, OPEN_DRAIN, ALT = range(4)
        PULL_UP, PULL_DOWN, IRQ_FALLING, IRQ_RISING = 1, 2, 4, 8
        board = cpu = _ByName()
    else:
        IN, OUT, OPEN_DRAIN = 1, 3, 7
        PULL_DOWN, PULL_UP, IRQ_RISING, IRQ_FALLING, WAKE_LOW, WAKE_HIGH = 1, 2, 1, 2, 4, 5
        DRIVE_0, DRIVE_1, DRIVE_2, DRIVE_3 = range(4)

    def __new__(cls, id: object = None, *_: Any, **__: Any) -> "Pin":
        if cls is not Pin:
            return super().__new__(cls)
        return _made.setdefault(gpio(id), super().__new__(cls))

    def __init__(self, id: object, *arguments: Any, **settings: Any) -> None:
        self._gpio = gpio(id)
        super().__init__(_board.bench, self._gpio)
        if arguments or settings:
            self.init(*arguments, **settings)

    def init(
        self, mode: int | None = -1, pull: int | None = -1, *, value: Any = None, **settings: Any
    ) -> None:
        only(settings, "alt" if _is_rp2 else "drive hold")
        if mode in (self.OUT, self.OPEN_DRAIN):
            _board.check_output(self._gpio)
        if mode not in (-1, None):
            self._open_drain = mode == self.OPEN_DRAIN
        if self._open_drain:
            super().init(-1, pull)
            self._write(value is None or value)
        else:
            super().init(-1 if mode is None else mode, pull, value=value)
        pulled_to = {self.PULL_UP: 1, self.PULL_DOWN: 0}.get(self._pull or 0)
        _board.inputs.set_up(self._gpio, pulled_to)

    def _write(self, level: Any) -> None:
        if self._open_drain:
            self._configure(not level, level)
        else:
            super()._write(level)

    if _is_rp2:
        high, low = _pins.Pin.on, _pins.Pin.off

    def irq(self, *arguments: Any, **settings: Any) -> "_Irq":
        self._irq = self._irq or _Irq(self)
        if arguments or settings:
            only(settings, "handler trigger " + ("hard" if _is_rp2 else "wake"))
            self._irq._set_up(*arguments, **settings)
        return self._irq


class _Irq:
    """Calls a pin's handler after each edge, at the program's next wait or turn of a loop."""

    _handler: Callable[[Pin], object] | None = None
    _trigger = _flags = 0

    def __init__(self, pin: Pin) -> None:
        self._pin = pin
        _board.at_reset.callback(_board.inputs.listen(pin._gpio, self._on_edge))

    def flags(self) -> int:
        return self._flags

    def _set_up(
        self,
        handler: Callable[[Pin], object] | None = None,
        trigger: int = Pin.IRQ_FALLING | Pin.IRQ_RISING,
        hard: object = False,
        wake: object = None,
    ) -> None:
        self._handler, self._trigger = handler, trigger
        if handler:
            _board.inputs.with_handlers.add(self._pin._gpio)

    def _on_edge(self, level: int) -> None:
        edge = Pin.IRQ_RISING if level else Pin.IRQ_FALLING
        if self._handler and self._trigger & edge:
            call_soon(self._call, edge)

    def _call(self, edge: int) -> None:
        self._flags = edge
        if self._handler:
            self._handler(self._pin)


class Signal:
    def __init__(self, pin: Any, *arguments: Any, invert: bool = False, **settings: Any) -> None:
        self._pin = pin if hasattr(pin, "value") else Pin(pin, *arguments, **settings)
        self._invert = bool(invert)

    def value(self, level: object = None) -> int | None:
        if level is None:
            return int(self._pin.value() ^ self._invert)
        self._pin.value(bool(level) ^ self._invert)
        return None

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)
