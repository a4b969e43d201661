"""A PIO state machine fed by DMA, under CircuitPython. `micropython_pio` documents the shape."""

from array import array

import microcontroller
import rp2pio

if False:
    from typing import Any

_NONE_FREE = (
    "no PIO state machine, program memory or DMA channel is free: "
    "deinit() what holds one, or use SPIBus or BitBang"
)


def system_hz() -> int:
    return microcontroller.cpu.frequency


def gpio_number(pin: "Any") -> "int | None":
    for gpio in range(48):
        if getattr(microcontroller.pin, "GPIO%d" % gpio, None) is pin:
            return gpio
    return None


def pin_for(given: "Any") -> "Any":
    if not isinstance(given, microcontroller.Pin):
        raise TypeError("PIOBus needs board pins, such as board.GP2, not %r" % given)
    return given


def as_words(data: bytearray) -> "Any":
    return memoryview(data).cast("I")  # the item size sets the DMA's


class Machine:
    def __init__(
        self,
        program: "array[int]",
        set_up: "list[int]",
        divider: int,
        side: "Any",
        out: "Any",
        latch: "Any",
        *,
        scan: bool = False,
        beside: "Machine | None" = None,
        out_count: int = 1,
        out_levels: int = 0,
    ) -> None:
        # The firmware knows a program by its address, and keeps a pointer to the set-up.
        self._keep = (program, array("H", set_up))
        self._swap = not beside
        self._sent = False
        try:
            # With the same program and a shared pin, `beside` gets this one into its block.
            self._machine = rp2pio.StateMachine(
                program,
                frequency=system_hz() // divider,
                init=self._keep[1],
                first_out_pin=out,
                out_pin_count=out_count,
                initial_out_pin_state=out_levels,
                first_set_pin=latch,
                first_sideset_pin=side,
                initial_sideset_pin_state=1 if beside else 0,
                sideset_enable=scan,
                exclusive_pin_use=not beside,
                auto_pull=scan,
                out_shift_right=False,
                in_shift_right=False,
            )
        except RuntimeError:
            raise RuntimeError(_NONE_FREE)

    def send(self, words: "Any") -> None:
        self._start(words, None)

    def wait(self) -> None:
        while self._sent and self._machine.writing:
            pass

    def loop(self, words: "Any") -> None:
        self._start(None, words)

    def loop_pending(self) -> bool:
        return bool(self._machine.pending)

    def starve(self) -> None:
        self._machine.stop_background_write()

    def close(self) -> None:
        self._machine.deinit()

    def _start(self, once: "Any", loop: "Any") -> None:
        try:
            self._machine.background_write(once, loop=loop, swap=self._swap)
        except OSError:
            raise RuntimeError(_NONE_FREE)
        self._sent = True
