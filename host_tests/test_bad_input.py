import sys
from array import array

from rigs.bench import BUSES, CLK, LE, PIN_BUSES, SPI_BUSES, Rig, raises

from mbi_drivers import MBI5025, MBI6020, BitBang, PIOBus, SPIBus

WRONG = (ValueError, TypeError)


def test_a_sink_refuses_and_changes_nothing():
    with Rig() as rig:
        leds, chain = rig.sinks("MBI5124", 2)
        leds.value = 0x1234
        clocks = chain.clocks
        for index in (32, -33, 1 << 70):
            with raises(IndexError, "from -32 to 31"):
                leds[index] = 1
            with raises(IndexError, "from -32 to 31"):
                leds[index]
        for index in (1.0, "1", None):
            with raises(TypeError, "from -32 to 31"):
                leds[index] = 1
        for value in (2, -1, 0.5, "1", None):
            with raises(WRONG, "from 0 to 1"):
                leds[0] = value
            with raises(WRONG, "from 0 to 1"):
                leds.fill(value)
            with raises(WRONG, "from 0 to 1"):
                leds[0:2] = [1, value]
            with raises(WRONG, "from 0 to 1"):
                leds.enabled = value
        with raises(ValueError, "takes 2 values"):
            leds[0:2] = [1, 1, 1]
        with raises(TypeError, "takes 2 values"):
            leds[0:2] = 1
        for value in (-1, 1 << 32, 1.0):
            with raises(WRONG, "2**32 - 1"):
                leds.value = value
        for brightness in (-0.1, 1.1, float("nan"), "1", None):
            with raises(WRONG, "from 0 to 1"):
                leds.brightness = brightness
        for setting in ("white", -1, 0x10000, None, ["red", "pink"]):
            with raises(WRONG, '"red", "green", "blue"'):
                leds.configure(setting)
        with raises(ValueError, "each of the 2 chips"):
            leds.configure(["red"])
        with raises((IndexError, ValueError), "from -32 to 31"):
            leds.get_pin(32)
        assert chain.clocks == clocks and leds.value == 0x1234 == chain.latched
        assert leds.brightness == 1 and chain.lit


def test_a_strip_refuses_and_changes_nothing():
    for color_bits in (8, 16):
        top = (1 << color_bits) - 1
        with Rig() as rig:
            strip, chips = rig.strip(2, color_bits=color_bits, pwm_bits=10)
            strip[:] = stored = [(top, 0, top), (0, top, 0)]
            packets, shown = chips.packets, chips.levels[:]
            for color in (
                (1, 2, top + 1),
                (1, -1, 3),
                (1, 2, 1 << 70),
                (1, 2, -1.0),
                (1, 2),
                (1, 2, 3, 4),
                ("a", "b", "c"),
                [1, 2, None],
                "red",
                -1,
                1 << 24,
                -0.5,
                None,
            ):
                with raises(WRONG, "from 0 to %d" % top):
                    strip[0] = color
                with raises(WRONG, "from 0 to %d" % top):
                    strip.fill(color)
                with raises(WRONG, "from 0 to %d" % top):
                    strip[:] = [(9, 9, 9), color]
            for index in (2, -3, 0.0, None):
                with raises((IndexError, TypeError), "from -2 to 1"):
                    strip[index] = (1, 2, 3)
            for buffer in (bytes(5), bytes(7), [(1, 2, 3)] * 2, 6, None):
                with raises(WRONG, "6 components"):
                    strip.load(buffer)
            for buffer in ([1] * 5 + [top + 1], array("i", [1] * 5 + [-1]), [0.5] * 6, "abcdef"):
                with raises(WRONG, "from 0 to %d" % top):
                    strip.load(buffer)
            for trim in ((1, 2, 64), (1, 2), 7, (1.0, 1, 1)):
                with raises(WRONG, "from 0 to 63"):
                    strip.dot_correction[0] = trim
            with raises(ValueError, "156250"):
                strip.configure(parity_check=True, pwm_clock=1_000_000)
            with raises(WRONG, "parity_check"):
                strip.configure(pwm_clock=5_000_000, parity_check="yes")
            with raises(ValueError, "from 0 to 1"):
                strip.brightness = 255
            assert chips.packets == packets and strip[:] == stored
            strip.resync()
            assert chips.levels == shown and chips.config == [0x27E] * 2
            assert chips.dot_correction == [(63, 63, 63)] * 2


def test_bad_options_are_refused_before_a_pin_moves():
    rig = Rig()
    edges = []
    rig.bench.watch(lambda *edge: edges.append(edge))
    le = rig.pin(LE)
    for chips in (0, -1, 4097, 10**12, 1.5, "2"):
        with raises(WRONG, "from 1 to 4096"):
            MBI5025(rig.bus, le, rig.pin(5), chips=chips)
    for n in (0, 1025, 10**12, 2.0):
        with raises(WRONG, "from 1 to 1024"):
            MBI6020(rig.bus, n)
    for option, value, saying in (
        ("order", "RGG", "R, G and B"),
        ("order", "RGBW", "R, G and B"),
        ("order", (0, 1, 2), "R, G and B"),
        ("gamma", 0, "from 0.1 to 10"),
        ("brightness", 2, "from 0 to 1"),
        ("color_bits", 10, "8 or 16"),
        ("pwm_bits", 8, "10 or 16"),
    ):
        with raises(WRONG, saying):
            MBI6020(rig.bus, 1, **{option: value})
    for baudrate in (199_999, 10_000_001):
        with raises(ValueError, "from 200000 to 10000000"):
            MBI6020(BitBang(rig.clk, rig.sdi, baudrate=baudrate), 1)
    for baudrate in (0, -5, 1e6, 10**9):
        with raises(WRONG, "baudrate"):
            BitBang(rig.clk, rig.sdi, baudrate=baudrate)
    for bus in (None, 5, le):
        with raises(TypeError, "BitBang, SPIBus, PIOBus"):
            MBI5025(bus, le)
    with raises(TypeError, "machine.SPI"):
        SPIBus(sys.stdout)
    for pin in (None, "GP4", 4.0, True):
        with raises(WRONG, "le must be a board pin"):
            MBI5025(rig.bus, pin)
    with raises(WRONG, "GPIO number"):
        BitBang(2, 3)  # a desktop has no machine.Pin
    with raises(ValueError, "pin of its own"):
        MBI5025(rig.bus, rig.clk)
    with raises(ValueError, "pin of its own"):
        MBI5025(rig.bus, le, le)
    with raises(RuntimeError, "SPIBus or BitBang"):
        PIOBus(rig.clk, rig.sdi)
    assert edges == []


def test_use_after_deinit():
    leds, _ = Rig().sinks("MBI5124")
    strip, chips = Rig().strip(1)
    trims = strip.dot_correction
    leds.deinit()
    strip.deinit()
    packets = chips.packets
    uses = [
        lambda: setattr(leds, "value", 1),
        lambda: leds.get_pin(0),
        lambda: leds.configure("red"),
        lambda: setattr(leds, "enabled", True),
        lambda: strip.load(bytes(3)),
        lambda: trims.fill((1, 1, 1)),
        leds.count_chips,
        leds.read_config,
        strip.configure,
        strip.resync,
        strip.estimate_current,
    ]
    for driver, value in ((leds, 1), (strip, (1, 1, 1))):
        assert "not in use" in repr(driver)
        uses += [
            driver.show,
            lambda driver=driver: driver[0],
            lambda driver=driver, value=value: driver.__setitem__(0, value),
            lambda driver=driver, value=value: driver.fill(value),
            lambda driver=driver: setattr(driver, "brightness", 1),
        ]
    for use in uses:
        with raises(RuntimeError, "after deinit()"):
            use()
    assert chips.packets == packets


class Fault:
    """Raises `error` from inside the driver's call, once, when the nth edge appears on the pins."""

    def __init__(self, bench):
        self._left = 0
        bench.watch(self._on_edge)

    def at(self, edge, error):
        self._left, self._error = edge, error

    def _on_edge(self, *_):
        self._left -= 1
        if self._left == 0:
            raise self._error


def count_edges(bench, action):
    edges = []
    bench.watch(lambda *edge: edges.append(edge))
    action()
    return len(edges)


def assert_unlocked(rig):
    if hasattr(getattr(rig, "spi", None), "try_lock"):
        assert rig.spi.try_lock()
        rig.spi.unlock()


def test_a_sink_recovers_from_a_fault_at_any_edge():
    for kind in BUSES:
        rig = Rig(kind)
        leds, chain = rig.sinks("MBI5167", auto_write=False)
        leds.value = 0x5A
        leds.show()
        fault = Fault(rig.bench)
        for edge in range(1, count_edges(rig.bench, leds.show) - 2):
            error = (KeyboardInterrupt, OSError)[edge & 1]
            fault.at(edge, error)
            leds.value = 0xA5
            with raises(error):
                leds.show()
            assert rig.bench.level(LE) == 0 and chain.latched in (0x5A, 0xA5)
            assert_unlocked(rig)
            leds.value = 0x5A
            leds.show()
            assert chain.latched == 0x5A


def test_le_comes_down_when_the_fault_is_at_its_edge():
    for kind in BUSES:
        rig = Rig(kind)
        leds, chain = rig.sinks()

        def interrupt(net, level, _):
            if net == LE and level:
                raise KeyboardInterrupt

        rig.bench.watch(interrupt)
        with raises(KeyboardInterrupt):
            leds.show()
        assert rig.bench.level(LE) == 0 == rig.bench.level(CLK)
        assert_unlocked(rig)


def test_a_command_cut_short_leaves_the_picture():
    for kind in PIN_BUSES:
        rig = Rig(kind)
        leds, chain = rig.sinks("MBI5124")
        leds.value = 0x8421
        fault = Fault(rig.bench)
        for edge in range(30, 48):
            fault.at(edge, KeyboardInterrupt)
            with raises(KeyboardInterrupt):
                leds.configure("red")
            assert chain.latched == 0x8421 and rig.bench.level(LE) == 0


def test_a_strip_recovers_from_a_fault_in_any_packet():
    for kind in BUSES:
        rig = Rig(kind)
        strip, chips = rig.strip(1)
        fault = Fault(rig.bench)
        for edge in range(1, count_edges(rig.bench, strip.resync) - 20, 13):
            fault.at(edge, KeyboardInterrupt)
            with raises(KeyboardInterrupt):
                strip.resync()
            assert_unlocked(rig)
            chips.power_cycle()
            strip[0] = (255, edge & 255, 255)
            assert chips.levels == [(65535, 257 * (edge & 255), 65535)]


def test_a_bus_that_fails_as_it_is_set_up_is_left_unlocked():
    for kind in SPI_BUSES:
        failing = []
        rig = Rig(kind, rate=lambda hz, failing=failing: 1 // 0 if failing else hz)
        leds, chain = rig.sinks()
        failing.append(True)
        with raises(ZeroDivisionError):
            leds[0] = 1
        failing.clear()
        assert_unlocked(rig)
        leds.show()
        assert chain.lit == [0]
