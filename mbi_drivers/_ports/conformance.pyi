"""Has mypy hold each port's modules to the contract."""

from .._contracts import BitBanging, Buses, Firmware, I2s, Interrupts, Pins, Pio, Scanning
from . import circuitpython, micropython
from .circuitpython import bitbang as c_bitbang
from .circuitpython import firmware as c_firmware
from .circuitpython import interrupts as c_interrupts
from .circuitpython import pio as c_pio
from .circuitpython import scanning as c_scanning
from .circuitpython import spi as c_spi
from .micropython import bitbang, firmware, i2s, interrupts, pio, scanning, spi

_pins: list[Pins] = [micropython, circuitpython]
_firmware: list[Firmware] = [firmware, c_firmware]
_interrupts: list[Interrupts] = [interrupts, c_interrupts]
_spi: list[Buses] = [spi, c_spi]
_bitbang: list[BitBanging] = [bitbang, c_bitbang]
_pio: list[Pio] = [pio, c_pio]
_i2s: list[I2s] = [i2s]
_scanning: list[Scanning] = [scanning, c_scanning]
