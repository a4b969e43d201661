"""Every chip on every transport, under real firmware on the emulated boards."""

import random

import pytest
from rigs.emulator import CIRCUITPYTHON, ESP32, BoardError
from rigs.emulator.fixtures import on
from rigs.firmware import BUSES, FIRST_PICOS, MICROPYTHONS, PICOS, Rig, on_buses
from rigs.waveform_times import periods

from mbi_drivers import MBI6020
from mbi_drivers.sim import Bench

SINKS = {"MBI5025": 16, "MBI5035": 16, "MBI5124": 16, "MBI5167": 8}


def rig_with(target, bus):
    """From CircuitPython 10.1 on, bitbangio cannot write, and a driver must say what can."""
    rig = Rig(target)
    rig.run(f"bus = {BUSES[bus]}")
    version = rig.value("__import__('sys').implementation.version[:2]")
    if bus == "software SPI" and target.kind == CIRCUITPYTHON and version >= (10, 1):
        with pytest.raises(BoardError, match="bitbangio cannot write: use BitBang or busio.SPI"):
            rig.run("mbi.MBI5025(bus, LE, OE)")
        pytest.skip("this firmware's bitbangio is refused, as it should be")
    return rig


@on_buses()
def test_every_sink(target, bus):
    rig = rig_with(target, bus)
    for name, width in SINKS.items():
        chain = rig.sinks(name, chips=2)
        rig.run(f"leds = mbi.{name}(bus, LE, OE, chips=2)")
        assert chain.exposure == [0] * 2 * width, "the registers powered up as ones"

        latches = chain.latches
        rig.run("leds[0] = 1; leds[-1] = 1")
        assert (chain.lit, chain.latches) == ([0, 2 * width - 1], latches + 2)
        rig.run("leds.value = 0x9A31")
        assert chain.latched == 0x9A31

        earlier = len(rig.bench.violations)
        assert rig.value("leds.count_chips()") == 2
        assert (chain.lit, rig.bench.violations[earlier:]) == ([0, 4, 5, 9, 11, 12, 15], [])

        rig.run("leds.deinit()")
        assert (chain.lit, chain.latched) == ([], 0)
        # A write through software SPI reads SDO too, at any moment, and throws that away.
        harmless = {"clock-to-sdo"} if bus == "software SPI" else set()
        assert {violation.name for violation in rig.bench.violations} <= harmless


@on_buses()
def test_mbi6020_at_both_depths(target, bus):
    rig = rig_with(target, bus)
    for bits in 16, 10:
        top = (1 << bits) - 1
        strip = rig.strip(3)
        rig.run(f"""
            pixels = mbi.MBI6020(bus, 3, order="GRB", pwm_bits={bits}, auto_write=False)
            pixels[0] = (255, 0, 0)
            pixels[2] = 0x0055FF
            pixels.dot_correction[1] = (63, 2, 1)
            pixels.show()
            pixels.show()
        """)
        assert strip.levels == [(0, top, 0), (0, 0, 0), (top // 3, 0, top)]
        assert (strip.bits, strip.dot_correction[1]) == (bits, (2, 63, 1))
        assert strip.packets == 6  # three at the start, the trim, and two frames
        rig.run("pixels.deinit()")
        assert strip.levels == [(0, 0, 0)] * 3
        assert rig.bench.violations == []


@on_buses("BitBang", "PIOBus")
def test_mbi5124_commands_keep_the_picture(target, bus):
    rig = Rig(target)
    chain = rig.sinks("MBI5124", chips=2)
    rig.run(f"""
        leds = mbi.MBI5124({BUSES[bus]}, LE, OE, chips=2)
        leds.value = 0x10003
        leds.configure(["red", 0x1234])
    """)
    assert chain.config == rig.value("leds.read_config()") == [0x7D6B, 0x1234]
    assert chain.lit == [0, 1, 16]
    assert rig.bench.violations == []


@on_buses("hardware SPI")
def test_mbi5124_commands_on_spi_name_the_way_out(target, bus):
    rig = Rig(target)
    chain = rig.sinks("MBI5124")
    rig.run(f"leds = mbi.MBI5124({BUSES[bus]}, LE, OE); leds[3] = 1")
    with pytest.raises(BoardError, match="BitBang"):
        rig.run("leds.configure('red')")
    assert chain.lit == [3]


@on_buses("BitBang", "PIOBus", "hardware SPI")
def test_a_baudrate_is_a_ceiling(target, bus):
    rig = Rig(target)
    transport = "SPIBus" if bus == "hardware SPI" else bus
    rig.run("where = [hardware_spi()]" if transport == "SPIBus" else "where = [CLK, SDI]")
    for baudrate in 70_000, 330_000, 1_300_000, 5_900_000:
        chain = rig.sinks("MBI5025")
        rig.run(f"leds = mbi.MBI5025(mbi.{transport}(*where, baudrate={baudrate}), LE, OE)")
        changes = rig.board.record(rig.pins.clk)
        rig.run("leds.value = 0xF0A5")
        shortest = min(periods(changes))
        assert chain.latched == 0xF0A5
        assert 1e9 / shortest <= baudrate
        assert 1e9 / shortest > min(baudrate, 300_000) / 2, "needlessly slow"
        rig.run("leds.deinit()")


@on(*MICROPYTHONS)
def test_bitbang_drives_a_strip_at_the_slowest_rate_that_the_chip_allows(target):
    rig = Rig(target)
    strip = rig.strip(2)
    rig.run("pixels = mbi.MBI6020(mbi.BitBang(CLK, SDI, baudrate=200_000), 2); pixels[1] = 255")
    assert (strip.levels, rig.bench.violations) == ([(0, 0, 0), (0, 0, 65535)], [])


@on(ESP32)
@pytest.mark.parametrize(
    "pins",
    [{"clk": 32, "sdi": 33, "sdo": 34}, {"sdi": 32, "le": 33}, {"clk": 33, "oe": 32}],
    ids=str,
)
def test_pins_above_31(target, pins):
    rig = Rig(target, pins)
    chain = rig.sinks("MBI5025", chips=2)
    rig.run(f"leds = mbi.MBI5025({BUSES['BitBang']}, LE, OE, chips=2); leds.value = 0x80009A31")
    assert (chain.latched, rig.value("leds.count_chips()")) == (0x80009A31, 2)
    rig.run("leds.deinit()")
    assert (chain.lit, rig.bench.violations) == ([], [])
    strip = rig.strip(2)
    rig.run("pixels = mbi.MBI6020(mbi.BitBang(CLK, SDI), 2); pixels[1] = 255")
    assert (strip.levels, rig.bench.violations) == ([(0, 0, 0), (0, 0, 65535)], [])


@on(ESP32)
def test_an_spi_bus_follows_bitbang_on_its_pins_after_each_soft_reset(target):
    rig = Rig(target)
    for value in 0x1234, 0x8421:
        chain = rig.sinks("MBI5124")
        rig.run(f"""
            with mbi.MBI5124(mbi.BitBang(CLK, SDI), LE, OE) as leds:
                leds.configure("green")
            leds = mbi.MBI5124(hardware_spi(), LE, OE)
            leds.value = {value}
        """)
        assert (chain.config, chain.latched) == ([0xF16B], value)
        rig.board.soft_reset()
        rig.prepare()


@on_buses("BitBang", "hardware SPI", "PIOBus", kinds=MICROPYTHONS)
def test_the_hot_path_runs_with_the_heap_locked(target, bus):
    rig = Rig(target)
    chain = rig.sinks("MBI5124")
    rig.run(f"""
        def locked(leds, everywhere, first):
            micropython.heap_lock()
            try:
                leds.fill(everywhere)
                leds[0] = first
                leds.show()
            finally:
                micropython.heap_unlock()
        bus = {BUSES[bus]}
        leds = mbi.MBI5124(bus, LE, OE)
        locked(leds, 1, 0)
    """)
    assert chain.latched == 0xFFFE
    rig.run("leds.deinit()")
    for bits in 16, 10:
        strip = rig.strip(5)
        rig.run(f"""
            pixels = mbi.MBI6020(bus, 5, brightness=1 / 3, pwm_bits={bits})
            locked(pixels, 0x0000FF, (255, 0, 0))
        """)
        third = ((1 << bits) - 1) // 3
        assert strip.levels == [(third, 0, 0)] + [(0, 0, third)] * 4
        rig.run("pixels.deinit()")


@on()
def test_the_package_runs_as_source(target):
    """The other tests run .mpy files, where there is a compiler: those import far sooner."""
    rig = Rig(target, mpy=False)
    strip = rig.strip(2)
    rig.run("pixels = mbi.MBI6020(mbi.BitBang(CLK, SDI), 2); pixels[1] = 0xFF0000")
    assert strip.levels == [(0, 0, 0), (65535, 0, 0)]
    rig.run("pixels.deinit()")

    chain = rig.sinks("MBI5167")
    bus = BUSES["PIOBus" if target.has_pio else "BitBang"]
    rig.run(f"leds = mbi.MBI5167({bus}, LE, OE); from mbi_drivers import Dimmer")
    rig.run("dimmer = Dimmer(leds, bits=1); dimmer[2] = 1")
    rig.board.sleep(0.002 if target.has_pio else 0.02)
    assert [channel for channel, lit in enumerate(chain.exposure) if lit] == [2]
    assert rig.bench.violations == []


@on(*FIRST_PICOS)
def test_a_sink_and_a_strip_on_pio_as_rp2040py_ships_it(target):
    """Its PIO, like that of the Wokwi simulator, misreads some instructions."""
    rig = Rig(target, mend_pio=False)
    chain = rig.sinks("MBI5025", chips=2)
    rig.run("leds = mbi.MBI5025(mbi.PIOBus(CLK, SDI), LE, OE, chips=2); leds.value = 0x80019A31")
    rig.run("for _ in range(2000): pass")  # that PIO hardly runs while the CPU sleeps
    assert chain.latched == 0x80019A31
    rig.run("leds.deinit()")
    strip = rig.strip(3)
    rig.run("""
        pixels = mbi.MBI6020(mbi.PIOBus(CLK, SDI), 3)
        pixels[:] = 0xFF0000, 0, 0x0055FF
        for _ in range(2000): pass
    """)
    assert strip.levels == [(65535, 0, 0), (0, 0, 0), (0, 21845, 65535)]


@on(CIRCUITPYTHON)
def test_piobus_takes_digitalinouts(target):
    rig = Rig(target)
    chain = rig.sinks("MBI5025", chips=2)
    rig.run("""
        from digitalio import DigitalInOut
        clk, sdi, sdo, le, oe = map(DigitalInOut, (CLK, SDI, SDO, LE, OE))
        leds = mbi.MBI5025(mbi.PIOBus(clk, sdi, sdo=sdo), le, oe, chips=2)
        leds[17] = 1
    """)
    assert (chain.lit, rig.value("leds.count_chips()"), rig.bench.violations) == ([17], 2, [])


@on(*PICOS)
def test_piobus_is_built_and_dropped_a_hundred_times(target):
    rig = Rig(target)
    # CircuitPython's DigitalInOut for /OE has to be given back, so the dropped ones have none.
    rig.board.run(
        """
        for turn in range(100):
            with mbi.PIOBus(CLK, SDI) as bus:
                mbi.MBI5167(bus, LE, OE)
            if turn % 5 == 0:
                mbi.MBI5167(mbi.PIOBus(CLK, SDI), LE)
        """,
        timeout=30,
    )
    chain = rig.sinks("MBI5167")
    rig.run("leds = mbi.MBI5167(mbi.PIOBus(CLK, SDI), LE, OE); leds[7] = 1")
    assert chain.lit == [7]
    assert rig.board.chip.running_machines() == 1


@on(CIRCUITPYTHON)
def test_circuitpython_sends_a_programs_last_frame_and_stops_its_machines(target):
    rig = Rig(target)
    strip = rig.strip(40)
    rig.run("pixels = mbi.MBI6020(mbi.PIOBus(CLK, SDI, baudrate=200_000), 40)")
    rig.board.run("pixels.fill(0x0000FF)")
    assert strip.levels[0] == (0, 0, 0), "the packet should still be on its way"
    rig.board.soft_reset()
    assert strip.levels == [(0, 0, 65535)] * 40
    assert rig.board.chip.running_machines() == 0


@on()
def test_a_whole_frame_is_packed_as_on_this_computer(target):
    """There, viper or ulab does it."""
    bus = "BitBang" if target.firmware != CIRCUITPYTHON else "hardware SPI"
    rig, rng = Rig(target), random.Random(0)
    rig.run(f"bus = {BUSES[bus]}")
    for order, brightness, gamma, bits in (
        ("RGB", 1, 1, 16),
        ("BRG", 0.5, 2, 16),
        ("GRB", 0.25, 1, 10),
    ):
        options = {"order": order, "brightness": brightness, "gamma": gamma, "pwm_bits": bits}
        frame, bench = rng.randbytes(3 * 32), Bench()
        expected = bench.strip(32, clk=0, sdi=1)
        MBI6020(bench.spi(0, 1), 32, **options).load(frame)
        strip = rig.strip(32)
        rig.run(f"pixels = mbi.MBI6020(bus, 32, **{options}); pixels.load({frame})")
        # The board's floats are shorter, so its gamma curve can round the other way.
        wanted = pytest.approx(sum(expected.levels, ()), abs=int(gamma != 1))
        assert sum(strip.levels, ()) == wanted and any(map(any, strip.levels))
        rig.run("pixels.deinit()")
