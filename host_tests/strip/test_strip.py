import random
from array import array

from rigs.bench import BUSES, CLK, SDI, SPI_BUSES, Rig, close, levels_for, raises

from mbi_drivers import MBI6020

ORDERS = ("RGB", "RBG", "GRB", "GBR", "BRG", "BGR")


class Tap:
    """Reads packets off the pins, as words, with no help from the virtual chips."""

    def __init__(self, bench, n, word_bits):
        self._bench, self._n, self._word_bits = bench, n, word_bits
        self._bits = []
        bench.watch(self._on_edge)

    def _on_edge(self, net, level, _):
        if net == CLK and level == 0:
            self._bits.append("1" if self._bench.level(SDI) else "0")

    def take(self):
        bits, self._bits, packets = "".join(self._bits), [], []
        size, digits = self._word_bits, (self._word_bits + 3) // 4
        while "1" in bits:
            bits = bits.lstrip("0")
            starts = range(0, (self._n + 1) * 3 * size, size)
            packets.append(
                " ".join(["%0*X" % (digits, int(bits[at : at + size], 2)) for at in starts])
            )
            bits = bits[starts[-1] + size :]
        return packets


def tapped(kind, n, pwm_bits=16, **options):
    rig = Rig(kind)
    tap = Tap(rig.bench, n, pwm_bits)
    return rig.strip(n, pwm_bits=pwm_bits, **options)[0], tap


def test_gray_vectors():
    for kind in BUSES:
        strip, tap = tapped(kind, 2, color_bits=16)
        tap.take()
        strip[:] = (0x1111, 0x2222, 0x3333), (0xAAAA, 0xBBBB, 0xCCCC)
        assert tap.take() == ["FC00 FC01 9001 CCCC BBBB AAAA 3333 2222 1111"]
        strip, tap = tapped(kind, 2, 10, color_bits=16)
        tap.take()
        strip.load([round(word * 65535 / 1023) for word in (1, 2, 3, 0x3FF, 0x200, 0x155)])
        assert tap.take() == ["2B9 000 001 155 200 3FF 003 002 001"]


def test_start_up_and_dot_correction_vectors():
    for kind in BUSES:
        strip, tap = tapped(kind, 1)
        assert tap.take() == [
            "8C00 8C00 C000 027E 027E 0007",
            "CC00 CC00 0000 FFFF FFFF FFFF",
            "FC00 FC00 0000 0000 0000 0000",
        ]
        strip.dot_correction[0] = (0xFF, 0x80, 0x01)
        assert tap.take()[0] == "CC00 CC00 0000 0101 8080 FFFF"
        strip, tap = tapped(kind, 1, 10)
        assert tap.take() == [
            "37C 000 000 27E 27E 007",
            "270 000 000 03F 03F 03F",
            "2B0 000 000 000 000 000",
        ]
        strip.dot_correction[0] = (0x3F, 0x1F, 0)
        assert tap.take()[0] == "270 000 000 000 01F 03F"


def test_preamble_vectors():
    for n, preamble in ((40, "FC00 FC27 0027"), (1024, "FC00 FFFF 03FF")):
        rig = Rig("machine spi")
        strip = MBI6020(rig.bus, n)
        tap = Tap(rig.bench, n, 16)
        strip.show()
        assert tap.take()[0].startswith(preamble)


def test_random_strips_show_the_formula():
    random.seed(2)
    for turn in range(48):
        n, order = turn % 11 + 1, random.choice(ORDERS)
        depth = {"color_bits": (8, 16)[turn & 1], "pwm_bits": (16, 10)[turn >> 1 & 1]}
        gamma, brightness = random.choice((1, 1, 2.2, 2.8)), random.choice((1, random.random()))

        def color(bits=depth["color_bits"]):
            return tuple(
                [random.choice((0, (1 << bits) - 1, random.getrandbits(bits))) for _ in "rgb"]
            )

        with Rig(random.choice(BUSES)) as rig:
            strip, chips = rig.strip(n, order=order, gamma=gamma, brightness=brightness, **depth)
            model = [(0, 0, 0)] * n
            for action in ("fill", "set", "load", "set", "dim", "set"):
                if action == "fill":
                    model = [color()] * n
                    strip.fill(model[0])
                elif action == "set":
                    index = random.randint(-n, n - 1)
                    strip[index] = model[index] = color()
                elif action == "load":
                    model = [color() for _ in range(n)]
                    parts = [part for each in model for part in each]
                    strip.load(array("H", parts) if turn & 1 else bytes(parts))
                else:
                    strip.brightness = brightness = random.random()
                assert list(strip) == model
                for shown, stored in zip(chips.levels, model):
                    wired = [stored["RGB".index(letter)] for letter in order]
                    assert close(
                        shown, levels_for(wired, gamma, brightness, **depth), 1 + (turn & 1)
                    )


def test_every_8_bit_value_is_within_one_step_at_any_brightness():
    random.seed(3)
    ramp = bytes(range(256)) + bytes(2)
    for pwm_bits, gamma in ((16, 1), (10, 1), (16, 2.2), (10, 0.5)):
        with Rig("machine spi") as rig:
            strip, chips = rig.strip(86, gamma=gamma, pwm_bits=pwm_bits)
            strip.load(ramp)
            for strip.brightness in (1, 0.002, random.random(), random.random()):
                shown = [level for each in chips.levels for level in each]
                assert close(shown, levels_for(ramp, gamma, strip.brightness, 8, pwm_bits), 1)


def test_16_bit_colours_pass_unchanged():
    random.seed(4)
    parts = [0, 1, 256, 257, 65534, 65535] + [random.getrandbits(16) for _ in range(294)]
    with Rig("machine spi") as rig:
        strip, chips = rig.strip(100, color_bits=16)
        strip.load(array("H", parts))
        assert [level for each in chips.levels for level in each] == parts


def test_colours_as_ints_lists_and_slices():
    with Rig() as rig:
        strip, chips = rig.strip(3)
        strip[0:3] = (0xFF0000, 0x00FF00, 0x000001)
        assert chips.levels == [(65535, 0, 0), (0, 65535, 0), (0, 0, 257)]
        strip[::-1] = strip[:]
        strip[1] = [1, 2, 3]
        assert strip[:] == [(0, 0, 1), (1, 2, 3), (255, 0, 0)]
        deep, chips = Rig().strip(1, color_bits=16)
        deep.fill(0xFF8000)
        assert chips.levels == [(0xFFFF, 0x8080, 0)] == deep[:]


def test_every_chain_length_passes_the_parity_check():
    for n in (1, 2, 3, 4, 7, 8, 65, 1024):
        for pwm_bits in (16, 10) if n < 1024 else (10,):
            with Rig("machine spi") as rig:
                strip, chips = rig.strip(n, pwm_bits=pwm_bits, auto_write=False)
                strip.configure(parity_check=True)
                strip[-1] = (255, 0, 0)
                strip.show()
                assert chips.config == [0x27F] * n
                assert chips.levels == [(0, 0, 0)] * (n - 1) + [((1 << pwm_bits) - 1, 0, 0)]


def test_every_cf1_field_and_the_others_stay():
    for pwm_bits in (16, 10):
        with Rig() as rig:
            strip, chips = rig.strip(2, pwm_bits=pwm_bits)
            strip[1] = (255, 0, 0)
            picture = chips.levels[:]
            for field, value, cf1 in (
                ("pwm_clock", 20_000_000, 0x37E),
                ("pwm_clock", 5_000_000, 0x17E),
                ("pwm_clock", 2_500_000, 0x07E),
                ("pwm_clock", 1_250_000, 0x35E),
                ("pwm_clock", 625_000, 0x25E),
                ("pwm_clock", 312_500, 0x15E),
                ("pwm_clock", 156_250, 0x05E),
                ("pwm_clock", 10_000_000, 0x27E),
                ("dot_correction", False, 0x2FE),
                ("counter_reset", False, 0x2EE),
                ("auto_sync", False, 0x2E6),
                ("parity_check", True, 0x2E7),
                ("dot_correction", True, 0x267),
            ):
                strip.configure(**{field: value})
                assert chips.config == [cf1] * 2 and chips.levels == picture


def test_dot_correction_trims_the_colour_that_it_names():
    for pwm_bits, full in ((16, 255), (10, 63)):
        with Rig("machine spi") as rig:
            strip, chips = rig.strip(6, order="GRB", pwm_bits=pwm_bits)
            strip.fill(0xFFFFFF)
            trims = strip.dot_correction
            assert trims[:] == [(full, full, full)] * 6
            trims.fill((full, full, full >> 2))
            trims[5] = (full >> 1, full, 0)
            assert trims[-1] == (full >> 1, full, 0)
            assert close(chips.duty[0], (1, 1, 0.25), 0.002)
            assert close(chips.duty[5], (1, 0.5, 1 / (full + 1)), 0.002)


def test_resync_restores_a_strip_that_lost_power():
    for trimmed in (False, True):
        with Rig() as rig:
            strip, chips = rig.strip(5, pwm_bits=10)
            strip.configure(auto_sync=False)
            strip[2] = (9, 80, 200)
            if trimmed:
                strip.dot_correction[2] = (1, 2, 3)
            before = (chips.config[:], chips.duty)
            chips.power_cycle()
            strip.resync()
            assert (chips.config, chips.duty) == before


def test_without_auto_write_nothing_moves_until_show():
    with Rig() as rig:
        strip, chips = rig.strip(2, auto_write=False)
        packets = chips.packets
        strip.fill(0x0000FF)
        strip.brightness = 0.2
        strip.dot_correction[0] = (1, 1, 1)
        strip.configure(auto_sync=False)
        assert chips.packets == packets
        strip.write()
        assert chips.levels == [(0, 0, 13107)] * 2 and chips.config == [0x276] * 2
        assert chips.dot_correction[0] == (1, 1, 1)


def test_the_rate_that_the_bus_gives_is_kept_in_range():
    for kind in SPI_BUSES:
        for asked, rate in (
            (10_000_000, lambda hz: hz * 1.3),
            (200_000, lambda hz: hz * 0.8),
            (10_000_000, lambda hz: 250_000),
        ):
            with Rig(kind, asked, rate=rate) as rig:
                strip, chips = rig.strip(2)
                strip[1] = 1
                strip[0] = 1
                assert chips.levels == [(0, 0, 257)] * 2
        for stuck in (100_000, 12_000_000):
            with raises(ValueError, "200000 to 10000000"):
                Rig(kind, rate=lambda hz, stuck=stuck: stuck).strip(1)


def test_the_data_line_rests_low_after_a_last_bit_of_one():
    for kind in BUSES:
        with Rig(kind) as rig:
            strip, chips = rig.strip(1)
            for _ in range(2):
                strip.fill(0xFFFFFF)
                assert rig.bench.level(SDI) == 0 and chips.levels == [(65535,) * 3]


def test_a_line_left_high_by_earlier_traffic_comes_down_first():
    with Rig("machine spi") as rig:
        rig.spi.write(b"\x01")
        strip, chips = rig.strip(1)
        assert chips.packets == 3


def test_deinit_goes_dark_and_a_bare_spi_stays_usable():
    with Rig("machine spi") as rig:
        chips = rig.bench.strip(2, clk=CLK, sdi=SDI)
        with MBI6020(rig.spi, 2, auto_write=False) as strip:
            strip.fill(0xFFFFFF)
            strip.show()
            assert "MBI6020 n=2" in repr(strip)
        assert chips.levels == [(0, 0, 0)] * 2
        MBI6020(rig.spi, 2)[0] = 1
        assert chips.levels[0] == (0, 0, 257)


def test_what_programs_for_neopixel_and_pixelbuf_do():
    with Rig("machine spi") as rig:
        strip, chips = rig.strip(3, brightness=0)
        assert (strip.n, strip.bpp, len(strip.buf)) == (3, 3, 9)
        strip[0] = (255 / 2, 0, 0)
        strip[1] = (1, 2, 3, 0)
        with raises(ValueError, "no white"):
            strip[1] = (4, 5, 6, 7)
        strip.buf[8] = 255
        for _ in range(20):
            strip.brightness += 0.05
        with raises(ValueError, "from 0 to 1"):
            strip.brightness = 2
        assert close(chips.levels[0], (127 * 257, 0, 0), 1)
        assert close(chips.levels[1] + chips.levels[2], (257, 514, 771, 0, 0, 65535), 1)


def test_random_slices_are_stored_whole_or_not_at_all():
    random.seed(4)
    with Rig("machine spi") as rig:
        strip, chips = rig.strip(9)
        wanted = [(0, 0, 0)] * 9
        for turn in range(60):
            start, step = random.randrange(9), random.choice((1, 1, 2, -1, -3))
            where = range(9)[start::step]
            colors = [tuple([random.getrandbits(8) for _ in range(3)]) for _ in where]
            given = [
                random.choice(((r, g, b), [r, g, b], r << 16 | g << 8 | b)) for r, g, b in colors
            ]
            if turn % 4 == 1:
                given[-1] = tuple([part + 0.5 for part in colors[-1]])
            if turn % 4 == 2:
                given[-1] = random.choice((-1, 1 << 24, (0, 256, 0), (0, -1, 0), (1, 2), "red"))
                with raises((ValueError, TypeError), "0xRRGGBB"):
                    strip[start::step] = given
                strip.show()
            else:
                strip[start::step] = given
                for at, color in zip(where, colors):
                    wanted[at] = color
            assert list(strip) == wanted
            assert chips.levels == [(257 * r, 257 * g, 257 * b) for r, g, b in wanted]
