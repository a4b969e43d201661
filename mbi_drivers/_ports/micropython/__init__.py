"""MicroPython, and mocks in the shapes of `machine`."""

import sys

if sys.implementation.name == "micropython" and sys.implementation.version < (1, 23):
    raise RuntimeError("mbi_drivers needs MicroPython 1.23 or later: update the firmware")
