"""The first ESP32's I2S blocks, sample by sample. The real drivers run on them.

    def test_it(board):                       # from i2s_model import board
        chain = board.bench.sinks("MBI5025", clk=18, sdi=23, le=21, oe=22)
        dimmer = board.mbi.Dimmer(board.mbi.MBI5025(board.mbi.I2SBus(18, 23), 21, 22))
        dimmer[0] = 255
        board.sleep(0.001)

block.py is the hardware, from Espressif's register descriptions; its signals reach the pins through
the emulator's model of the GPIO matrix. firmware.py stands in for MicroPython and ESP-IDF, and
emulated.py puts the block under the real ones instead.
"""

from .board import board, make_board

__all__ = ["board", "make_board"]
