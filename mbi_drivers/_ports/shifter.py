"""The contract between a transport and whatever moves its bits."""

if False:
    from typing import Any


class Shifter:
    """Has `write(data)`: bytes out, MSB first, in the mode and within the rate it was made for."""

    write: "Any"
    hz = 0  # the real rate, where the hardware tells it
    in_python = False  # each bit takes bytecodes: slow, and open to any stall
    rests_low = True  # the data line is low after write()

    def guard(self, action: "Any") -> "Any":
        """`action(data)`, wrapped to hold a shared bus in this mode and rate while it runs."""
        return action
