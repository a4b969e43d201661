"""Dimmer and Matrix under real firmware on an emulated Pico, and what could leave a row stuck."""

import pytest
from rigs.emulator import CIRCUITPYTHON, MICROPYTHON, BoardError
from rigs.firmware import BUSES, LE, OE, ROWS, Rig, both_firmwares
from rigs.waveform_times import periods, pulses

# What the user's program does while the picture shows. Only CircuitPython's BitBang needs the call.
LOOP = "while True: display.refresh()"
both_engines = pytest.mark.parametrize("bus", ["PIOBus", "BitBang"])


def lit_matrix(firmware, bus):
    """(rig, panel), with `display` a full 8 x 4 Matrix of one bit."""
    rig = Rig(firmware)
    chain = rig.sinks("MBI5167")
    panel = rig.bench.matrix(chain, ROWS)
    rig.run(f"""
        display = mbi.Matrix(mbi.MBI5167({BUSES[bus]}, LE, OE), ROWS)
        display.fill(1)
        display.show()
    """)
    return rig, panel


def exposure(rig, part, seconds):
    part.reset_exposure()
    rig.pico.sleep(seconds)
    return part.exposure


def longest(changes, lit):
    """The longest time, in ms, that /OE stayed low or did not."""
    levels = [(at_ns, level == 0) for at_ns, level in changes]
    return max(length for _, length in pulses(levels, lit)) / 1e6


def assert_no_row_is_stuck(rig, panel, bus):
    """Over two refreshes, no row has much more than its quarter of the time."""
    rows = exposure(rig, panel, 0.001 if bus == "PIOBus" else 0.016)
    assert max(map(max, rows)) < 0.35
    return rows


@both_firmwares
def test_a_dimmer_on_pio_shows_each_level_at_the_rate_that_it_reports(firmware):
    rig = Rig(firmware)
    chain = rig.sinks("MBI5025")
    levels = [0, 1, 2, 3, 15, 16, 17, 63, 64, 100, 127, 128, 129, 200, 254, 255]
    rig.run(f"dimmer = mbi.Dimmer(mbi.MBI5025({BUSES['PIOBus']}, LE, OE)); dimmer[:] = {levels}")
    rate = rig.value("dimmer.refresh_rate")
    latches = rig.pico.record(LE)
    lit = exposure(rig, chain, 8 / rate)
    assert [255 * each / lit[-1] for each in lit] == pytest.approx(levels, abs=0.5)
    assert lit[-1] > 0.85 and 4e9 / sum(periods(latches)[:32]) == pytest.approx(rate, rel=0.01)
    rig.run("dimmer.deinit(); dimmer.sink[3] = 1")
    assert exposure(rig, chain, 0.001)[2:5] == [0, 1, 0] and rig.bench.violations == []


@both_firmwares
@pytest.mark.parametrize("bus", ["BitBang", "hardware SPI"])
def test_a_dimmer_in_software_holds_100_hz(firmware, bus):
    rig = Rig(firmware)
    chain = rig.sinks("MBI5025")
    rig.pico.start(f"""
        display = mbi.Dimmer(mbi.MBI5025({BUSES[bus]}, LE, OE), bits=4)
        display[:] = range(16)
        print("scanning")
        {LOOP}
    """)
    rig.pico.wait_for("scanning")
    latches = rig.pico.record(LE)
    rig.pico.sleep(0.02)
    period = sum(periods(latches)[:4]) / 1e9
    lit = exposure(rig, chain, 4 * period)
    assert period < 0.01 and lit[15] > 0.4
    assert [15 * each / lit[15] for each in lit] == pytest.approx(range(16), abs=0.5)
    assert rig.bench.violations == []


@both_firmwares
def test_text_on_a_gray_matrix_lights_its_own_pixels_and_no_others(firmware):
    rig = Rig(firmware)
    chain = rig.sinks("MBI5124")
    panel = rig.bench.matrix(chain, address=ROWS[:3])
    rig.run(f"""
        sink = mbi.MBI5124({BUSES["PIOBus"]}, LE, OE)
        display = mbi.Matrix(sink, address=ROWS[:3], bits=4)
        display.text("H", 0, 0)
        display.line(8, 0, 15, 7, 5)
        display.show()
        sink.configure("green")
    """)
    levels, rate = rig.value("(display[:], display.refresh_rate)")
    lit = [each for row in exposure(rig, panel, 1 / rate) for each in row]
    assert levels.count(15) > 10 and levels.count(5) == 8 and chain.config == [0xF16B]
    assert [15 * each / max(lit) for each in lit] == pytest.approx(levels, abs=0.1)
    assert [each > 0 for each in lit] == [level > 0 for level in levels]
    assert rig.bench.violations == []


@both_firmwares
@both_engines
def test_no_exception_ctrl_c_collection_or_deinit_leaves_a_row_lit(firmware, bus):
    rig, panel = lit_matrix(firmware, bus)
    changes = rig.pico.record(OE)
    with pytest.raises(BoardError, match="ZeroDivisionError"):
        rig.run("display.refresh(); 1 / 0")
    assert_no_row_is_stuck(rig, panel, bus)
    for delay in 0.0011, 0.0037:
        rig.pico.start("while True: display.show(); display.refresh()")
        rig.pico.sleep(delay)
        rig.pico.interrupt()
        assert_no_row_is_stuck(rig, panel, bus)
    rig.run("sink = display.sink; del display; gc.collect(); junk = bytearray(b'U' * 2000)")
    rows = assert_no_row_is_stuck(rig, panel, bus)
    scans_by_itself = bus == "PIOBus" or firmware == MICROPYTHON
    assert (min(map(min, rows)) > 0) == scans_by_itself
    rig.run("sink.deinit()")
    assert max(map(max, exposure(rig, panel, 0.01))) == 0
    assert longest(changes, lit=True) < 2 and rig.bench.violations == []


@both_firmwares
@both_engines
def test_a_soft_reset_ends_dark(firmware, bus):
    rig, panel = lit_matrix(firmware, bus)
    changes = rig.pico.record(OE)
    rig.run("display.refresh()")
    assert_no_row_is_stuck(rig, panel, bus)
    rig.pico.soft_reset()
    assert max(map(max, exposure(rig, panel, 0.01))) == 0
    assert longest(changes, lit=True) < 2


def test_circuitpython_stalls_dark_while_its_dma_is_not_restarted():
    rig, panel = lit_matrix(CIRCUITPYTHON, "PIOBus")
    rig.run("import microcontroller")
    changes = rig.pico.record(OE)
    rig.run("""
        microcontroller.disable_interrupts()
        for _ in range(2000):
            pass
        microcontroller.enable_interrupts()
    """)
    assert longest(changes, lit=False) > 2 and longest(changes, lit=True) < 0.2
    assert min(map(min, assert_no_row_is_stuck(rig, panel, "PIOBus"))) > 0.15


def test_micropython_stalls_dark_when_its_dma_is_stopped():
    rig, panel = lit_matrix(MICROPYTHON, "PIOBus")
    rig.run("for channel in range(12): machine.mem32[0x50000010 + 0x40 * channel] &= ~1")
    rig.pico.sleep(0.002)
    assert max(map(max, exposure(rig, panel, 0.002))) == 0
