"""CircuitPython and Blinka, and mocks in the shapes of `digitalio` and `busio`."""

import sys

if sys.implementation.name == "circuitpython" and sys.implementation.version < (9,):
    raise RuntimeError("mbi_drivers needs CircuitPython 9.0 or later: update the firmware")
