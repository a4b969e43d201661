"""The twin of `pulse.SleepPulser`, on the GPIO registers. Ctrl-C cannot cut into its pulses."""

from array import array

from .viper_shift import time_us

if False:
    from .._viper import micropython, ptr32


class RegisterPulser:
    def __init__(self, registers: "list[int]") -> None:
        self._job = array("I", registers[:2] + [0])  # no pin, while the loop is timed
        call_us = time_us(lambda: _pulse(self._job, 0))
        self.step_ns = (time_us(lambda: _pulse(self._job, 10_000)) - call_us) / 10
        self.base_ns = self.step_ns  # the stores around the loop take about one more turn
        self._job = array("I", registers)

    def fire(self, oe: object, count: int) -> None:
        _pulse(self._job, count)


@micropython.viper
def _pulse(job: ptr32, count: int) -> object:
    ptr32(job[1])[0] = job[2]
    while count:
        count -= 1
    ptr32(job[0])[0] = job[2]
    return None
