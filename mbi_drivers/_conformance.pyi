"""Has mypy hold every implementation to its protocol in `_contracts.pyi`."""

from . import _contracts as c
from ._matrix.dimmer import Dimmer
from ._matrix.matrix import Matrix
from ._panel.panel import Panel
from ._panel.portable_packer import PortablePacker
from ._panel.rgbmatrix_packer import RGBMatrixPacker
from ._panel.ulab_packer import UlabPacker
from ._panel.viper_packer import ViperPacker
from ._ports import circuitpython, micropython
from ._ports.circuitpython import bitbang as c_bitbang
from ._ports.circuitpython import pio as c_pio
from ._ports.circuitpython import pwm as c_pwm
from ._ports.circuitpython import rgbmatrix
from ._ports.circuitpython import spi as c_spi
from ._ports.micropython import bitbang, i2s, pio, pwm, scanning, spi
from ._ports.micropython.register_refresher import RegisterRefresher
from ._scan.i2s_engine import I2SEngine
from ._scan.pio_engine import PIOEngine
from ._scan.rgbmatrix_engine import RGBMatrixEngine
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
_rgbmatrix: list[c.RgbMatrix] = [rgbmatrix]
_scanning: list[c.Scanning] = [scanning]

# One line for each class, since mypy does not check the classes of a list one by one.
_PinLoop_as_Shifter: type[c.Shifter] = PinLoop
_RegisterShifter_as_Shifter: type[c.Shifter] = bitbang.RegisterShifter
_SoftSPIShifter_as_Shifter: type[c.Shifter] = bitbang.SoftSPIShifter
_BitBang_as_DirectBus: type[c.DirectBus] = BitBang
_SPIBus_as_DirectBus: type[c.DirectBus] = SPIBus
_PIOBus_as_PioBus: type[c.PioBus] = PIOBus
_I2SBus_as_I2sBus: type[c.I2sBus] = I2SBus
_DirectLink_as_ShiftingLink: type[c.ShiftingLink] = DirectLink
_PIOLink_as_Link: type[c.Link] = PIOLink
_PIOLink_as_PacketLink: type[c.PacketLink] = PIOLink
_DirectPacketLink_as_PacketLink: type[c.PacketLink] = DirectPacketLink
_PIOLink_as_PinUser: type[c.PinUser] = PIOLink
_PIOEngine_as_BackgroundUser: type[c.BackgroundUser] = PIOEngine
_I2SEngine_as_BackgroundUser: type[c.BackgroundUser] = I2SEngine

_Sink_as_Device: type[c.Device] = Sink
_MBI6020_as_Device: type[c.Device] = MBI6020
_Dimmer_as_Device: type[c.Device] = Dimmer
_Matrix_as_Device: type[c.Device] = Matrix
_Panel_as_Device: type[c.Device] = Panel
_PortableEncoder_as_Encoder: type[c.Encoder] = PortableEncoder
_UlabEncoder_as_Encoder: type[c.Encoder] = UlabEncoder
_ViperEncoder_as_Encoder: type[c.Encoder] = ViperEncoder
_PIOEngine_as_Engine: type[c.Engine] = PIOEngine
_I2SEngine_as_Engine: type[c.Engine] = I2SEngine
_SoftwareEngine_as_Engine: type[c.Engine] = SoftwareEngine
_PinRefresher_as_Refresher: type[c.Refresher] = PinRefresher
_RegisterRefresher_as_Refresher: type[c.Refresher] = RegisterRefresher
_RGBMatrixEngine_as_Engine: type[c.Engine] = RGBMatrixEngine
_PortablePacker_as_Packer: type[c.Packer] = PortablePacker
_RGBMatrixPacker_as_Packer: type[c.Packer] = RGBMatrixPacker
_UlabPacker_as_Packer: type[c.Packer] = UlabPacker
_ViperPacker_as_Packer: type[c.Packer] = ViperPacker
