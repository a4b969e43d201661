"""The base of every shifter: the code that clocks bytes out, top bit first, while it is called."""

if False:
    from .._contracts import Bytes, Line, Write


class Shifter:
    """A subclass adds `write(data)`, and changes the facts below that are not true of it."""

    write: "Write"
    hz = 0  # the real clock rate, if the hardware reports it
    slowdown = 1  # the real rate may be up to this many times lower than reported
    rests_low = True  # the data line is low after write()
    shortest = 0  # a write of fewer bytes can pause
    longest = 0  # and so can a write of more bytes, unless this is 0
    can_stall = True  # the CPU sends each byte, so an interrupt pauses the write
    advice = "use hardware SPI or PIOBus"  # for a user whose packet could pause on this shifter

    def guard(self, action: "Write") -> "Write":
        """Wrap `action(data)` so that a shared bus has this mode and rate while it runs."""
        return action

    def prepare_to_read(self) -> None:
        """Change to a mode that samples MISO while a sink's SDO is steady."""

    def skipping(self, bits: int) -> "Write":
        """A `write(data)` that leaves out the first `bits`, if this shifter can."""
        return self.write

    def latching(self, le: "Line", level: int) -> "Write":
        """A `write(data)` that then pulses LE to `level`. A level of 0 is for timing a write."""
        write, set_le = self.write, le.set

        def send(data: "Bytes") -> None:
            write(data)
            try:
                set_le(1)
                set_le(0)
            except:  # naming BaseException would make each call allocate
                set_le(0)
                raise

        def send_without_latch(data: "Bytes") -> None:
            write(data)
            set_le(0)
            set_le(0)

        # The latch is inside the guard, or another device's clocks could come before it.
        return self.guard(send if level else send_without_latch)
