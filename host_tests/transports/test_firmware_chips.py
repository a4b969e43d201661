"""Every chip on every transport, under real MicroPython and CircuitPython on an emulated Pico."""

from pathlib import Path

import pytest
from rigs.emulator import CIRCUITPYTHON, MICROPYTHON, BoardError
from rigs.firmware import BUSES, CLK, OE, Rig, both_firmwares
from rigs.waveform_times import periods, pulses

SINKS = {"MBI5025": 16, "MBI5035": 16, "MBI5124": 16, "MBI5167": 8}


@both_firmwares
@pytest.mark.parametrize("bus", BUSES)
def test_every_sink(firmware, bus):
    rig = Rig(firmware)
    rig.run(f"bus = {BUSES[bus]}")
    for name, width in SINKS.items():
        chain = rig.sinks(name, chips=2)
        rig.run(f"leds = mbi.{name}(bus, LE, OE, chips=2)")
        assert chain.exposure == [0] * 2 * width, "the registers powered up as ones"

        latches = chain.latches
        rig.run("leds[0] = 1; leds[-1] = 1")
        assert (chain.lit, chain.latches) == ([0, 2 * width - 1], latches + 2)
        rig.run("leds.value = 0x9A31")
        assert chain.latched == 0x9A31

        assert rig.value("leds.count_chips()") == 2
        assert chain.lit == [0, 4, 5, 9, 11, 12, 15]

        rig.run("leds.deinit()")
        assert (chain.lit, chain.latched) == ([], 0)
        assert rig.bench.violations == []


@both_firmwares
@pytest.mark.parametrize("bus", BUSES)
def test_mbi6020_at_both_depths(firmware, bus):
    rig = Rig(firmware)
    rig.run(f"bus = {BUSES[bus]}")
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


@both_firmwares
@pytest.mark.parametrize("bus", ["BitBang", "PIOBus"])
def test_mbi5124_commands_keep_the_picture(firmware, bus):
    rig = Rig(firmware)
    chain = rig.sinks("MBI5124", chips=2)
    rig.run(f"""
        leds = mbi.MBI5124({BUSES[bus]}, LE, OE, chips=2)
        leds.value = 0x10003
        leds.configure(["red", 0x1234])
    """)
    assert chain.config == rig.value("leds.read_config()") == [0x7D6B, 0x1234]
    assert chain.lit == [0, 1, 16]
    assert rig.bench.violations == []


@both_firmwares
def test_mbi5124_commands_on_spi_name_the_way_out(firmware):
    rig = Rig(firmware)
    chain = rig.sinks("MBI5124")
    rig.run("leds = mbi.MBI5124(hardware_spi(), LE, OE); leds[3] = 1")
    with pytest.raises(BoardError, match="use BitBang or PIOBus"):
        rig.run("leds.configure('red')")
    assert chain.lit == [3]


@both_firmwares
def test_brightness_is_hardware_pwm_on_oe(firmware):
    rig = Rig(firmware)
    chain = rig.sinks("MBI5167")
    rig.run("leds = mbi.MBI5167(mbi.BitBang(CLK, SDI), LE, OE); leds[1] = 1")
    for brightness in 0.25, 0.9, 0.00001, 1, 0:
        rig.run(f"leds.brightness = {brightness}")
        rig.pico.sleep(0.001)
        chain.reset_exposure()
        changes = rig.pico.record(OE)
        rig.pico.sleep(0.002)
        assert chain.exposure[1] == pytest.approx(brightness, abs=0.002)
        assert bool(pulses(changes, 0)) == (0 < brightness < 1)
    rig.run("leds.brightness = 0.5; leds.deinit()")
    assert rig.pico.level(OE) != 0
    assert rig.bench.violations == []


@both_firmwares
@pytest.mark.parametrize("transport", ["BitBang", "PIOBus", "SPIBus"])
def test_a_baudrate_is_a_ceiling(firmware, transport):
    rig = Rig(firmware)
    rig.run("where = [hardware_spi()]" if transport == "SPIBus" else "where = [CLK, SDI]")
    for baudrate in 70_000, 330_000, 1_300_000, 5_900_000:
        chain = rig.sinks("MBI5025")
        rig.run(f"leds = mbi.MBI5025(mbi.{transport}(*where, baudrate={baudrate}), LE, OE)")
        changes = rig.pico.record(CLK)
        rig.run("leds.value = 0xF0A5")
        shortest = min(periods(changes))
        assert chain.latched == 0xF0A5
        assert 1e9 / shortest <= baudrate
        assert 1e9 / shortest > min(baudrate, 300_000) / 2, "needlessly slow"
        rig.run("leds.deinit()")


@pytest.mark.parametrize("bus", ["BitBang", "hardware SPI", "PIOBus"])
def test_the_hot_path_runs_with_the_heap_locked(bus):
    rig = Rig(MICROPYTHON)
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


@both_firmwares
def test_the_package_runs_as_source(firmware):
    """The other tests run .mpy files, where there is a compiler: those import far sooner."""
    rig = Rig(firmware, mpy=False)
    strip = rig.strip(2)
    rig.run("pixels = mbi.MBI6020(mbi.BitBang(CLK, SDI), 2); pixels[1] = 0xFF0000")
    assert strip.levels == [(0, 0, 0), (65535, 0, 0)]
    rig.run("pixels.deinit()")

    chain = rig.sinks("MBI5167")
    rig.run("leds = mbi.MBI5167(mbi.PIOBus(CLK, SDI), LE, OE); from mbi_drivers import Dimmer")
    rig.run("dimmer = Dimmer(leds, bits=1); dimmer[2] = 1")
    rig.pico.sleep(0.002)
    assert [channel for channel, lit in enumerate(chain.exposure) if lit] == [2]
    assert rig.bench.violations == []


@both_firmwares
def test_piobus_is_built_and_dropped_a_hundred_times(firmware):
    rig = Rig(firmware)
    # CircuitPython's DigitalInOut for /OE has to be given back, so the dropped ones have none.
    rig.pico.run(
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
    assert _running_machines(rig) == 1


def test_circuitpython_sends_a_programs_last_frame_and_stops_its_machines():
    rig = Rig(CIRCUITPYTHON)
    strip = rig.strip(40)
    rig.run("pixels = mbi.MBI6020(mbi.PIOBus(CLK, SDI, baudrate=200_000), 40)")
    rig.pico.run("pixels.fill(0x0000FF)")
    assert strip.levels[0] == (0, 0, 0), "the packet should still be on its way"
    rig.pico.soft_reset()
    assert strip.levels == [(0, 0, 65535)] * 40
    assert _running_machines(rig) == 0


def test_circuitpythons_ulab_packs_as_the_portable_encoder_does():
    rig = Rig(CIRCUITPYTHON)
    rig.run((Path(__file__).parents[1] / "rigs/twins.py").read_text())
    rig.pico.run(
        """
        from mbi_drivers._packing.portable import PortableEncoder
        fast = type(mbi.MBI6020(hardware_spi(), 1)._encoder)
        assert fast.__name__ == "UlabEncoder"
        assert_encoders_agree(fast, PortableEncoder, (8,), turns=12)
        """,
        timeout=30,
    )


def _running_machines(rig):
    return sum(machine.enabled for pio in rig.pico.chip.mcu.pio for machine in pio.machines)
