"""A state machine in the shape of bitbangio.SPI, as far as BitBang uses one."""

from array import array

import rp2pio

if False:
    from ..._contracts import Pin

# The data is steady across both edges, so this suits either phase:
# out pins, 1 side 0 [7]; nop side 1 [15]; nop side 0 [7]
_PROGRAM = array("H", (0x6701, 0xBF42, 0xA742))
_CYCLES = 32  # a bit's; enough for the divider to reach 1 kHz
_FASTEST_HZ = 3_000_000


class PIOSPI:
    def __init__(self, clk: "Pin", sdi: "Pin") -> None:
        self._machine = rp2pio.StateMachine(
            _PROGRAM,
            frequency=500_000 * _CYCLES,
            first_out_pin=sdi,
            first_sideset_pin=clk,
            auto_pull=True,
            pull_threshold=8,
            out_shift_right=False,
        )
        self.write, self.deinit = self._machine.write, self._machine.deinit

    def try_lock(self) -> bool:
        return True

    def configure(self, *, baudrate: int, polarity: int = 0, phase: int = 0) -> None:
        system_hz = __import__("microcontroller").cpu.frequency
        # A whole divider, as a fraction would make some periods shorter than their mean.
        divider = -(-system_hz // (min(baudrate, _FASTEST_HZ) * _CYCLES))
        self._machine.frequency = system_hz // divider

    @property
    def frequency(self) -> int:
        return self._machine.frequency // _CYCLES
