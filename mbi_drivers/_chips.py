"""The datasheets' timing limits, each at whichever supply voltage makes it tightest."""

from collections import namedtuple

# phase: the SPI phase; 1 samples on the falling edge.
# chain_hz: the clock limit with one chip feeding another: CLK-to-SDO plus SDI's setup time.
# oe_ns: the shortest /OE pulse.
Chip = namedtuple("Chip", "name channels phase min_hz max_hz chain_hz oe_ns")

MBI5025_LIMITS = Chip("MBI5025", 16, 0, 1000, 25_000_000, 23_000_000, 100)
MBI5035_LIMITS = Chip("MBI5035", 16, 0, 1000, 20_000_000, 18_800_000, 100)
MBI5124_LIMITS = Chip("MBI5124", 16, 0, 1000, 25_000_000, 18_800_000, 50)
MBI5167_LIMITS = Chip("MBI5167", 8, 0, 1000, 25_000_000, 25_000_000, 300)
MBI6020_LIMITS = Chip("MBI6020", 3, 1, 200_000, 10_000_000, 10_000_000, 0)
