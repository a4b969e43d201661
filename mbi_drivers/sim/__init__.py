"""Virtual chips on a virtual clock, for testing a program with no hardware.

The models come from the datasheets and share no code with the drivers, so one mistake cannot sit
on both sides of a test. docs/testing.md is the manual.
"""

from ._bench import Bench
from ._violations import Violation

__all__ = ["Bench", "Violation"]
