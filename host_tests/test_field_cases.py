"""Faults that users of other LED drivers met, ruled out on every chip and bus.

The rest are in test_real_buses.py (a write split at 4 KB), micropython_only.py (a locked heap)
and test_electrical.py (a 3.3 V board on a 5 V chip).
"""

from rigs.bench import BUSES, CLK, LE, OE, SINKS, SPI_BUSES, Rig, every_sink_and_bus


def test_registers_that_power_up_all_ones_never_light():
    """Arduino forum, topic 1269552."""
    for name, _, kind in every_sink_and_bus():
        with Rig(kind) as rig:
            _, chain = rig.sinks(name, 2)
            rig.bench.sleep(0.001)
            assert max(chain.exposure) == 0 and rig.bench.level(OE) == 0


def test_item_0_is_on_the_nearest_chip():
    """NeoPixelBus #718."""
    for name, _, kind in every_sink_and_bus():
        with Rig(kind) as rig:
            leds, chain = rig.sinks(name, 3)
            leds[0] = 1
            assert chain.lit == [0]
    for kind in BUSES:
        with Rig(kind) as rig:
            strip, chips = rig.strip(3)
            strip[0] = 0xFF0000
            assert chips.levels == [(65535, 0, 0), (0, 0, 0), (0, 0, 0)]


def use_for_another_device(spi, data):
    if hasattr(spi, "try_lock"):
        assert spi.try_lock()
        spi.configure(baudrate=150_000, polarity=1, phase=1)
        spi.write(data)
        spi.unlock()
    else:
        spi.init(baudrate=150_000, polarity=1, phase=1)
        spi.write(data)


def test_another_device_changes_the_bus_between_frames():
    """xpcc #2."""
    for kind in SPI_BUSES:
        for name in SINKS:
            with Rig(kind) as rig:
                leds, chain = rig.sinks(name, 2)
                leds[1] = 1
                use_for_another_device(rig.spi, b"\xff\x5a\xff")
                assert chain.lit == [1]
                leds[9] = 1
                assert chain.lit == [1, 9]
        # A strip has no select line, so it hears the other device; but its next frame is right.
        rig = Rig(kind)
        strip, chips = rig.strip(2)
        use_for_another_device(rig.spi, b"\x00\x01")
        strip[1] = 0xFF
        assert chips.levels == [(0, 0, 0), (0, 0, 65535)]


def test_a_pattern_is_replaced_with_one_latch_after_the_last_clock():
    """TLC591x #8."""
    for name, channels, kind in every_sink_and_bus():
        with Rig(kind) as rig:
            leds, chain = rig.sinks(name, 2)
            leds.value = 0x00F0
            latches, start = [], chain.clocks
            chain.on_frame = lambda _, value, c=chain, seen=latches: seen.append((value, c.clocks))
            chain.reset_exposure()
            leds[:] = [0] * 8 + [1] + [0] * (2 * channels - 9)
            rig.bench.sleep(1e-6)
            assert latches == [(0x100, start + 2 * channels)]
            assert [at for at, lit in enumerate(chain.exposure) if lit] == [4, 5, 6, 7, 8]


def test_the_last_channel_of_the_last_chip():
    """ESPHome issues #6780."""
    for chips in (1, 2, 3):
        for name, channels, kind in every_sink_and_bus():
            with Rig(kind) as rig:
                leds, chain = rig.sinks(name, chips)
                leds[channels * chips - 1] = 1
                assert chain.lit == [channels * chips - 1]
        for kind in BUSES:
            for pwm_bits in (16, 10):
                with Rig(kind) as rig:
                    strip, pixels = rig.strip(chips, pwm_bits=pwm_bits)
                    strip[chips - 1] = 0x0000FF
                    assert pixels.levels[-1] == (0, 0, (1 << pwm_bits) - 1)


def test_two_shows_back_to_back_both_arrive():
    """NeoPixelBus #781."""
    for kind in BUSES:
        for baudrate in (200_000, None, 10_000_000):
            with Rig(kind, baudrate) as rig:
                strip, chips = rig.strip(2, auto_write=False)
                strip.fill(0xFFFFFF)
                packets = chips.packets
                strip.show()
                strip.show()
                assert chips.packets == packets + 2


def test_no_clock_edge_while_an_mbi5124_is_latched():
    """ESP32-HUB75-MatrixPanel-DMA #75."""
    for kind in BUSES:
        with Rig(kind) as rig:
            leds, chain = rig.sinks("MBI5124", 2)
            le_at_edges = []
            rig.bench.watch(
                lambda net, *_, b=rig.bench, seen=le_at_edges: (
                    net == CLK and seen.append(b.level(LE))
                )
            )
            leds[31] = 1
            assert le_at_edges == [0] * 64 and chain.lit == [31]
