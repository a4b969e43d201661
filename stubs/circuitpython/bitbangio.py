"""Software SPI, which on virtual pins is as steady as the hardware's."""

from .busio import SPI as SPI
