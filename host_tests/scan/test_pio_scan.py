"""Dimmer and Matrix on PIO, cycle by cycle. Any violation on the bench fails a test.

That covers each chip's shortest /OE pulse, a row that changes while lit, and two rows at once.
"""

import random
from itertools import pairwise

import pytest
from rigs.bench import lit_pixels
from rigs.pio_model import board, make_board  # noqa: F401
from rigs.waveform_times import dark_around, periods, pulses

# ruff: noqa: F811

CLK, SDI, LE, OE, SDO = 2, 9, 4, 7, 6
ROWS = [10, 11, 12, 13]
MHZ = 1_000_000
SHORTEST_OE_NS = {"MBI5025": 100, "MBI5035": 100, "MBI5124": 70, "MBI5167": 300}


def sink_on(board, name="MBI5025", chips=1, **options):
    chain = board.bench.sinks(name, clk=CLK, sdi=SDI, le=LE, oe=OE, sdo=SDO, chips=chips)
    bus = board.bus(CLK, SDI, SDO, **options)
    return chain, getattr(board.mbi, name)(bus, board.pin(LE), board.pin(OE), chips=chips)


def matrix_on(board, name="MBI5167", chips=1, wiring="rows", gpios=ROWS, high=None, **options):
    chain, sink = sink_on(board, name, chips)
    panel = board.bench.matrix(chain, **{wiring: gpios}, active_high=high)
    pins = {wiring: [board.pin(gpio) for gpio in gpios]}
    return panel, board.mbi.Matrix(sink, **pins, active_high=high, **options)


def settle(board, scanner):
    """Let the slots that were queued before the last change go by."""
    board.sleep(12 / scanner.refresh_rate if scanner.bits < 4 else 4 / scanner.refresh_rate)


def seen(board, scanner, part):
    """The exposure of a chain or a panel over one refresh."""
    settle(board, scanner)
    part.reset_exposure()
    board.sleep(1 / scanner.refresh_rate)
    return part.exposure


def counted_rate(board, scanner, slots):
    settle(board, scanner)
    latches = board.record(LE)
    board.sleep(5 / scanner.refresh_rate)
    return 4e9 / sum(periods(latches)[: 4 * slots])


@pytest.mark.parametrize("bits", range(1, 13))
def test_each_levels_on_time_is_exact_by_cycle_count(board, bits):
    top = (1 << bits) - 1
    levels = {0, top, *(1 << bit for bit in range(bits)), *((1 << bit) - 1 for bit in range(bits))}
    levels = sorted(levels | set(random.Random(bits).sample(range(top + 1), min(top, 8))))
    chain, sink = sink_on(board, chips=2)
    dimmer = board.mbi.Dimmer(sink, bits=bits, auto_write=False)
    dimmer[: len(levels)] = levels
    dimmer.show()
    settle(board, dimmer)
    flashes, changes = [], board.record(OE)
    board.bench.watch(lambda net, level, _: net == OE and not level and flashes.append(chain.lit))
    board.sleep(3 / dimmer.refresh_rate)
    cycles = [round(ns / 8) for _, ns in pulses(changes, 0)][:bits]
    on_times = [
        sum(length for length, lit in zip(cycles, flashes) if channel in lit)
        for channel in range(len(levels))
    ]
    assert on_times == [level * min(cycles) for level in levels]


@pytest.mark.parametrize("name", SHORTEST_OE_NS)
@pytest.mark.parametrize("mhz", [12, 48, 125, 150, 300])
def test_oe_pulses_keep_the_chips_minimum(make_board, name, mhz):
    board = make_board(hz=mhz * MHZ)
    _, sink = sink_on(board, name, baudrate=20 * MHZ)
    changes = board.record(OE)
    with board.mbi.Dimmer(sink, bits=12) as dimmer:
        dimmer.fill(4095)
        for brightness in 1, 0.7, 0.01:
            dimmer.brightness = brightness
            board.sleep(2 / dimmer.refresh_rate)
    lengths = [ns for _, ns in pulses(changes, 0)]
    assert len(lengths) > 24 and min(lengths) >= SHORTEST_OE_NS[name]


@pytest.mark.parametrize("mhz", [12, 125, 133, 300])
def test_refresh_rate_is_the_counted_one(make_board, mhz):
    for chips, bits, baudrate in (1, 1, None), (4, 8, None), (3, 5, MHZ), (9, 11, 18 * MHZ):
        board = make_board(hz=mhz * MHZ)
        dimmer = board.mbi.Dimmer(sink_on(board, chips=chips, baudrate=baudrate)[1], bits=bits)
        for dimmer.brightness in 1, 0.3, 0:
            assert dimmer.refresh_rate == pytest.approx(counted_rate(board, dimmer, bits), rel=0.01)
    board = make_board(hz=mhz * MHZ)
    _, matrix = matrix_on(board, bits=3, dead_time_us=40)
    assert matrix.refresh_rate == pytest.approx(counted_rate(board, matrix, 4 * 3), rel=0.01)


def test_64_channels_at_8_bits_pass_4_khz_with_85_percent_light(board):
    chain, sink = sink_on(board, chips=4)
    dimmer = board.mbi.Dimmer(sink)
    dimmer[63] = 255
    assert seen(board, dimmer, chain)[63] >= 0.85
    assert counted_rate(board, dimmer, 8) >= 4000


def test_32_by_16_at_8_bits_passes_400_hz(board):
    panel, matrix = matrix_on(board, "MBI5124", 2, "address", bits=8)
    matrix.line(0, 0, 15, 15, 255)
    matrix.show()
    assert lit_pixels(seen(board, matrix, panel)) == {(at, at) for at in range(16)}
    assert counted_rate(board, matrix, 16 * 8) >= 400


def test_brightness_scales_the_light_and_keeps_the_rate(board):
    chain, sink = sink_on(board)
    dimmer = board.mbi.Dimmer(sink)
    dimmer[:2] = [255, 96]
    full, rate = seen(board, dimmer, chain), dimmer.refresh_rate
    for dimmer.brightness in 0.5, 0.1, 0, 1:
        wanted = [lit * dimmer.brightness for lit in full]
        assert seen(board, dimmer, chain) == pytest.approx(wanted, abs=0.01)
        assert any(chain.exposure) == bool(dimmer.brightness)
        assert dimmer.refresh_rate == pytest.approx(rate, rel=0.1)


@pytest.mark.parametrize(("chips", "bits"), [(1, 1), (1, 3), (8, 2)])
def test_frames_swap_only_between_refreshes(board, chips, bits):
    _, matrix = matrix_on(board, chips=chips, bits=bits)
    chain, slots, top = board.bench.sinks("MBI5167", clk=CLK, sdi=SDI, le=LE), 4 * bits, 2**bits - 1
    latched, seeded = [], random.Random(bits)
    settle(board, matrix)
    chain.on_frame = lambda kind, value: latched.append(value)
    settle(board, matrix)
    # Picture n has column n % 8 full, so all the slots of one refresh must be alike.
    for picture in range(24):
        matrix.fill(0)
        matrix.vline(picture % 8, 0, 4, top)
        matrix.show()
        board.sleep(seeded.choice((0, seeded.random() * 1.5)) / matrix.refresh_rate)
    settle(board, matrix)
    changes = [at for at in range(1, len(latched)) if latched[at] != latched[at - 1]]
    assert [latched[at] for at in changes] == [1 << picture % 8 for picture in range(24)]
    assert all((later - earlier) % slots == 0 for earlier, later in pairwise(changes))


@pytest.mark.parametrize("high", [False, True])
@pytest.mark.parametrize("wiring", ["rows", "address"])
@pytest.mark.parametrize("gpios", [[10, 11, 12], [13, 10, 12, 11], [29], [20, 0, 5, 8]], ids=str)
def test_no_pixel_of_another_row_is_ever_lit(board, wiring, gpios, high):
    panel, matrix = matrix_on(board, "MBI5167", 3, wiring, gpios, high, bits=2, dead_time_us=0)
    seeded = random.Random(len(gpios))
    matrix[:] = levels = [seeded.choice((0, 0, 1, 2, 3)) for _ in range(len(matrix))]
    matrix.show()
    board.sleep(3 / matrix.refresh_rate)
    wanted = {(at % 24, at // 24) for at, level in enumerate(levels) if level}
    assert lit_pixels(panel.exposure) <= wanted, "from the very start"
    light = [lit for row in seen(board, matrix, panel) for lit in row]
    assert [3 * lit / max(light) for lit in light] == pytest.approx(levels, abs=0.05)
    matrix.deinit()
    assert lit_pixels(panel.exposure) == wanted, "to the very end"
    assert panel.lit == []


@pytest.mark.parametrize("dead_us", [0, 2, 7.5, 100])
def test_a_row_change_has_its_dead_time(board, dead_us):
    _, matrix = matrix_on(board, bits=2, dead_time_us=dead_us)
    enables, moves = board.record(OE), [board.record(gpio) for gpio in ROWS]
    board.sleep(3 / matrix.refresh_rate)
    gaps = dark_around(moves, enables)
    assert len(gaps) >= 16
    assert min(before for before, _ in gaps) >= 350, "the outputs are off first"
    assert 1000 * dead_us <= min(after for _, after in gaps) < 1000 * dead_us + 1000


@pytest.mark.parametrize("chips", [1, 9])
def test_starved_dma_stalls_dark_and_goes_on_in_step(board, chips):
    panel, matrix = matrix_on(board, chips=chips, bits=2)
    matrix.line(0, 0, 3, 3, 3)
    matrix.show()
    settle(board, matrix)
    refresh, seeded = 1 / matrix.refresh_rate, random.Random(chips)
    channels = [channel for channel in board.chip.channels if channel.claimed]
    changes = board.record(OE)
    for turn in range(30):
        board.sleep(seeded.random() * refresh)
        starved = channels if turn % 5 == 4 else [channels[turn % len(channels)]]
        for channel in starved:
            channel.starve(True)
        board.sleep(3 * refresh)  # what is queued plays out
        panel.reset_exposure()
        board.sleep(refresh)
        assert lit_pixels(panel.exposure) == set() and board.bench.level(OE) == 1
        for channel in starved:
            channel.starve(False)
        board.sleep(1.5 * refresh)
        assert lit_pixels(panel.exposure) == {(at, at) for at in range(4)}
    assert max(ns for _, ns in pulses(changes, 0)) < 1e9 * refresh / 4


@pytest.mark.parametrize("bits", [1, 2, 8])
def test_deinit_at_any_moment_cuts_no_pulse_short_and_frees_all(board, bits):
    chain, sink = sink_on(board, "MBI5167")
    panel = board.bench.matrix(chain, ROWS)
    seeded = random.Random(bits)
    for _ in range(100 if bits == 1 else 10):
        matrix = board.mbi.Matrix(sink, [board.pin(gpio) for gpio in ROWS], bits=bits)
        matrix.fill(1)
        matrix.show()
        board.sleep((2 + seeded.random()) / matrix.refresh_rate)
        matrix.deinit()
        assert (panel.lit, board.chip.in_use()) == ([], (1, 8, 1))
    sink[2] = 1
    board.sleep(0.001)
    assert chain.lit == [2]
    sink.deinit()
    assert board.chip.in_use() == (0, 0, 0)


def test_a_program_run_again_takes_over_a_dropped_matrix(board):
    chain = board.bench.sinks("MBI5167", clk=CLK, sdi=SDI, le=LE, oe=OE)
    panel = board.bench.matrix(chain, ROWS)
    for turn in range(100):
        sink = board.mbi.MBI5167(board.bus(CLK, SDI), board.pin(LE), board.pin(OE))
        matrix = board.mbi.Matrix(sink, [board.pin(gpio) for gpio in ROWS], auto_write=True)
        matrix.pixel(turn % 8, turn % 4, 1)
    assert lit_pixels(seen(board, matrix, panel)) == {(3, 3)}
    assert board.chip.in_use()[:2] == (2, 23)


def test_what_would_flicker_is_refused_and_leaves_the_picture(board):
    chain, sink = sink_on(board, "MBI5167", 4, baudrate=100_000)
    sink.value = 0x8001
    board.sleep(0.001)
    chain.reset_exposure()
    rows = [board.pin(gpio) for gpio in ROWS]
    with pytest.raises(ValueError, match=r"flicker: use bits=7, or 3 rows"):
        board.mbi.Matrix(sink, rows, bits=8)
    board.sleep(0.001)
    assert chain.lit == [0, 15] and chain.exposure[0] == 1
    assert counted_rate(board, board.mbi.Matrix(sink, rows, bits=7), 4 * 7) >= 100


@pytest.mark.parametrize("free", [("machines", 1), ("memory", 20), ("channels", 1)], ids=str)
def test_a_scan_with_too_little_free_leaves_the_sink_working(board, free):
    chain, sink = sink_on(board)
    what, count = free
    for block in board.chip.blocks:
        if what == "memory":
            block.memory[: 32 - count] = [0] * (32 - count)
        for machine in block.machines:
            machine.claimed = what == "machines" and not machine.enabled
    for channel in board.chip.channels[count:]:
        channel.claimed = what == "channels"
    before = board.chip.in_use()
    with pytest.raises(RuntimeError, match="use SPIBus or BitBang"):
        board.mbi.Dimmer(sink)
    assert board.chip.in_use() == before
    sink[5] = 1
    board.sleep(0.001)
    assert chain.lit == [5]


@pytest.mark.parametrize(("rp2350", "most"), [(False, 2), (True, 3)])
def test_each_block_takes_a_scan_and_a_strip(make_board, rp2350, most):
    board = make_board(rp2350=rp2350)
    parts = []
    for at in range(most):
        clk, sdi, le, oe, strip_clk, strip_sdi = range(6 * at, 6 * at + 6)
        chain = board.bench.sinks("MBI5167", clk=clk, sdi=sdi, le=le, oe=oe)
        sink = board.mbi.MBI5167(board.bus(clk, sdi), board.pin(le), board.pin(oe))
        board.mbi.Dimmer(sink, bits=4)[at] = 15
        strip = board.bench.strip(1, clk=strip_clk, sdi=strip_sdi)
        board.mbi.MBI6020(board.bus(strip_clk, strip_sdi), 1)[0] = at + 1
        parts.append((chain, strip))
    board.sleep(0.002)
    for at, (chain, strip) in enumerate(parts):
        assert [channel for channel, lit in enumerate(chain.exposure) if lit] == [at]
        assert strip.levels == [(0, 0, 257 * (at + 1))]


def test_a_second_chain_shares_a_scanned_bus(board):
    chain, sink = sink_on(board)
    other = board.bench.sinks("MBI5167", clk=CLK, sdi=SDI, le=20)
    dimmer = board.mbi.Dimmer(sink)
    dimmer[0] = 255
    leds = board.mbi.MBI5167(board.bus(CLK, SDI), board.pin(20))
    for leds.value in 0x81, 0x3C:
        assert seen(board, dimmer, chain)[0] > 0.85 and other.latched == leds.value
    assert not any(chain.exposure[1:])


def test_rows_may_hang_in_the_chain(board):
    chain, sink = sink_on(board)
    switches = [15, 3, 8]
    panel = board.bench.matrix(chain, row_channels=switches)
    matrix = board.mbi.Matrix(sink, row_channels=switches, bits=2)
    matrix.line(2, 0, 4, 2, 3)
    matrix.show()
    assert (matrix.width, matrix.height) == (13, 3)
    assert lit_pixels(seen(board, matrix, panel)) == {(2, 0), (4, 1), (5, 2)}


def test_a_scan_finds_the_idle_block_beside_a_nearly_full_one(board):
    """Three rotaryio encoders leave one machine of a block."""
    for machine in board.chip.blocks[-1].machines[:3]:
        machine.claimed = True
    chain, sink = sink_on(board)
    dimmer = board.mbi.Dimmer(sink)
    dimmer[0] = 255
    assert seen(board, dimmer, chain)[0] > 0.85 and board.chip.in_use()[0] == 2


def test_mbi5124_is_configured_under_a_running_matrix(board):
    panel, matrix = matrix_on(board, "MBI5124", auto_write=True)
    matrix.pixel(9, 2, 1)
    board.sleep(0.001)
    matrix.sink.configure("blue")
    assert matrix.sink.read_config() == [0xED6B]
    assert lit_pixels(panel.exposure) == {(9, 2)}
    assert lit_pixels(seen(board, matrix, panel)) == {(9, 2)}


@pytest.mark.parametrize("mhz", [24, 300])
def test_show_retimes_a_scan_after_a_change_of_system_clock(board, mhz):
    chain, sink = sink_on(board, "MBI5167", baudrate=20 * MHZ)
    dimmer = board.mbi.Dimmer(sink)
    dimmer.brightness = 0.5
    dimmer[0] = 255
    before = seen(board, dimmer, chain)[0]
    board.chip.set_hz(mhz * MHZ)
    dimmer[1] = 255
    board.bench.violations.clear()  # until show(), the scan ran at the new clock's pace
    assert seen(board, dimmer, chain)[:2] == pytest.approx([before] * 2, abs=0.04)
    assert counted_rate(board, dimmer, 8) == pytest.approx(dimmer.refresh_rate, rel=0.01)
    assert dimmer.refresh_rate > 4000
