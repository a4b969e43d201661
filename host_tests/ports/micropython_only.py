"""What only a real MicroPython can show: a locked heap, and viper against its portable twins."""

import gc
import random
from array import array

import micropython
from rigs.bench import CLK, LE, SDI, close, levels_for
from rigs.twins import assert_encoders_agree

from mbi_drivers import MBI5124, MBI6020, BitBang, Dimmer, Matrix
from mbi_drivers._matrix import planes
from mbi_drivers._strip.portable_encoder import PortableEncoder
from mbi_drivers._strip.power import total as portable_total
from mbi_drivers.sim import Bench


class QuietSPI:
    """Keeps the last frame without allocating, which the bench's buses cannot do."""

    def __init__(self):
        self.data, self.size = bytearray(7000), 0

    def init(self, baudrate, polarity, phase, bits, firstbit):
        pass

    def write(self, data):
        if len(data) == 1:  # the zero that brings a strip's data line down
            return
        self.size = len(data)
        for at in range(self.size):
            self.data[at] = data[at]

    def replay(self, bench, phase):
        spi = bench.spi(CLK, SDI)
        spi.init(phase=phase)
        bench.sleep(0.001)
        spi.write(self.data[: self.size])


class QuietPin:
    """Notes its levels in a shared log of pin * 2 + level."""

    def __init__(self, net, log):
        self._net, self._log = net, log

    def init(self, mode, value=None):
        pass

    def value(self, level):
        log = self._log
        log[0] = log[0] % (len(log) - 1) + 1
        log[log[0]] = 2 * self._net + level


def locked(action):
    micropython.heap_lock()
    try:
        action()
    finally:
        micropython.heap_unlock()


def test_a_strip_needs_no_heap():
    """CircuitPython #884, among others."""
    for options in ({}, {"pwm_bits": 10, "gamma": 2.2}, {"color_bits": 16}):
        for budget in (None, 200_000):
            spi = QuietSPI()
            strip = MBI6020(spi, 300, auto_write=False, **options)
            strip.limit_current(budget)
            strip.dot_correction[0] = (63, 63, 63)
            strip.brightness = 0.5

            def animate(strip=strip):
                strip.fill(0x010203)
                strip.show()
                strip.fill((10, 20, 30))
                strip[-1] = (200, 100, 255)
                strip[1] = 0x000000
                strip.show()

            locked(animate)
            bench = Bench()
            chips = bench.strip(300, clk=CLK, sdi=SDI)
            spi.replay(bench, 1)
            for at, color in ((0, (10, 20, 30)), (1, (0, 0, 0)), (299, (200, 100, 255))):
                assert close(chips.levels[at], levels_for(color, brightness=0.5, **options), 1)


def test_a_budget_dims_with_no_heap():
    spi = QuietSPI()
    strip = MBI6020(spi, 1024)
    strip.limit_current(6 * 1024 + 25 * 1024 * 3, 50)
    locked(lambda: strip.fill(0xFFFFFF))
    assert 32600 < spi.data[6] << 8 | spi.data[7] <= 32768


def test_a_sink_needs_no_heap():
    log = array("H", bytes(2000))
    leds = MBI5124(BitBang(QuietPin(CLK, log), QuietPin(SDI, log)), QuietPin(LE, log), chips=2)
    log[0] = 0

    def animate():
        leds.fill(0)
        leds[17] = 1
        leds.show()

    locked(animate)
    bench = Bench()
    chain = bench.sinks("MBI5124", clk=CLK, sdi=SDI, le=LE, chips=2)
    for step in range(log[0]):
        bench.drive(log[step + 1] >> 1, log[step + 1] & 1, 100 * step)
    assert chain.lit == [17]


def test_scanning_needs_no_heap():
    log = array("H", bytes(20))
    for make in (Dimmer, lambda sink, **options: Matrix(sink, [QuietPin(9, log)], **options)):
        spi = QuietSPI()
        display = make(MBI5124(spi, QuietPin(LE, log), QuietPin(5, log)), bits=8, timer=False)

        def animate(display=display):
            display.fill(1)
            display[9] = 128
            display.show()
            display.refresh()

        locked(animate)
        assert spi.data[: spi.size] == b"\x02\x00"  # the top bit's plane goes last
        display.deinit()


def test_a_scans_slots_take_no_frames_from_the_heap():
    """A locked heap cannot show it, as those frames then go on the stack."""

    class SoftSPI:
        def init(self, baudrate, polarity, phase):
            pass

        def write(self, data):
            pass

    class Pin:
        def init(self, mode, value=None):
            pass

        def value(self, level):
            pass

    def bytes_requested(bits):
        display = Dimmer(MBI5124(SoftSPI(), Pin(), Pin()), bits=bits, timer=False)
        before = micropython.mem_total()
        display.refresh()
        requested = micropython.mem_total() - before
        display.deinit()
        return requested

    assert bytes_requested(8) == bytes_requested(1)


def bytes_held(build):
    gc.collect()
    before = gc.mem_alloc()
    kept = build()
    gc.collect()
    return gc.mem_alloc() - before, kept


def test_a_pixel_costs_about_nine_bytes_until_dot_correction_is_used():
    spi = QuietSPI()
    MBI6020(spi, 1).dot_correction.fill((1, 1, 1))  # loads the modules
    small, _ = bytes_held(lambda: MBI6020(spi, 24))
    large, strip = bytes_held(lambda: MBI6020(spi, 1024))
    assert 8 <= (large - small) / 1000 <= 11  # a 64-bit machine's views are twice a board's
    assert bytes_held(lambda: strip.dot_correction)[0] > 6 * 1024


def test_viper_is_in_use_and_packs_as_the_portable_encoder_does():
    from mbi_drivers._strip.mbi6020 import best_encoder
    from mbi_drivers._strip.viper_encoder import ViperEncoder

    assert type(MBI6020(QuietSPI(), 1)._encoder) is ViperEncoder
    assert_encoders_agree(best_encoder, PortableEncoder, (8, 16))


def test_viper_totals_agree():
    from mbi_drivers._strip.viper_bulk import total

    random.seed(8)
    table = array("H", [random.getrandbits(16) for _ in range(257)])
    colors = bytes([random.getrandbits(8) for _ in range(300)])
    for at in range(3):
        assert total(colors, table, at, 300) == portable_total(colors, table, at, 300) > 0


def test_viper_paints_i2s_samples_as_the_portable_code_does():
    from mbi_drivers._scan import i2s_plan, viper_i2s

    random.seed(12)
    for turn in range(48):
        lanes, clocks, bodies, at = turn & 1, 8 * random.randint(1, 12), array("H"), 0
        for body in range(6):
            words = clocks + random.choice((0, random.randrange(200)))
            rows = random.getrandbits(7) << 6
            bodies.extend(array("H", (at, words, clocks * (body < 5), body, rows)))
            at += words + 3
        bodies.extend(array("H", bytes(10)))
        light = array("H", [random.choice((0, 1, 2, random.randrange(600))) for _ in range(6)])
        frame = bytearray([random.getrandbits(8 - 2 * lanes) for _ in range(5 * clocks)])
        pages, start = array("I", (1100, 3, 2200, 520, 1650)), random.randrange(700)
        results = []
        for module in (i2s_plan, viper_i2s):
            results.append(bytearray(4 * 2800))
            module.paint(results[-1], pages, start, bodies, light, frame, lanes)
        assert results[0] == results[1] and any(results[0])


def test_viper_planes_agree():
    from mbi_drivers._matrix import viper_planes

    random.seed(9)
    for turn in range(48):
        bits, rows, width = turn % 12 + 1, random.randint(1, 4), random.randint(1, 5)
        stride, wide, count = width + random.randint(0, 3), bits > 8 or turn & 1, 8 * rows * width
        levels = array("H" if wide else "B", [random.getrandbits(bits) for _ in range(count)])
        sources = array("H", [random.randrange(count) for _ in range(count)])
        curve = array("H", [0] + list(range((1 << bits) - 1, 0, -1)) if turn > 23 else ())
        shape = array("H", (rows, width, bits, stride, wide, (1 << bits) - 1, bool(curve)))
        levels[0] = 255  # as blit() can leave it
        results = []
        for module in (planes, viper_planes):
            results.append(bytearray(rows * bits * stride))
            module.pack(levels, sources, results[-1], curve, shape)
        assert results[0] == results[1] and any(results[0])
