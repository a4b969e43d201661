"""What the shifters of every port start from."""

if False:
    from .._contracts import Bytes, Line, Write

SET_UP_ONLY = True


class Shifter:
    write: "Write"
    hz = 0  # the real rate, where the hardware tells it
    slack = 1  # the rate may in truth be so many times lower
    rests_low = True  # the data line is low after write()
    shortest = longest = 0  # the sizes between which a write is unbroken, where that is limited
    can_stall = True  # the CPU feeds it, so an interrupt pauses it
    way_out = "use hardware SPI or PIOBus"  # for a packet that it cannot keep unbroken

    def guard(self, action: "Write") -> "Write":
        """`action(data)`, wrapped to hold a shared bus in this mode and rate while it runs."""
        return action

    def prepare_to_read(self) -> None:
        """Sample MISO while a sink's SDO is steady, if the mode that writes does not."""

    def latching(self, le: "Line", level: int) -> "Write":
        """A `write(data)` that then pulses `le` to `level`."""
        write, set_le = self.write, le.set

        def send(data: "Bytes") -> None:
            write(data)
            try:
                set_le(1)
                set_le(0)
            except:  # naming BaseException would put the frame on the heap
                set_le(0)
                raise

        def rehearse(data: "Bytes") -> None:
            write(data)
            set_le(0)
            set_le(0)

        # The latch is inside the guard, or another thread's clocks could come before it.
        return self.guard(send if level else rehearse)
