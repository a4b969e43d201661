"""MicroPython's machine, with the names that the board's port has."""

from types import ModuleType
from typing import NoReturn

from mbi_drivers._host.run.absent import Absent
from mbi_drivers._host.run.board import running_board

from . import analog
from .analog import ADC as ADC
from .clocks import RTC as RTC
from .clocks import WDT as WDT
from .clocks import Timer as Timer
from .pins import Pin as Pin
from .pins import Signal as Signal
from .pwm import PWM as PWM
from .serial import I2C as I2C
from .serial import I2S as I2S
from .serial import UART as UART
from .serial import SoftI2C as SoftI2C
from .spi import SPI as SPI
from .spi import SoftSPI as SoftSPI

_board = running_board()
_model = _board.model
_hz = _model.cpu_hz

PWRON_RESET, WDT_RESET = 1, 3
mem8, mem16, mem32, bitstream = (
    Absent(f"machine.{name}") for name in ("mem8", "mem16", "mem32", "bitstream")
)
if _model.has_pio:
    USBDevice = Absent("machine.USBDevice")
else:
    HARD_RESET, DEEPSLEEP_RESET, SOFT_RESET, SLEEP, DEEPSLEEP = 2, 4, 5, 2, 4
    EXT0_WAKE, EXT1_WAKE, TIMER_WAKE, TOUCHPAD_WAKE, ULP_WAKE = range(2, 7)
    PIN_WAKE = EXT0_WAKE
    ADCBlock, SDCard = Absent("machine.ADCBlock"), Absent("machine.SDCard")

    def wake_reason() -> int:
        return 0


if _model.dac_pins:
    DAC = analog.DAC
if _model.touch_pins:
    TouchPad = analog.TouchPad
if _model.counters:
    Counter = Encoder = analog.Counter


def freq(hz: int | None = None, peripheral_hz: int | None = None) -> int | None:
    """The rate is kept, but changes no speed."""
    global _hz
    if hz is None:
        return _hz
    if _model.has_pio:
        if not 10_000_000 <= hz <= 1_600_000_000:
            raise ValueError("cannot change frequency: it is in Hz, such as 125_000_000")
    elif _model.chip == "ESP32C3" and hz // 1_000_000 not in (20, 40, 80, 160):
        raise ValueError("frequency must be 20MHz, 40MHz, 80Mhz or 160MHz")
    elif hz // 1_000_000 not in (20, 40, 80, 160, 240):
        raise ValueError("frequency must be 20MHz, 40MHz, 80Mhz, 160MHz or 240MHz")
    _hz = hz
    return None


def unique_id() -> bytes:
    return bytes(range(1, 9 if _model.has_pio else 7))


def reset_cause() -> int:
    return PWRON_RESET


def reset() -> NoReturn:
    _board.reset("the program reset the board, which ends the run.")


soft_reset = bootloader = reset


def deepsleep(ms: int = 0) -> NoReturn:
    _board.reset("deep sleep ends in a reset, so it ends the run.")


def lightsleep(ms: float = float("inf")) -> None:
    """A change of an input ends it early."""
    _board.sleep_until(min(_board.bench.now_ns + ms * 1e6, _board.inputs.next_ns))


def idle() -> None:
    _board.sleep(0.001)


def time_pulse_us(pin: Pin, level: int, timeout_us: int = 1_000_000) -> int:
    for failure, goal in (-2, level), (-1, 1 - level):
        start_ns = _board.bench.now_ns
        while pin.value() != goal:
            if _board.bench.now_ns - start_ns >= timeout_us * 1000:
                return failure
            _board.sleep_until(min(start_ns + timeout_us * 1000, _board.inputs.next_ns))
    return round((_board.bench.now_ns - start_ns) / 1000)


def disable_irq() -> int:
    return 0


def enable_irq(state: int) -> None:
    """Virtual timers never interrupt a driver, so there is nothing to mask."""


# `from machine import *` must not put this package's `pins` or `spi` over a program's own.
__all__ = [
    name for name, value in globals().items() if name[0] != "_" and type(value) is not ModuleType
]
