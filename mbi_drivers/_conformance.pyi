"""Has mypy hold every implementation to its protocol in `_contracts.pyi`."""

from . import _contracts as c
from ._matrix.dimmer import Dimmer
from ._matrix.matrix import Matrix
from ._panel.panel import Panel
from ._ports import circuitpython, micropython
from ._ports.circuitpython import bitbang as c_bitbang
from ._ports.circuitpython import pio as c_pio
from ._ports.circuitpython import pwm as c_pwm
from ._ports.circuitpython import spi as c_spi
from ._ports.micropython import bitbang, i2s, pio, pwm, scanning, spi
from ._ports.micropython.register_refresher import RegisterRefresher
from ._scan.i2s_engine import I2SEngine
from ._scan.pio_engine import PIOEngine
from ._scan.route import PinRefresher
from ._scan.software_engine import SoftwareEngine
from ._sinks.sink import Sink
from ._strip.mbi6020 import MBI6020
from ._strip.packet_link import DirectPacketLink
from ._strip.portable_encoder import PortableEncoder
from ._strip.ulab_encoder import UlabEncoder
from ._strip.viper_encoder import ViperEncoder
from ._transports.bitbang import BitBang
from ._transports.i2s import I2SBus
from ._transports.pin_loop import PinLoop
from ._transports.pio import PIOBus, PIOLink
from ._transports.spi import SPIBus
from ._transports.transport import DirectLink

_pins: list[c.Pins] = [micropython, circuitpython]
_spi: list[c.Buses] = [spi, c_spi]
_bitbang: list[c.BitBanging] = [bitbang, c_bitbang]
_pwm: list[c.Pwms] = [pwm, c_pwm]
_pio: list[c.Pio] = [pio, c_pio]
_i2s: list[c.I2s] = [i2s]
_scanning: list[c.Scanning] = [scanning]

_shifters: list[type[c.Shifter]] = [PinLoop, bitbang.RegisterShifter, bitbang.SoftSPIShifter]
_direct_buses: list[type[c.DirectBus]] = [BitBang, SPIBus]
_pio_buses: list[type[c.PioBus]] = [PIOBus]
_i2s_buses: list[type[c.I2sBus]] = [I2SBus]
_shifting_links: list[type[c.ShiftingLink]] = [DirectLink]
_links: list[type[c.Link]] = [PIOLink]
_packet_links: list[type[c.PacketLink]] = [PIOLink, DirectPacketLink]
_pin_users: list[type[c.PinUser]] = [PIOLink, PIOEngine, I2SEngine]

_devices: list[type[c.Device]] = [Sink, MBI6020, Dimmer, Matrix, Panel]
_encoders: list[type[c.Encoder]] = [PortableEncoder, UlabEncoder, ViperEncoder]
_engines: list[type[c.Engine]] = [PIOEngine, I2SEngine, SoftwareEngine]
_refreshers: list[type[c.Refresher]] = [PinRefresher, RegisterRefresher]
