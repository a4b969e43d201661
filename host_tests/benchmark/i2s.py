"""The rows for I2SBus: real firmware fills the memory, and the model of the block plays it.

The board idles at its prompt meanwhile, so no Python runs.
"""

from rigs.i2s_model.emulated import EmulatedBlock, one_refresh
from rigs.panels import ESP32, gpios_of

from mbi_drivers.sim import Bench

from .figures import Figure


def matrix(board):
    clk, sdi, le, oe, first_row = board.pins
    bench, address = Bench(), list(range(first_row, first_row + 4))
    chain = bench.sinks("MBI5025", clk=clk, sdi=sdi, le=le, oe=oe, chips=2)
    leds = bench.matrix(chain, address=address)
    EmulatedBlock(board.emulated)
    board.call("matrix_on_i2s")
    period, light = one_refresh(board.emulated, bench, leds, [clk, sdi, le, oe, *address], le, 128)
    yield Figure(
        "Matrix on I2SBus, 32 x 16 at 8 bits: refresh rate", 1 / period, "Hz", at_least=200
    )
    lit = sum(row[0] for row in light)
    yield Figure("share of the time that a row is lit", 100 * lit, "%", at_least=75)
    yield from _costs(board, bench, None)


def panel(board, bits=6):
    bench = Bench()
    leds = bench.panel(64, 32, **ESP32)
    EmulatedBlock(board.emulated)
    board.call("panel_on_i2s", ESP32, bits)
    period, light = one_refresh(
        board.emulated, bench, leds, gpios_of(ESP32), ESP32["le"], 16 * bits
    )
    what = f"Panel on I2SBus, 64 x 32 at {bits} bits: refresh rate"
    yield Figure(what, 1 / period, "Hz", at_least=200)
    lit = sum(row[0][0] for row in light[:16])
    yield Figure("share of the time that a row is lit", 100 * lit, "%", at_least=70)
    yield from _costs(board, bench, 40)


def _costs(board, bench, heap_at_least):
    yield Figure("protocol violations meanwhile", len(bench.violations), "", at_most=0)
    heap, dma, show = board.call("i2s_costs")
    yield Figure("heap left", heap / 1024, "KB", at_least=heap_at_least)
    yield Figure("DMA memory taken", dma / 1024, "KB")
    yield Figure("show(): CPU time", show / 1000, "ms")


I2S_SCANS = {"i2s-matrix": matrix, "i2s-panel": panel}
