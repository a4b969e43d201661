import random

from rigs.bench import (
    BUSES,
    CLK,
    LE,
    OE,
    PIN_BUSES,
    SDI,
    SINKS,
    SPI_BUSES,
    Rig,
    every_sink_and_bus,
    raises,
)

from mbi_drivers import MBI5025, MBI5124, MBI5167, BitBang


def test_random_changes_show_as_a_list_would_hold_them():
    random.seed(1)
    for name, channels, kind in every_sink_and_bus():
        with Rig(kind) as rig:
            chips = random.randint(1, 4)
            leds, chain = rig.sinks(name, chips)
            size = channels * chips
            model = [0] * size
            for _ in range(12):
                index, step = random.randint(-size, size - 1), random.choice((1, 2, -1, -3))
                bit = random.getrandbits(1)
                if random.getrandbits(1):
                    leds[index] = model[index] = bit
                else:
                    where = range(size)[index::step]
                    leds[index::step] = bits = [random.getrandbits(1) for _ in where]
                    for at, bit in zip(where, bits):
                        model[at] = bit
                assert chain.lit == [at for at in range(size) if model[at]]
                assert list(leds) == model
                assert leds[index::step] == model[index::step]
                assert leds.value == chain.latched


def test_value_fill_and_bools():
    with Rig() as rig:
        leds, chain = rig.sinks("MBI5167", 3)
        leds.value = 1 << 23 | 0b101
        assert chain.lit == [0, 2, 23]
        leds.fill(True)
        leds[1] = False
        assert chain.lit == [0] + list(range(2, 24))


def test_without_auto_write_nothing_moves_until_show_or_write():
    with Rig() as rig:
        leds, chain = rig.sinks(auto_write=False)
        leds.fill(1)
        leds.value = 6
        assert chain.lit == []
        leds.show()
        assert chain.lit == [1, 2]
        leds[1] = 0
        leds.write()
        assert chain.lit == [2]


def test_a_long_chain():
    with Rig("machine spi") as rig:
        leds, chain = rig.sinks("MBI5035", 300)
        leds[-1] = 1
        assert chain.lit == [4799]


def test_each_chip_runs_at_its_own_limit_and_no_faster():
    for name, chips, limit in (
        ("MBI5025", 1, 25_000_000),
        ("MBI5025", 2, 23_000_000),
        ("MBI5035", 1, 20_000_000),
        ("MBI5035", 2, 18_800_000),
        ("MBI5124", 1, 25_000_000),
        ("MBI5124", 2, 18_800_000),
        ("MBI5167", 2, 25_000_000),
    ):
        with Rig("machine spi", limit) as rig:
            leds, chain = rig.sinks(name, chips)
            leds[-1] = 1
            assert chain.lit == [len(leds) - 1]
        with raises(ValueError, "to %d" % limit):
            Rig("machine spi", limit + 1).sinks(name, chips)


def test_a_bus_that_rounds_up_is_asked_for_less():
    for kind in SPI_BUSES:
        with Rig(kind, 25_000_000, rate=lambda hz: 80e6 / round(80e6 / hz)) as rig:
            leds, chain = rig.sinks()
            leds[3] = 1
            assert chain.lit == [3]


def test_a_slow_baudrate_slows_the_pin_loop():
    with Rig(baudrate=50_000) as rig:
        leds, chain = rig.sinks()
        start = rig.bench.now_ns
        leds[0] = 1
        assert rig.bench.now_ns - start >= 16 * 20_000 and chain.lit == [0]


def test_enabled_switches_and_keeps_the_picture():
    for kind in BUSES:
        with Rig(kind) as rig:
            leds, chain = rig.sinks()
            leds[2] = 1
            leds.enabled = False
            leds[3] = 1
            assert chain.lit == [] and not leds.enabled
            leds.enabled = True
            assert chain.lit == [2, 3]


def test_brightness_is_the_share_of_time_lit_with_no_pulse_too_short():
    for name in SINKS:
        for kind in PIN_BUSES:
            with Rig(kind) as rig:
                leds, chain = rig.sinks(name)
                leds[0] = 1
                for brightness in (0.5, 1e-9, 0, 0.999999, 1, 0.1):
                    leds.brightness = brightness
                    rig.bench.sleep(0.001)
                    lit = rig.exposure(chain, 0.005)[0]
                    assert abs(lit - brightness) < 0.001 and (lit > 0) == (brightness > 0)
                leds.enabled = False
                rig.bench.sleep(0.001)
                assert rig.exposure(chain, 0.005)[0] == 0
                assert leds.brightness == 0.1 and leds[0] == 1


def test_with_no_oe_what_needs_it_says_so():
    with Rig() as rig:
        leds, chain = rig.sinks(oe=None)
        leds[0] = 1
        with raises(RuntimeError, "oe="):
            leds.enabled = False
        with raises(RuntimeError, "oe="):
            leds.brightness = 0.5
        assert chain.lit == [0] and leds.enabled and leds.brightness == 1


def test_two_chains_share_a_bus():
    for kind in BUSES:
        with Rig(kind) as rig:
            first, first_chain = rig.sinks()
            second_chain = rig.bench.sinks("MBI5167", clk=CLK, sdi=SDI, le=7, chips=3)
            second = MBI5167(rig.bus, rig.pin(7), chips=3)
            first[1] = 1
            second[20] = 1
            assert (first_chain.lit, second_chain.lit) == ([1], [20])
            first.deinit()
            second[0] = 1
            assert (first_chain.lit, second_chain.lit) == ([], [0, 20])


def test_a_channel_serves_as_a_pin_even_for_another_chain():
    with Rig() as rig:
        leds, chain = rig.sinks(auto_write=False)
        pin = leds.get_pin(9)
        pin.switch_to_output(value=True)
        assert chain.lit == [9] and pin.value is True
        pin.value = 0
        assert chain.lit == []
        with raises(RuntimeError, "output only"):
            pin.switch_to_input()
        latches = []
        chain.on_frame = lambda kind, value: latches.append(value)
        MBI5025(BitBang(rig.pin(10), rig.pin(11)), le=pin)
        assert latches == [0, 1 << 9, 0]


def test_count_chips_finds_the_fitted_length_and_keeps_the_picture():
    for name, _, kind in every_sink_and_bus():
        for fitted in (1, 2, 5) if name == "MBI5167" else (2,):
            with Rig(kind) as rig:
                leds, chain = rig.sinks(name, 2, fitted=fitted, auto_write=False)
                leds[3] = 1
                leds.show()
                leds[4] = 1
                before = chain.lit
                assert leds.count_chips() == fitted
                assert chain.lit == before and 3 in before


def test_count_chips_says_what_is_missing():
    rig = Rig("machine spi")
    with raises(OSError, "no answer on SDO"):
        MBI5025(rig.spi, rig.pin(LE)).count_chips()
    with raises(RuntimeError, "sdo="):
        MBI5025(BitBang(rig.pin(10), rig.pin(11)), rig.pin(12)).count_chips()


def test_mbi5124_configuration_goes_in_and_comes_back_and_the_picture_stays():
    for kind in PIN_BUSES:
        with Rig(kind) as rig:
            leds, chain = rig.sinks("MBI5124", 3, auto_write=False)
            leds[40] = 1
            leds.show()
            leds[0] = 1
            chain.reset_exposure()
            for setting, words in (
                ("red", [0x7D6B] * 3),
                (0x8001, [0x8001] * 3),
                (["Green", "blue", 0], [0xF16B, 0xED6B, 0]),
            ):
                leds.configure(setting)
                assert chain.config == words == leds.read_config()
            assert [at for at, lit in enumerate(chain.exposure) if lit] == [40]
            assert chain.exposure[40] > 0.999


def test_mbi5124_commands_name_the_way_out():
    for kind in SPI_BUSES:
        leds, _ = Rig(kind).sinks("MBI5124")
        with raises(RuntimeError, "use BitBang or PIOBus"):
            leds.configure("red")
        with raises(RuntimeError, "use BitBang or PIOBus"):
            leds.read_config()
    rig = Rig()
    with raises(RuntimeError, "sdo="):
        MBI5124(BitBang(rig.clk, rig.sdi), rig.pin(LE)).read_config()


def test_deinit_goes_dark_and_leaves_what_was_lent_usable():
    for kind in BUSES:
        with Rig(kind) as rig:
            leds, chain = rig.sinks()
            with leds:
                leds.fill(1)
                leds.brightness = 0.5
                assert "MBI5025 chips=1 value=0xffff" in repr(leds)
            assert chain.latched == 0 and rig.bench.level(OE) == 1 and rig.bench.level(LE) == 0
            leds.deinit()
            MBI5025(rig.bus, rig.le, rig.oe)[5] = 1
            assert chain.lit == [5]
            rig.bus.deinit()
            assert chain.lit == []
            with raises(RuntimeError, "deinit"):
                MBI5025(rig.bus, rig.le, rig.oe)


def test_a_channel_serves_as_a_machine_pin():
    with Rig() as rig:
        leds, chain = rig.sinks(auto_write=False)
        pin = leds.get_pin(3)
        for change, lit in (
            (pin.on, 1),
            (pin.off, 0),
            (pin.high, 1),
            (pin.low, 0),
            (pin.toggle, 1),
            (lambda: pin.value(0), 0),
            (lambda: pin(True), 1),
            (lambda: pin.init(pin.OUT, value=0), 0),
            (lambda: pin.value(not pin.value()), 1),
        ):
            change()
            assert (chain.lit, pin.value(), pin()) == ([3] * lit, lit, lit)
        with raises(RuntimeError, "output only"):
            pin.init(pin.IN)
        assert "toggle" in dir(pin) and chain.lit == [3]
