"""PIO and DMA, cycle by cycle, behind stand-ins for either firmware. The real drivers run on it.

    def test_it(board):                       # from pio_model import board; once for each firmware
        chain = board.bench.sinks("MBI5025", clk=2, sdi=3, le=4)
        leds = board.mbi.MBI5025(board.bus(2, 3), board.pin(4))
        leds[0] = 1
        board.sleep(0.001)

The hardware follows the RP2040's datasheet, and the stand-ins each firmware's behaviour. Both
hold only what the drivers use, and raise on anything else. Python takes no time, but each call
into the firmware does, and PIO runs on meanwhile.
"""

from .board import board, make_board

__all__ = ["board", "make_board"]
