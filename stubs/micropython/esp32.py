"""The ESP32's own module: its thermometer, and ways to wake that nothing triggers."""

from mbi_drivers._host.run.absent import Absent
from mbi_drivers._host.run.board import running_board

WAKEUP_ALL_LOW, WAKEUP_ANY_HIGH = False, True


def mcu_temperature() -> int:
    running_board().tell("the chip's thermometer always reads 27 degrees Celsius.")
    return 27


def raw_temperature() -> int:
    return round(mcu_temperature() * 1.8 + 32)


def wake_on_touch(*_: object, **__: object) -> None:
    """Nothing wakes a virtual board but time."""


wake_on_ext0 = wake_on_ext1 = wake_on_ulp = gpio_deep_sleep_hold = wake_on_touch
__getattr__ = Absent("esp32").__getattr__
