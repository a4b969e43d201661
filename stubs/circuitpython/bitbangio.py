"""Software SPI, which on virtual pins is as steady as the hardware's."""

from mbi_drivers._host.run.absent import Absent

from .busio import _AnyPins

I2C = Absent("bitbangio.I2C")


class SPI(_AnyPins):
    pass
