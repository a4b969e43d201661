"""A sink chain on a transport that sends while it is called."""

from .._ports import line

if False:
    from typing import Any

    from .._ports.shifter import Shifter


class LatchedLink:
    def __init__(self, bus: "Any", shifter: "Shifter", le: "Any") -> None:
        self.bus = bus
        self.le = line(le, 0)
        self._shifter = shifter
        self.send = self._sender(1)

    def rehearsal(self) -> "Any":
        """A send() that takes as long, but leaves LE low."""
        return self._sender(0)

    def _sender(self, latch: int) -> "Any":
        write, set_le = self._shifter.write, self.le.set

        def send(data: "Any") -> None:
            write(data)
            try:
                set_le(latch)
                set_le(0)
            except BaseException:
                set_le(0)
                raise

        # The latch is inside the guard, or another thread's clocks could come before it.
        return self._shifter.guard(send)

    def wait(self) -> None:
        """send() has returned, so the frame is out."""

    def exchange(self, data: bytes) -> "Any":
        return self.bus._exchange(data)

    def check_command(self, read: bool) -> None:
        self.bus._check_command(read)

    def command(self, data: bytes, le_clocks: int, read: bool) -> "Any":
        return self.bus._by_hand(data, read, self.le, le_clocks)

    def close(self, driver: "Any") -> None:
        self.le.release()
        self.bus._disconnect(driver)
