"""Scans on I2SBus, sample by sample. Any violation on the bench fails a test.

So does DMA that reads memory which is not allocated, and a write to such memory.
"""

import random
import struct
from itertools import count, pairwise

import pytest
from rigs.bench import lit_pixels
from rigs.i2s_model import board, make_board  # noqa: F401
from rigs.panels import ESP32, as_bytes, in_levels, random_picture, virtual_panel
from rigs.waveform_times import dark_around, periods

# ruff: noqa: F811

CLK, SDI, LE, OE, SDO = 18, 23, 21, 22, 19
ROWS = [25, 33, 4, 14]
MHZ = 1_000_000


def sink_on(board, name="MBI5025", chips=1, **options):
    chain = board.bench.sinks(name, clk=CLK, sdi=SDI, le=LE, oe=OE, sdo=SDO, chips=chips)
    bus = board.mbi.I2SBus(CLK, SDI, sdo=SDO, **options)
    return chain, getattr(board.mbi, name)(bus, LE, OE, chips=chips)


def matrix_on(board, name="MBI5167", chips=1, wiring="rows", gpios=ROWS, high=None, **options):
    chain, sink = sink_on(board, name, chips, baudrate=options.pop("baudrate", None))
    leds = board.bench.matrix(chain, **{wiring: gpios}, active_high=high)
    return leds, board.mbi.Matrix(sink, **{wiring: gpios}, active_high=high, **options)


def settle(board, scanner):
    """Let DMA reach the last frame, and the FIFO give up the one before."""
    scanner._engine.back()
    board.sleep(200 * board.block.sample_ns / 1e9)


def seen(board, scanner, part):
    """The exposure of a chain or a matrix over one refresh."""
    settle(board, scanner)
    part.reset_exposure()
    board.sleep(1 / scanner.refresh_rate)
    return part.exposure


def counted_rate(board, scanner, slots, le=LE):
    latches = board.record(le)
    board.sleep(2.1 / scanner.refresh_rate)
    return 1e9 / sum(periods(latches)[:slots])


def assert_all_given_back(board, chain, sink):
    assert (board.heap.pieces, board.block.clocked, chain.lit) == ({}, False, [])
    sink[5] = 1
    assert chain.lit == [5]


@pytest.mark.parametrize("bits", range(1, 13))
def test_each_levels_on_time_is_exact(board, bits):
    top = (1 << bits) - 1
    levels = [1, top, 0, *(1 << bit for bit in range(bits))]
    levels += random.Random(bits).choices(range(top + 1), k=32 - len(levels))
    chain, sink = sink_on(board, chips=2)
    dimmer = board.mbi.Dimmer(sink, bits=bits)
    dimmer[:] = levels
    light = seen(board, dimmer, chain)
    assert [lit / light[0] for lit in light] == pytest.approx(levels, rel=1e-4)
    assert light[1] > 0.75


@pytest.mark.parametrize("seed", range(16))
def test_any_matrix_shows_its_levels_and_no_ghost_at_its_stated_rate(make_board, seed):
    seeded, board = random.Random(seed), make_board(free_bytes=100_000 + seed)
    board.block.descriptors_ahead = seed % 3
    wiring = seeded.choice(("rows", "address"))
    free = sorted(set(range(34)) - {CLK, SDI, LE, OE, SDO})
    leds, matrix = matrix_on(
        board,
        seeded.choice(("MBI5025", "MBI5035", "MBI5124", "MBI5167")),
        seeded.randint(1, 5),
        wiring,
        seeded.sample(free, seeded.randint(1, 12 if wiring == "rows" else 3)),
        seeded.choice((False, True)),
        bits=(bits := seeded.randint(1, 6)),
        dead_time_us=seeded.choice((0, 2, 7.5, 100)),
        baudrate=seeded.choice((None, 2 * MHZ, 7 * MHZ, 16 * MHZ)),
    )
    levels = [1] + [seeded.randrange(1 << bits) * (seeded.random() < 0.5) for _ in matrix[1:]]
    matrix[:] = levels
    matrix.show()
    settle(board, matrix)
    board.sleep(1 / matrix.refresh_rate)
    wanted = {divmod(at, matrix.width)[::-1] for at, level in enumerate(levels) if level}
    assert lit_pixels(leds.exposure) == wanted, "from the very start"
    light = [lit for row in seen(board, matrix, leds) for lit in row]
    assert [lit / light[0] for lit in light] == pytest.approx(levels, rel=1e-3)
    assert counted_rate(board, matrix, matrix.height * bits) == pytest.approx(matrix.refresh_rate)
    matrix.deinit()
    assert lit_pixels(leds.exposure) == wanted and leds.lit == [], "to the very end"


def test_32_by_16_at_8_bits_passes_200_hz_with_75_percent_light(board):
    leds, matrix = matrix_on(board, "MBI5025", 2, "address", bits=8)
    matrix.line(0, 0, 15, 15, 255)
    matrix.show()
    assert sum(map(sum, seen(board, matrix, leds))) >= 0.75
    assert counted_rate(board, matrix, 16 * 8) >= 200


@pytest.mark.parametrize(("baudrate", "ns"), [(None, 200), (20 * MHZ, 100), (3 * MHZ, 350)])
def test_baudrate_is_a_ceiling_on_clk(board, baudrate, ns):
    dimmer = board.mbi.Dimmer(sink_on(board, baudrate=baudrate)[1])
    clocks = board.record(CLK)
    board.sleep(1 / dimmer.refresh_rate)
    assert min(periods(clocks)) == ns


@pytest.mark.parametrize("name", ["MBI5025", "MBI5167"])
def test_brightness_scales_the_light_and_every_level_still_rises(board, name):
    chain, sink = sink_on(board, name, 4)
    dimmer = board.mbi.Dimmer(sink, bits=5)
    dimmer[:32] = range(32)
    full = seen(board, dimmer, chain)
    for dimmer.brightness in 0.99, 0.5, 0.13, 0.02, 0, 1:
        light = seen(board, dimmer, chain)
        assert all(-0.015 < lit - at * dimmer.brightness < 1e-4 for lit, at in zip(light, full))
        assert any(light) == bool(dimmer.brightness)
        assert all(later > earlier - 1e-9 for earlier, later in pairwise(light[:32]))


@pytest.mark.parametrize("ahead", [0, 1, 2])
@pytest.mark.parametrize(("chips", "bits"), [(1, 1), (1, 3), (8, 2)])
def test_frames_swap_only_between_refreshes(board, chips, bits, ahead):
    board.block.descriptors_ahead = ahead
    _, matrix = matrix_on(board, chips=chips, bits=bits)
    chain = board.bench.sinks("MBI5167", clk=CLK, sdi=SDI, le=LE)
    latched, seeded = [], random.Random(bits)
    board.sleep(1 / matrix.refresh_rate)
    chain.on_frame = lambda kind, value: latched.append(value)
    board.sleep(1 / matrix.refresh_rate)
    # Picture n has column n % 8 full, so all the slots of one refresh must be alike.
    for picture in range(24):
        matrix.fill(0)
        matrix.vline(picture % 8, 0, 4, 255)
        matrix.show()
        board.sleep(seeded.choice((0, seeded.random() * 1.5)) / matrix.refresh_rate)
    board.sleep(5 / matrix.refresh_rate)
    changes = [at for at in range(1, len(latched)) if latched[at] != latched[at - 1]]
    assert [latched[at] for at in changes] == [1 << picture % 8 for picture in range(24)]
    assert all((later - earlier) % (4 * bits) == 0 for earlier, later in pairwise(changes))


@pytest.mark.parametrize("dead_us", [0, 2, 7.5, 100, 1000])
def test_a_row_change_has_its_dead_time(board, dead_us):
    _, matrix = matrix_on(board, bits=2, dead_time_us=dead_us)
    enables, moves = board.record(OE), [board.record(gpio) for gpio in ROWS]
    board.sleep(3 / matrix.refresh_rate)
    gaps = dark_around(moves, enables)
    assert len(gaps) >= 16
    assert min(before for before, _ in gaps) >= 350, "the outputs are off first"
    assert 1000 * dead_us <= min(after for _, after in gaps) < 1030 * dead_us + 1000


def test_rows_may_hang_in_the_chain(board):
    chain, sink = sink_on(board)
    leds = board.bench.matrix(chain, row_channels=[15, 3, 8])
    matrix = board.mbi.Matrix(sink, row_channels=[15, 3, 8], bits=2)
    matrix.line(2, 0, 4, 2, 3)
    matrix.show()
    assert lit_pixels(seen(board, matrix, leds)) == {(2, 0), (4, 1), (5, 2)}


@pytest.mark.parametrize("high", [False, True])
def test_zeroed_memory_is_dark(board, high):
    leds, matrix = matrix_on(board, high=high, auto_write=True)
    matrix.fill(1)
    assert len(lit_pixels(seen(board, matrix, leds))) == 32
    first = board.block.registers["OUT_EOF_DES_ADDR"]
    descriptor = None
    while descriptor != first:
        flags, buffer, descriptor = struct.unpack("<3I", board.heap.read(descriptor or first, 12))
        board.heap.write(buffer, bytes(flags & 0xFFF))
    board.sleep(0.0001)
    assert lit_pixels(seen(board, matrix, leds)) == set()
    assert [board.level(gpio) for gpio in (OE, *ROWS)] == [1] + [not high] * 4


def test_deinit_at_any_moment_raises_oe_first_and_frees_all(board):
    chain, sink = sink_on(board, "MBI5167")
    board.bench.matrix(chain, ROWS)
    seeded, levels_at_stops = random.Random(1), set()
    board.block.on_stop = lambda: levels_at_stops.add(
        (board.block.registers["LCD_EN"], board.level(OE))
    )
    for _ in range(16):
        matrix = board.mbi.Matrix(sink, ROWS, bits=seeded.randint(1, 4), auto_write=True)
        matrix.fill(1)
        board.sleep(2 * seeded.random() / matrix.refresh_rate)
        matrix.deinit()
    assert {level for scan, level in levels_at_stops if scan} == {1}
    assert_all_given_back(board, chain, sink)


def test_a_program_run_again_takes_over_a_dropped_matrix(board):
    leds = board.bench.matrix(board.bench.sinks("MBI5167", clk=CLK, sdi=SDI, le=LE, oe=OE), ROWS)
    for turn in range(4):
        sink = board.mbi.MBI5167(board.mbi.I2SBus(CLK, SDI), LE, OE)
        matrix = board.mbi.Matrix(sink, ROWS, auto_write=True)
        matrix.pixel(turn, turn, 1)
    assert lit_pixels(seen(board, matrix, leds)) == {(3, 3)}


@pytest.mark.parametrize("same_bus", [True, False])
def test_a_second_chain_shares_the_pins_of_a_scan(board, same_bus):
    leds, matrix = matrix_on(board, auto_write=True)
    matrix.pixel(2, 1, 1)
    other = board.bench.sinks("MBI5167", clk=CLK, sdi=SDI, le=26)
    sink = board.mbi.MBI5167(matrix.sink._bus if same_bus else board.mbi.I2SBus(CLK, SDI), 26)
    for sink.value in 0x81, 0x3C:
        assert lit_pixels(leds.exposure) <= {(2, 1)} == lit_pixels(seen(board, matrix, leds))
        assert other.latched == sink.value


def test_mbi5124_is_configured_under_a_running_matrix(board):
    leds, matrix = matrix_on(board, "MBI5124", auto_write=True)
    matrix.pixel(9, 2, 1)
    matrix.sink.configure("blue")
    assert matrix.sink.read_config() == [0xED6B]
    assert lit_pixels(leds.exposure) <= {(9, 2)} == lit_pixels(seen(board, matrix, leds))


@pytest.mark.parametrize("action", ["show", "brightness", "configure"])
def test_ctrl_c_at_any_call_leaves_a_scan_that_show_mends(board, action):
    chain, sink = sink_on(board, "MBI5124", baudrate=10 * MHZ)
    dimmer = board.mbi.Dimmer(sink, bits=2)
    act = {
        "show": lambda: (dimmer.show(), dimmer.show()),
        "brightness": lambda: setattr(dimmer, "brightness", 1),
        "configure": lambda: sink.configure("red"),
    }[action]

    def interrupt():
        if next(calls) == at:
            raise KeyboardInterrupt

    for at in range(0, 1000, 3 if action == "configure" else 1):
        calls, board.chip.on_call = count(), interrupt
        try:
            act()
            break
        except KeyboardInterrupt:
            dimmer[:] = [3 * (channel == at % 16) for channel in range(16)]
            light = seen(board, dimmer, chain)
            assert [channel for channel in range(16) if light[channel]] == [at % 16]
    board.chip.on_call = None
    assert 0 < at < 990
    board.bench.violations.clear()  # a command that is cut short is one
    dimmer.deinit()
    assert_all_given_back(board, chain, sink)


# Panels


def panel_on(board, width, height, wiring=ESP32, **options):
    leds = virtual_panel(board.bench, width, height, wiring, options)
    panel = board.mbi.Panel(width, height, **wiring, **options, gamma=1, bus=board.mbi.I2SBus)
    board.sleep(1 / panel.refresh_rate)  # a row register is only sound after its first turn
    return leds, panel


@pytest.mark.parametrize(
    ("size", "options"),
    [
        ((32, 16), {"bits": 4}),
        ((16, 4), {"bits": 8, "order": "BRG"}),
        ((32, 8), {"bits": 2, "chip": "FM6126A"}),
        ((16, 8), {"bits": 3, "oe_active_high": True, "data_active_high": False}),
        ((32, 16), {"bits": 1, "tiles": (2, 2)}),
        ((16, 8), {"bits": 2, "rows": "direct"}),
        *[((16, 16), {"bits": 2, "rows": kind}) for kind in ("SM5266P", "SM5368", "shift-AB")],
    ],
    ids=str,
)
def test_a_panel_shows_its_picture(board, size, options):
    leds, panel = panel_on(board, *size, **options)
    random.seed(3)
    picture = random_picture(*size, top := 2 ** options["bits"] - 1)
    panel.load(as_bytes(picture, top))
    panel.show()
    assert in_levels(seen(board, panel, leds), top) == picture
    panel.deinit()
    assert (leds.lit, board.heap.pieces) == ([], {})


def test_64_by_32_at_6_bits_passes_200_hz_with_70_percent_light(board):
    leds, panel = panel_on(board, 64, 32, bits=6)
    panel.fill(0xFFFF)
    panel.show()
    assert sum(row[63][2] for row in seen(board, panel, leds)[16:]) >= 0.7
    assert counted_rate(board, panel, 16 * 6, ESP32["le"]) >= 200


def test_a_panels_current_limit_holds(board):
    leds, panel = panel_on(board, 16, 8, bits=3)
    panel.fill(0xFFFF)
    for budget_ma in 1000, 30:
        panel.limit_current(budget_ma)
        panel.show()
        drawn_ma = 20 * sum(sum(led) for row in seen(board, panel, leds) for led in row)
        assert 0.4 * budget_ma < drawn_ma <= budget_ma


def test_a_panel_whose_transfer_does_not_start_is_left_with_oe_high(board):
    board.block.starved = True
    with pytest.raises(RuntimeError, match="does not start: use BitBang"):
        panel_on(board, 16, 8)
    assert (board.level(ESP32["oe"]), board.heap.pieces) == (1, {})


# What it checks


def _open(board, descriptors):
    board.heap.write(descriptors[-1] + 8, bytes(4))


def _short(board, descriptors):
    board.heap.write(descriptors[0] + 8, struct.pack("<I", descriptors[0]))


def _one_buffer_twice(board, descriptors):
    board.heap.write(descriptors[1] + 4, board.heap.read(descriptors[0] + 4, 4))


def _in_psram(board, descriptors):
    board.heap.write(descriptors[1] + 4, struct.pack("<I", 0x3F80_0000))


def _half_used(board, descriptors):
    board.heap.write(descriptors[1], struct.pack("<I", 3 << 30 | 1024 << 12 | 2048))


@pytest.mark.parametrize("spoil", [_open, _short, _one_buffer_twice, _in_psram, _half_used, None])
def test_another_ring_than_expected_is_refused_unwritten(board, spoil):
    chain, sink = sink_on(board)
    board.block.starved = True  # or the firmware's own transfer would trip
    if spoil:
        board.machine.I2S.after_linking = staticmethod(lambda ring: spoil(board, ring))
    else:
        board.machine.I2S.frames = 128
    buffers = []
    board.block.on_stop = lambda: buffers.extend(
        board.heap.read(at, size) for at, size in board.heap.pieces.items() if size > 12
    )
    with pytest.raises(RuntimeError, match="ring is not as expected: use BitBang"):
        board.mbi.Dimmer(sink)
    assert buffers and not any(map(any, buffers)) and board.level(OE) == 1
    sink.enabled = True
    assert_all_given_back(board, chain, sink)


def test_a_transfer_that_does_not_start_is_refused(board):
    chain, sink = sink_on(board)
    sink[2], board.block.starved = 1, True
    with pytest.raises(RuntimeError, match="does not start: use BitBang"):
        board.mbi.Matrix(sink, ROWS)
    assert board.level(OE) == 1 and [board.level(gpio) for gpio in ROWS] == [None] * 4
    sink.enabled = True
    assert chain.lit == [2]
    sink[2] = 0
    assert_all_given_back(board, chain, sink)


@pytest.mark.parametrize("then", ["deinit", "again"])
def test_a_driver_that_fails_before_it_scans_does_not_keep_the_block(board, monkeypatch, then):
    chain, sink = sink_on(board)
    with monkeypatch.context() as patch, pytest.raises(MemoryError):
        patch.setattr(board.mbi.Dimmer, "_make_buffers", lambda _: bytearray(1 << 60))
        board.mbi.Dimmer(sink)
    if then == "again":
        dimmer = board.mbi.Dimmer(sink)
        dimmer[0] = 255
        assert seen(board, dimmer, chain)[0] > 0.75
    sink.deinit()
    assert board.heap.pieces == {}


def test_show_puts_out_a_scan_that_has_stalled_lit_and_the_next_starts_it(board):
    leds, matrix = matrix_on(board, auto_write=True)
    matrix.fill(1)
    while not leds.lit:
        board.sleep(1e-6)
    board.block.starved, levels_at_stops = True, []
    board.block.on_stop = lambda: levels_at_stops.append(board.level(OE))
    board.sleep(0.001)
    assert leds.lit
    with pytest.raises(RuntimeError, match="does not advance: use BitBang"):
        matrix.show(), matrix.show()
    assert (leds.lit, levels_at_stops, board.heap.pieces, matrix.refresh_rate) == ([], [1], {}, 0)
    board.block.starved = False
    matrix.show()
    assert len(lit_pixels(seen(board, matrix, leds))) == 32


def sound_on(board, index):
    machine = board.machine
    pins = {"sck": machine.Pin(12), "ws": machine.Pin(13), "sd": machine.Pin(15)}
    settings = {"mode": machine.I2S.TX, "format": machine.I2S.STEREO}
    return machine.I2S(index, **pins, **settings, bits=16, rate=44100, ibuf=4096)


def test_sound_on_the_other_block_goes_on(board):
    chain, sink = sink_on(board)
    sound_on(board, 0)
    sound, pieces, clocks = board.chip.blocks[0], dict(board.heap.pieces), board.record(12)
    sound.write = sound.on_stop = lambda *_: pytest.fail("I2S0 was disturbed")
    with board.mbi.Dimmer(sink) as dimmer:
        dimmer[3] = 255
        assert seen(board, dimmer, chain)[3] > 0.75
    board.sleep(0.01)
    assert board.heap.pieces == pieces and len(clocks) > 4 and len(set(periods(clocks)[1:])) <= 2


def test_sound_or_another_scan_on_the_same_block_is_left_alone(board):
    chain, sink = sink_on(board)
    sink[5] = 1
    sound = sound_on(board, 1)
    with pytest.raises(RuntimeError, match=r"use I2S\(0\) for sound"):
        board.mbi.Dimmer(sink)
    assert chain.lit == [5] and board.block.registers["TX_MSB_SHIFT"]
    sound.deinit()
    dimmer = board.mbi.Dimmer(sink)
    dimmer[1] = 255
    with pytest.raises(RuntimeError, match="another scan"):
        board.mbi.Dimmer(board.mbi.MBI5025(board.mbi.I2SBus(25, 26), 27, 14))
    assert seen(board, dimmer, chain)[1] > 0.75


def test_sound_that_takes_the_block_is_not_written_over(board):
    chain, sink = sink_on(board)
    dimmer = board.mbi.Dimmer(sink)
    sound_on(board, 1)
    pieces = dict(board.heap.pieces)
    with pytest.raises(RuntimeError, match=r"I2S\(1\) has taken"):
        dimmer.fill(255)
    assert board.level(OE) == 1
    dimmer.deinit()
    assert board.heap.pieces == pieces and board.block.registers["TX_START"]


def test_too_little_memory_names_the_depth_that_fits(make_board):
    board = make_board(free_bytes=30_000)
    chain, sink = sink_on(board, chips=2)
    sink[5] = 1
    with pytest.raises(MemoryError, match=r"KB is free: use bits=\d, or BitBang") as refusal:
        board.mbi.Matrix(sink, address=ROWS, bits=8)
    assert chain.lit == [5]
    bits = int(str(refusal.value).split("bits=")[1][0])
    assert board.mbi.Matrix(sink, address=ROWS, bits=bits).refresh_rate >= 200
    sink.deinit()


def test_memory_that_runs_out_in_the_firmware_is_given_back(board):
    chain, sink = sink_on(board)
    calloc, calls = board.heap.calloc, count()
    board.heap.calloc = lambda size: calloc(MHZ if next(calls) == 3 else size)
    with pytest.raises(MemoryError, match="KB of DMA memory: use fewer bits, or BitBang"):
        board.mbi.Dimmer(sink)
    assert_all_given_back(board, chain, sink)


@pytest.mark.parametrize(
    ("baudrate", "options", "saying"),
    [
        (None, {"rows": [*range(12), 32]}, "lines for 12 row pins, not 13: use a decoder"),
        (None, {"rows": [4, 34]}, "GPIO 0 to 33, not 34"),
        (50_000, {"rows": ROWS}, "baudrate of 78432 or more"),
        (100_000, {"rows": ROWS, "bits": 8}, r"flicker: use bits=\d, or . rows"),
    ],
)
def test_a_scan_that_it_cannot_play_is_refused_and_leaves_the_picture(
    board, baudrate, options, saying
):
    chain, sink = sink_on(board, baudrate=baudrate)
    sink[5] = 1
    enables = board.record(OE)
    with pytest.raises(ValueError, match=saying):
        board.mbi.Matrix(sink, **options)
    assert (chain.lit, enables, board.heap.pieces) == ([5], [], {})


@pytest.mark.parametrize("chip", ["ESP32S2", "ESP32S3", "ESP32C3", "RP2040", ""])
def test_other_chips_are_sent_to_the_software_scan(make_board, chip):
    board = make_board(chip=chip)
    with pytest.raises(RuntimeError, match="first ESP32.*use BitBang, which scans in software"):
        board.mbi.I2SBus(CLK, SDI)
    assert board.level(CLK) is None


def test_pins_of_another_kind_are_refused(board):
    with pytest.raises(RuntimeError, match="needs MicroPython"):
        board.mbi.I2SBus(board.bench.digital_pin(CLK), board.bench.digital_pin(SDI))
    with pytest.raises(ValueError, match="the ESP32's own outputs"):
        board.mbi.I2SBus(CLK, board.bench.pin(SDI))


# The registers while they run, with 16-bit samples at 10 MHz on I2S1, as read from the source of
# ESP32-HUB75-MatrixPanel-DMA at cf09801 and of SmartMatrix at af288cb.
_HUB75_AND_SMARTMATRIX = {
    "CONF": (0x08, 0x10, 0x3_0010),
    "INT_ENA": (0x14, 0, 0x1000),
    "TIMING": (0x1C, 0, 0),
    "FIFO_CONF": (0x20, 0x18_3820, 0x18_3820),
    "CONF_CHAN": (0x2C, 0x9, 0x9),
    "LC_CONF": (0x60, 0xA00, 0xA00),
    "CONF1": (0xA0, 0, 0x8),
    "CONF2": (0xA8, 0x20, 0x20),
    "CLKM_CONF": (0xAC, 0x4004, 0xF_FF07),
    "SAMPLE_RATE_CONF": (0xB0, 0x41_0082, 0x41_0101),
}


def test_every_register_is_as_a_proven_c_driver_has_it(board):
    board.mbi.Dimmer(sink_on(board)[1])
    words, known = board.block.registers.words, _HUB75_AND_SMARTMATRIX.items()
    assert [name for name, (at, *proven) in known if words[at] not in proven] == []
    assert [name for name, (at, hub75, _) in known if words[at] != hub75] == ["CONF1"]
    links = {0, 0x30, 0x38}  # the FIFO's port, and the addresses of descriptors
    assert words.keys() - links == {at for _, (at, *_) in known}
