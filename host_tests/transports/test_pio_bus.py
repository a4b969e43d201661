"""PIOBus, cycle by cycle, under both firmwares' APIs. Any violation on the bench fails a test."""

import random
import sys

import pytest
from rigs.pio_model import board, make_board  # noqa: F401
from rigs.waveform_times import periods, pulses

# ruff: noqa: F811

CLK, SDI, LE, OE, SDO = 2, 9, 4, 21, 6
MHZ = 1_000_000
CLOCKS = [mhz * MHZ for mhz in (12, 18, 48, 100, 125, 133, 150, 200, 250, 300)] + [64_285_714]
# The channels, and the fastest clock for one chip and for a chain.
SINKS = {
    "MBI5025": (16, 25 * MHZ, 23 * MHZ),
    "MBI5035": (16, 20 * MHZ, 18_800_000),
    "MBI5124": (16, 25 * MHZ, 18_800_000),
    "MBI5167": (8, 25 * MHZ, 25 * MHZ),
}
NOTHING = (0, 0, 0)


def sink_on(board, name="MBI5025", chips=1, **options):
    chain = board.bench.sinks(name, clk=CLK, sdi=SDI, le=LE, oe=OE, sdo=SDO, chips=chips)
    bus = board.bus(CLK, SDI, SDO, **options)
    return chain, getattr(board.mbi, name)(bus, board.pin(LE), board.pin(OE), chips=chips)


def strip_on(board, n, clk=CLK, sdi=SDI, baudrate=None, **options):
    strip = board.bench.strip(n, clk=clk, sdi=sdi)
    return strip, board.mbi.MBI6020(board.bus(clk, sdi, baudrate=baudrate), n, **options)


def latched_by(chain):
    frames = []
    chain.on_frame = lambda kind, value: frames.append(value)
    return frames


@pytest.mark.parametrize("name", SINKS)
@pytest.mark.parametrize("hz", CLOCKS)
def test_no_period_of_a_sink_is_shorter_than_asked(make_board, name, hz):
    width, alone, chained = SINKS[name]
    seeded = random.Random(hz)
    rates = [(1, alone), (2, chained), (3, None), (1, 1000), (5, seeded.randrange(2000, chained))]
    for chips, baudrate in rates:
        board = make_board(hz=hz)
        chain, leds = sink_on(board, name, chips, baudrate=baudrate)
        clock, latched = board.record(CLK), latched_by(chain)
        values = [seeded.getrandbits(width * chips) for _ in range(3)]
        for value in values:
            leds.value = value
        leds.deinit()
        assert latched == values + [0]
        asked_ns = 1e9 / (baudrate or 10 * MHZ)
        assert asked_ns - 0.01 <= min(periods(clock)) <= asked_ns * 1.01 + 3e9 / hz


@pytest.mark.parametrize("bits", [16, 10])
@pytest.mark.parametrize("hz", CLOCKS)
def test_mbi6020_keeps_its_limits(make_board, hz, bits):
    seeded = random.Random(hz + bits)
    for baudrate in 200_000, seeded.randrange(200_000, 10 * MHZ), 10 * MHZ:
        board = make_board(hz=hz)
        n = seeded.randint(1, 6)
        strip, pixels = strip_on(board, n, baudrate=baudrate, pwm_bits=bits, auto_write=False)
        clock = board.record(CLK)
        colors = [tuple(seeded.choice((0, 85, 255)) for _ in "rgb") for _ in range(n)]
        pixels[:] = colors
        pixels.show()
        board.sleep(0.01)
        top = (1 << bits) - 1
        assert strip.levels == [tuple(part * top // 255 for part in color) for color in colors]
        assert min(periods(clock)) >= max(100, 0.95e9 / baudrate) - 0.01


@pytest.mark.parametrize("hz", CLOCKS)
def test_mbi6020_runs_as_near_10_mhz_as_whole_cycles_allow(make_board, hz):
    board = make_board(hz=hz)
    clock = board.record(CLK)
    strip_on(board, 2)
    board.sleep(0.001)
    cycles = max(3, -(-hz // (10 * MHZ)))  # a bit takes the program three
    within_packets = [ns for ns in periods(clock) if ns < 1000]
    assert within_packets == pytest.approx([cycles * 1e9 / hz] * len(within_packets))
    assert len(within_packets) == 3 * (3 * 48 - 1)


def test_mbi6020_stays_above_its_floor_at_any_system_clock(make_board):
    for hz in [*range(12 * MHZ, 16 * MHZ, 137_000), *range(16 * MHZ, 300 * MHZ, 9_700_000)]:
        board = make_board(hz=hz)
        clock = board.record(CLK)
        strip, _ = strip_on(board, 1, baudrate=200_000)
        board.sleep(0.006)
        assert strip.packets == 3
        assert max(ns for ns in periods(clock) if ns < 100_000) <= 5000.01, hz


@pytest.mark.parametrize("hz", [12 * MHZ, 48 * MHZ, 250 * MHZ])
def test_the_next_frame_follows_a_change_of_system_clock(board, hz):
    strip, pixels = strip_on(board, 2, 12, 13)
    chain, leds = sink_on(board, baudrate=25 * MHZ)
    board.sleep(0.001)
    board.chip.set_hz(hz)
    clock = board.record(12)
    pixels[1] = 0xFF0000
    leds.value = 0xBEEF
    board.sleep(0.001)
    assert (strip.levels[1], chain.latched) == ((65535, 0, 0), 0xBEEF)
    assert min(periods(clock)) == pytest.approx(max(100, 3e9 / hz), rel=0.05)


def test_frames_in_flight_survive_a_slower_system_clock(board):
    chain, leds = sink_on(board, chips=16, baudrate=100_000)
    latched = latched_by(chain)
    leds.value = 5 << 250
    board.chip.set_hz(12 * MHZ)
    leds.value = 7
    board.sleep(0.05)
    assert latched == [5 << 250, 7]


def test_show_returns_while_sending_and_never_tears_a_frame(board):
    strip, pixels = strip_on(board, 100, auto_write=False)
    board.sleep(0.002)
    frames = []
    strip.on_packet = lambda kind, bits, words: frames.append(set(words))
    start_ns = board.chip.now_ns
    pixels.fill((1, 1, 1))
    pixels.show()
    assert board.chip.now_ns - start_ns < 30_000, "the packet takes 500 us"
    for gray in 2, 3, 4:
        board.sleep(0.0001 * gray)
        pixels.fill((gray, gray, gray))
        pixels.show()
    pixels.fill((9, 9, 9))
    board.sleep(0.002)
    assert frames == [{257 * gray} for gray in (1, 2, 3, 4)]


@pytest.mark.parametrize("bits", [16, 10])
@pytest.mark.parametrize("baudrate", [200_000, None])
def test_packets_queued_back_to_back_each_have_their_prefix(board, bits, baudrate):
    strip, pixels = strip_on(board, 1, baudrate=baudrate, pwm_bits=bits)
    clock = board.record(CLK)
    for _ in range(8):
        pixels.fill(0xFFFFFF)  # it ends in a 1, so the data line has to come down
    pixels.deinit()
    assert (strip.packets, strip.levels) == (3 + 8 + 1, [(0, 0, 0)])
    period = min(periods(clock))
    rests = [ns for _, ns in pulses(clock, 0) if ns > 2 * period]
    assert len(rests) >= 8 and 172 * period < min(rests) < 200 * period


@pytest.mark.parametrize("chips", [1, 3, 4, 5, 41])
def test_a_sink_latches_once_after_its_last_bit(board, chips):
    chain, leds = sink_on(board, "MBI5167", chips)
    seen, start = [], chain.clocks
    chain.on_frame = lambda kind, value: seen.append((chain.clocks - start, value))
    values = [random.Random(turn).getrandbits(8 * chips) for turn in range(12)]
    for value in values:
        leds.value = value
    board.sleep(0.001)
    assert seen == [(8 * chips * turn, value) for turn, value in enumerate(values, 1)]


@pytest.mark.parametrize("hz", [12 * MHZ, 300 * MHZ])
def test_mbi5124_commands_wait_for_the_frame_and_keep_it(make_board, hz):
    board = make_board(hz=hz)
    chain, leds = sink_on(board, "MBI5124", 3, baudrate=500_000)
    leds.value = 0x8000_0000_0006
    leds.configure(["red", "green", 0x0001])
    assert leds.read_config() == chain.config == [0x7D6B, 0xF16B, 0x0001]
    assert leds.count_chips() == 3
    assert chain.lit == [1, 2, 47]
    leds[0] = 1
    board.sleep(0.001)
    assert chain.lit == [0, 1, 2, 47]


@pytest.mark.parametrize(("rp2350", "most"), [(False, 8), (True, 12)])
def test_a_bus_runs_on_every_state_machine_at_once(make_board, rp2350, most):
    board = make_board(rp2350=rp2350)
    strips = [strip_on(board, 30, 2 * at, 2 * at + 1, auto_write=False) for at in range(most)]
    board.sleep(0.001)
    for at, (_, pixels) in enumerate(strips):
        pixels.fill((at + 1, 0, 0))
        pixels.show()
    assert all(strip.packets == 3 for strip, _ in strips), "none is done before the last starts"
    board.sleep(0.0002)
    assert [set(strip.levels) for strip, _ in strips] == [
        {(257 * (at + 1), 0, 0)} for at in range(most)
    ]

    full = board.chip.in_use()
    with pytest.raises(RuntimeError, match="use SPIBus or BitBang"):
        strip_on(board, 1, 26, 27)
    for _, pixels in strips:
        pixels.show()  # on CircuitPython, a link that was moved takes its DMA channel only now
    assert board.chip.in_use() == full
    strips[3][1].deinit()
    strip, pixels = strip_on(board, 1, 26, 27)
    board.sleep(0.001)
    assert strip.packets == 3


def test_two_sinks_take_turns_on_one_bus(board):
    bus = board.bus(CLK, SDI)
    first_chain = board.bench.sinks("MBI5025", clk=CLK, sdi=SDI, le=4, chips=2)
    second_chain = board.bench.sinks("MBI5167", clk=CLK, sdi=SDI, le=5)
    first = board.mbi.MBI5025(bus, board.pin(4), chips=2)
    second = board.mbi.MBI5167(bus, board.pin(5))
    first_frames, second_frames = latched_by(first_chain), latched_by(second_chain)
    for turn in range(1, 4):
        first.value = turn << 28
        second.value = turn
    assert board.bench.level(4) == 0, "the waiting sink's LE is held low"
    first.deinit()
    second.value = 9
    bus.deinit()
    assert first_frames == [1 << 28, 2 << 28, 3 << 28, 0]
    assert second_frames == [1, 2, 3, 9, 0]
    assert board.chip.in_use() == NOTHING


@pytest.mark.parametrize("deinit", [True, False])
def test_build_and_drop_a_hundred_times(board, deinit):
    chain = board.bench.sinks("MBI5167", clk=CLK, sdi=SDI, le=LE)
    strip = board.bench.strip(1, clk=12, sdi=13)
    for turn in range(100):
        leds = board.mbi.MBI5167(board.bus(CLK, SDI), board.pin(LE))
        pixels = board.mbi.MBI6020(board.bus(12, 13), 1)
        leds.value = turn
        pixels[0] = turn
        board.sleep(0.0002)
        assert (chain.latched, strip.levels) == (turn, [(0, 0, 257 * turn)])
        if deinit:
            leds.deinit()
            pixels.deinit()
        assert board.chip.in_use() == (NOTHING if deinit else (2, 16, 2))


@pytest.mark.parametrize("taken", ["machines", "memory", "channels"])
def test_with_nothing_free_the_error_names_the_alternative(board, taken):
    def take(busy):
        for block in board.chip.blocks:
            if taken == "memory":
                block.memory[:26] = [0 if busy else None] * 26
            for machine in block.machines:
                machine.claimed = busy and taken == "machines"
        for channel in board.chip.channels:
            channel.claimed = busy and taken == "channels"

    take(True)
    before = board.chip.in_use()
    for build in sink_on, lambda board: strip_on(board, 1, 12, 13):
        with pytest.raises(RuntimeError, match="use SPIBus or BitBang"):
            build(board)
        assert board.chip.in_use() == before
    take(False)
    chain, leds = sink_on(board)
    leds[3] = 1
    board.sleep(0.001)
    assert chain.lit == [3]


def test_machines_of_the_wireless_driver_are_passed_over(board):
    for block in board.chip.blocks:
        for machine in block.machines:
            machine.claimed = machine is not board.chip.blocks[0].machines[1]
    chain, leds = sink_on(board)
    leds[3] = 1
    board.sleep(0.001)
    assert chain.lit == [3]
    assert board.chip.in_use() == (1, 8, 1)


def test_without_pio_the_error_names_the_alternative(board, monkeypatch):
    monkeypatch.setitem(sys.modules, "rp2", None)
    monkeypatch.setitem(sys.modules, "rp2pio", None)
    with pytest.raises(RuntimeError, match="RP2040 or RP2350: use SPIBus or BitBang"):
        board.bus(CLK, SDI)


def test_a_pin_that_pio_cannot_have_is_refused(make_board):
    board = make_board(rp2350=True)
    if board.firmware == "micropython":
        with pytest.raises(ValueError, match="GPIO 0 to 31"):
            board.bus(CLK, 40)
    else:
        with pytest.raises(TypeError, match="board pins"):
            board.mbi.MBI5025(board.bus(CLK, SDI), board.bench.digital_pin(LE))
    assert board.chip.in_use() == NOTHING


def test_it_takes_the_firmwares_pin_objects(board):
    chain = board.bench.sinks("MBI5025", clk=CLK, sdi=SDI, le=LE)
    on_micropython = board.firmware == "micropython"
    make = (
        board.modules["machine"].Pin if on_micropython else board.modules["digitalio"].DigitalInOut
    )
    clk, sdi, le = (make(board.pin(gpio)) for gpio in (CLK, SDI, LE))
    with board.mbi.MBI5025(board.mbi.PIOBus(clk, sdi), le) as leds:
        leds[3] = 1
        board.sleep(0.001)
        assert chain.lit == [3]
    assert board.chip.in_use() == NOTHING


def test_a_block_whose_pins_start_at_16_is_passed_over(make_board):
    """An RP2350B's blocks each reach 32 of its 48 pins."""
    board = make_board(rp2350=True)
    if board.firmware != "micropython":
        pytest.skip("CircuitPython picks the block itself")
    pin, blocks = board.modules["machine"].Pin, board.chip.blocks
    board.modules["rp2"].PIO.gpio_base = lambda pio: pin(16 * (pio._block is blocks[2]))
    chain = board.bench.sinks("MBI5025", clk=2, sdi=3, le=4)
    board.mbi.MBI5025(board.bus(2, 3), 4)[7] = 1
    board.sleep(0.0001)
    assert chain.lit == [7] and blocks[2].room_for([0] * 32) == 0
