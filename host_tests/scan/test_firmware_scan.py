"""Dimmer and Matrix under real firmware, and what could leave a row stuck."""

import random

import pytest
from rigs.emulator import CIRCUITPYTHON, ESP32, MICROPYTHON, PICO2, BoardError
from rigs.emulator.fixtures import on
from rigs.firmware import BUSES, MICROPYTHONS, PICOS, Rig, on_buses
from rigs.refreshes import whole_refreshes
from rigs.waveform_times import periods, pulses

# What the user's program does while the picture shows. Only CircuitPython's BitBang needs the call.
LOOP = "while True: display.refresh()"
both_engines = on_buses("PIOBus", "BitBang")


def lit_matrix(target, bus):
    """(rig, panel), with `display` a full 8 x 4 Matrix of one bit."""
    rig = Rig(target)
    chain = rig.sinks("MBI5167")
    panel = rig.bench.matrix(chain, rig.pins.rows)
    light_the_matrix(rig, bus)
    return rig, panel


def light_the_matrix(rig, bus):
    rig.run(f"""
        display = mbi.Matrix(mbi.MBI5167({BUSES[bus]}, LE, OE), ROWS)
        display.fill(1)
        display.show()
    """)
    rig.board.sleep(0.002)  # PIO's queue holds two refreshes of so small a frame


def longest(changes, lit):
    """The longest time, in ms, that /OE stayed low or did not."""
    levels = [(at_ns, level == 0) for at_ns, level in changes]
    return max(length for _, length in pulses(levels, lit)) / 1e6


def assert_no_row_is_stuck(rig, panel, bus):
    """Over two refreshes, no row has much more than its quarter of the time."""
    rows = rig.exposure(panel, 0.001 if bus == "PIOBus" else 0.016)
    assert max(map(max, rows)) < 0.35
    return rows


@on(*PICOS)
def test_a_dimmer_on_pio_shows_each_level_at_the_rate_that_it_reports(target):
    rig = Rig(target)
    chain = rig.sinks("MBI5025")
    levels = [0, 1, 2, 3, 15, 16, 17, 63, 64, 100, 127, 128, 129, 200, 254, 255]
    rig.run(f"dimmer = mbi.Dimmer(mbi.MBI5025({BUSES['PIOBus']}, LE, OE)); dimmer[:] = {levels}")
    rate = rig.value("dimmer.refresh_rate")
    latches = rig.board.record(rig.pins.le)
    lit = rig.exposure(chain, 8 / rate)
    assert [255 * each / lit[-1] for each in lit] == pytest.approx(levels, abs=0.5)
    assert lit[-1] > 0.85 and 4e9 / sum(periods(latches)[:32]) == pytest.approx(rate, rel=0.01)
    rig.run("dimmer.deinit(); dimmer.sink[3] = 1")
    assert rig.exposure(chain, 0.001)[2:5] == [0, 1, 0] and rig.bench.violations == []


def keep_scanning(rig, program):
    rig.board.start(f"{program}\nprint('scanning')\n{LOOP}")
    rig.board.wait_for("scanning")
    rig.board.sleep(0.01)  # until the new frame is the one that shows


def light_in_a_refresh(rig, part, marker):
    return whole_refreshes(rig.board, rig.bench, part, rig.pins.oe, marker)


@on_buses("BitBang", "hardware SPI")
def test_a_dimmer_in_software_holds_100_hz(target, bus):
    rig = Rig(target)
    chain = rig.sinks("MBI5025")
    sink = f"mbi.MBI5025({BUSES[bus]}, LE, OE)"
    keep_scanning(rig, f"display = mbi.Dimmer({sink}, bits=4); display[:] = range(16)")
    period, lit = light_in_a_refresh(rig, chain, marker=1)
    assert period < 0.01 and lit[15] > 0.4
    assert [15 * each / lit[15] for each in lit] == pytest.approx(range(16), abs=0.5)
    assert rig.bench.violations == []


# A few single free blocks, then 80 KB in use: a request for more than one searches all of that.
CROWD_THE_HEAP = """
import gc
gc.collect()
holes = crowd = None
for _ in range(20): holes, crowd = (holes,), (crowd,)
for _ in range(5000): crowd = (crowd,)
holes = None
gc.collect()
"""


@on_buses("BitBang", "hardware SPI", "software SPI", kinds=MICROPYTHONS)
def test_a_crowded_heap_neither_slows_nor_dims_a_scan(target, bus):
    rig = Rig(target)
    chain = rig.sinks("MBI5025")
    sink = f"mbi.MBI5025({BUSES[bus]}, LE, OE)"
    keep_scanning(rig, f"display = mbi.Dimmer({sink}); display[:] = range(16){CROWD_THE_HEAP}")
    period, lit = light_in_a_refresh(rig, chain, marker=1)
    assert period < 0.01 and lit == sorted(set(lit))


@on()
def test_bitbang_drives_a_default_dimmer(target):
    rig = Rig(target)
    chain = rig.sinks("MBI5025")
    levels = [0, 1, *range(21, 256, 18)]
    sink = "mbi.MBI5025(mbi.BitBang(CLK, SDI), LE, OE)"
    keep_scanning(rig, f"display = mbi.Dimmer({sink}); display[:] = {levels}")
    period, lit = light_in_a_refresh(rig, chain, marker=1)
    assert period < 0.01 and lit[0] == 0 and lit == sorted(set(lit))
    assert rig.bench.violations == []


def assert_bitbang_drives_a_matrix(rig):
    chain = rig.sinks("MBI5025")
    panel = rig.bench.matrix(chain, address=rig.pins.rows[:3])
    keep_scanning(
        rig,
        "display = mbi.Matrix(mbi.MBI5025(mbi.BitBang(CLK, SDI), LE, OE), address=ROWS[:3])\n"
        "for x in range(16): display.pixel(x, x // 2, 1)\n"
        "display.show()",
    )
    period, rows = light_in_a_refresh(rig, panel, marker=(0, 0))
    lit = [(x, y) for y, row in enumerate(rows) for x, share in enumerate(row) if share]
    assert period < 0.01 and lit == [(x, x // 2) for x in range(16)]
    assert rig.bench.violations == []


@on()
def test_bitbang_drives_a_16_by_8_matrix(target):
    assert_bitbang_drives_a_matrix(Rig(target))


@on(ESP32)
@pytest.mark.parametrize(
    "pins", [{"clk": 32, "oe": 33}, {"sdi": 32, "le": 33}, {"rows": [32, 25, 33]}], ids=str
)
def test_a_matrix_on_pins_above_31(target, pins):
    assert_bitbang_drives_a_matrix(Rig(target, pins))


@on_buses("PIOBus", "BitBang")
def test_a_second_chain_shares_a_scanned_bus(target, bus):
    rig = Rig(target)
    scanned, plain = rig.sinks("MBI5167"), rig.second_chain("MBI5167")
    rig.run(f"""
        bus = {BUSES[bus]}
        display = mbi.Dimmer(mbi.MBI5167(bus, LE, OE), bits=2)
        display[:4] = range(4)
        leds = mbi.MBI5167(bus, *map(pin, {rig.pins.spare}))
    """)
    for value in 0xA5, 0x3C:
        keep_scanning(rig, f"leds.value = {value}")
        _, lit = light_in_a_refresh(rig, scanned, marker=1)
        assert [3 * each / lit[3] for each in lit] == pytest.approx([0, 1, 2, 3] + [0] * 4, abs=0.2)
        assert plain.latched == value and plain.lit
        rig.board.interrupt()
    assert rig.bench.violations == []


@on(CIRCUITPYTHON)
def test_a_pio_scan_starts_beside_three_encoders(target):
    rig = Rig(target)
    chain = rig.sinks("MBI5167")
    rig.run("""
        from rotaryio import IncrementalEncoder
        knobs = [IncrementalEncoder(pin(first), pin(first + 1)) for first in (14, 16, 18)]
        display = mbi.Dimmer(mbi.MBI5167(mbi.PIOBus(CLK, SDI), LE, OE), bits=2)
        display[:4] = range(4)
    """)
    lit = rig.exposure(chain, 0.005)
    assert [3 * each / lit[3] for each in lit[:4]] == pytest.approx(range(4), abs=0.2)


@on(*PICOS)
def test_text_on_a_gray_matrix_lights_its_own_pixels_and_no_others(target):
    rig = Rig(target)
    chain = rig.sinks("MBI5124")
    panel = rig.bench.matrix(chain, address=rig.pins.rows[:3])
    rig.run(f"""
        sink = mbi.MBI5124({BUSES["PIOBus"]}, LE, OE)
        display = mbi.Matrix(sink, address=ROWS[:3], bits=4)
        display.text("H", 0, 0)
        display.line(8, 0, 15, 7, 5)
        display.show()
        sink.configure("green")
    """)
    levels, rate = rig.value("(display[:], display.refresh_rate)")
    lit = [each for row in rig.exposure(panel, 1 / rate) for each in row]
    assert levels.count(15) > 10 and levels.count(5) == 8 and chain.config == [0xF16B]
    assert [15 * each / max(lit) for each in lit] == pytest.approx(levels, abs=0.1)
    assert [each > 0 for each in lit] == [level > 0 for level in levels]
    assert rig.bench.violations == []


@both_engines
def test_no_exception_ctrl_c_collection_or_deinit_leaves_a_row_lit(target, bus):
    rig, panel = lit_matrix(target, bus)
    changes = rig.board.record(rig.pins.oe)
    with pytest.raises(BoardError, match="ZeroDivisionError"):
        rig.run("display.refresh(); 1 / 0")
    assert_no_row_is_stuck(rig, panel, bus)
    for delay in 0.0011, 0.0037:
        rig.board.start("while True: display.show(); display.refresh()")
        rig.board.sleep(delay)
        rig.board.interrupt()
        assert_no_row_is_stuck(rig, panel, bus)
    rig.run("sink = display.sink; del display; gc.collect(); junk = bytearray(b'U' * 2000)")
    rows = assert_no_row_is_stuck(rig, panel, bus)
    scans_by_itself = bus == "PIOBus" or target.firmware == MICROPYTHON
    assert (min(map(min, rows)) > 0) == scans_by_itself
    rig.run("sink.deinit()")
    assert max(map(max, rig.exposure(panel, 0.01))) == 0
    assert longest(changes, lit=True) < 2 and rig.bench.violations == []


@both_engines
def test_a_soft_reset_ends_dark(target, bus):
    rig, panel = lit_matrix(target, bus)
    changes = rig.board.record(rig.pins.oe)
    rig.run("display.refresh()")
    assert_no_row_is_stuck(rig, panel, bus)
    rig.board.soft_reset()
    assert max(map(max, rig.exposure(panel, 0.01))) == 0
    assert longest(changes, lit=True) < 2


@on_buses("PIOBus", "BitBang", kinds=MICROPYTHONS)
def test_a_scan_works_again_after_each_soft_reset(target, bus):
    rig, panel = lit_matrix(target, bus)
    for _ in range(4):
        rig.board.soft_reset()
        rig.prepare()
        light_the_matrix(rig, bus)
        assert min(map(min, assert_no_row_is_stuck(rig, panel, bus))) > 0.05


@on(CIRCUITPYTHON)
def test_circuitpython_stalls_dark_while_its_dma_is_not_restarted(target):
    rig, panel = lit_matrix(target, "PIOBus")
    rig.run("import microcontroller")
    changes = rig.board.record(rig.pins.oe)
    rig.run("""
        microcontroller.disable_interrupts()
        for _ in range(2000):
            pass
        microcontroller.enable_interrupts()
    """)
    assert longest(changes, lit=False) > 2 and longest(changes, lit=True) < 0.2
    assert min(map(min, assert_no_row_is_stuck(rig, panel, "PIOBus"))) > 0.15


@on(MICROPYTHON, PICO2)
def test_micropython_stalls_dark_when_its_dma_is_stopped(target):
    rig, panel = lit_matrix(target, "PIOBus")
    rig.run("for channel in range(12): machine.mem32[0x50000010 + 0x40 * channel] &= ~1")
    rig.board.sleep(0.002)
    assert max(map(max, rig.exposure(panel, 0.002))) == 0


@on(*MICROPYTHONS)
def test_viper_shows_the_slots_that_its_portable_twin_shows(target):
    rig, shown = Rig(target), []
    chain = rig.sinks("MBI5025")

    def note_slot(net, level, _):
        if net == rig.pins.oe and level == 0:
            shown.append((chain.latched, [rig.bench.level(row) for row in rig.pins.rows[:2]]))

    def one_refresh(baudrate):
        rig.run(f"""
            sink = mbi.MBI5025(mbi.BitBang(CLK, SDI, baudrate={baudrate}), LE, OE)
            display = mbi.Matrix(sink, address=ROWS[:2], bits=3, timer=False)
            display[:] = {random.Random(3).choices(range(8), k=64)}
            display.show()
        """)
        shown.clear()
        rig.run("display.refresh()")
        return rig.value("type(display._engine._refresher).__name__"), shown[:]

    rig.bench.watch(note_slot)
    fast, paced = one_refresh(None), one_refresh(1_000_000)
    rig.run("from mbi_drivers._ports.micropython import scanning")
    rig.run("scanning.refreshers = lambda scan, route: []")
    name, slots = one_refresh(None)
    assert fast == paced == ("RegisterRefresher", slots)
    assert name == "PinRefresher" and len(slots) == 12 and rig.bench.violations == []
