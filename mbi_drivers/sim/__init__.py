"""Virtual chips on a virtual clock, for testing a program with no hardware.

The models come from the datasheets and share no code with the drivers, so a mistake in a driver
is not repeated in the chip that tests it. docs/testing.md is the manual.
"""

from ._bench import Bench
from ._violations import Violation

__all__ = ["Bench", "Violation"]
