"""Converters, touch pads and counters."""

from collections.abc import Collection
from typing import cast

from mbi_drivers._host.run.board import listed, running_board

from .pins import gpio

_board = running_board()
_model = _board.model


def _check(pin: object, allowed: Collection[int], complaint: str) -> None:
    if gpio(pin) not in allowed:
        raise ValueError(f"{complaint}: use GPIO {listed(allowed)}")


class ADC:
    """It reads what a test sets, or else half scale, so that a knob leaves something to see."""

    _is_thermometer = False

    def __init__(self, source: object, **_: int) -> None:
        if not _model.has_pio:
            _check(source, _model.adc_pins, "invalid pin")
        elif source in range(5):
            self._is_thermometer = source == self.CORE_TEMP
        else:
            _check(source, _model.adc_pins, "Pin doesn't have ADC capabilities")
        is_channel = _model.has_pio and source in range(5)
        self._gpio = min(_model.adc_pins) + cast(int, source) if is_channel else gpio(source)

    def read_u16(self) -> int:
        if self._is_thermometer:
            _board.tell("the chip's thermometer always reads 27 degrees Celsius.")
            return round(0.706 / 3.3 * 65535)
        return _board.inputs.read_analog(self._gpio)

    if _model.has_pio:
        CORE_TEMP = 4
    else:
        ATTN_0DB, ATTN_2_5DB, ATTN_6DB, ATTN_11DB = range(4)
        WIDTH_9BIT, WIDTH_10BIT, WIDTH_11BIT, WIDTH_12BIT = range(9, 13)
        _bits = 12

        def read(self) -> int:
            return self.read_u16() >> 16 - self._bits

        def read_uv(self) -> int:
            return self.read_u16() * 3_300_000 >> 16

        def width(self, bits: int) -> None:
            self._bits = bits

        def init(self, *_: int, **__: int) -> None:
            """A fraction of full scale is the same at any attenuation."""

        atten = deinit = init


class DAC:
    def __init__(self, pin: object) -> None:
        _check(pin, _model.dac_pins, "invalid Pin for DAC")

    def write(self, value: int) -> None:
        if not 0 <= value <= 255:
            raise ValueError("value out of range: it must be 0 to 255")


class TouchPad:
    def __init__(self, pin: object) -> None:
        _check(pin, _model.touch_pins, "invalid pin for touchpad")

    def read(self) -> int:
        _board.tell("nobody touches a TouchPad.")
        return 1000

    def config(self, threshold: int) -> None:
        """It is never crossed."""


class Counter:
    RISING, FALLING, UP, DOWN = 1, 2, 1, -1
    _count = 0

    def __init__(self, id: int, *_: object, **__: object) -> None:
        _board.tell("a Counter or an Encoder is not simulated, and stands still: use Pin.irq().")

    def value(self, count: int | None = None) -> int:
        before = self._count
        self._count = before if count is None else count
        return before

    def init(self, *_: object, **__: object) -> None:
        """There is nothing to count."""

    deinit = init
