"""The only part that knows `machine` from `digitalio` and `busio`.

Pins and buses are told apart by their shape, never by the interpreter, so mocks work anywhere.
"""

import sys

if False:
    from typing import Any


class Shifter:
    """What moves a transport's bits: `write(data)`, MSB first, in the mode it was made for."""

    write: "Any"
    hz = 0  # the real rate, where the hardware tells it
    rests_low = True  # the data line is low after write()
    shortest = longest = 0  # the sizes between which a write is unbroken, where that is limited

    def guard(self, action: "Any") -> "Any":
        """`action(data)`, wrapped to hold a shared bus in this mode and rate while it runs."""
        return action

    def latching(self, le: "Any", level: int) -> "Any":
        """A `write(data)` that then pulses the line `le` to `level`."""
        write, set_le = self.write, le.set

        def send(data: "Any") -> None:
            write(data)
            try:
                set_le(level)
                set_le(0)
            except BaseException:
                set_le(0)
                raise

        # The latch is inside the guard, or another thread's clocks could come before it.
        return self.guard(send)


def viper_module(name: str) -> "Any":
    """A module of this package that holds viper code, or None where that cannot run."""
    if sys.implementation.name == "micropython":
        try:
            return __import__("mbi_drivers." + name, None, None, ("__name__",))
        except (ImportError, SyntaxError, ValueError):  # no emitter, or another CPU's .mpy
            pass
    return None
