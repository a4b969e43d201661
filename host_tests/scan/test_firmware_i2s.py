"""I2SBus under the ESP32's real firmware: on QEMU's dead I2S block, and on the model of one."""

import random

import pytest
from rigs.board_programs import BOARDS, EXAMPLES
from rigs.emulator import ESP32, ESP32C3, BoardError
from rigs.emulator.fixtures import on
from rigs.firmware import Rig
from rigs.i2s_model.emulated import EmulatedBlock, one_refresh
from rigs.panels import ESP32 as WIRING
from rigs.panels import gpios_of, in_levels

from mbi_drivers.sim import Bench

SINK = """
    import esp32
    def free():
        gc.collect()
        return sum([heap[1] for heap in esp32.idf_heap_info(esp32.HEAP_DATA)])
    sink = mbi.MBI5025(mbi.I2SBus(CLK, SDI), LE, OE, chips=2)
"""


def with_model(target, **options):
    rig = Rig(target, **options)
    return rig, EmulatedBlock(rig.board)


def matrix_light(rig, bits):
    """(refreshes a second, exposure) of a matrix on two chips and four address pins."""
    pins, bench = rig.pins, Bench()
    nets = {role: getattr(pins, role) for role in ("clk", "sdi", "le", "oe")}
    leds = bench.matrix(bench.sinks("MBI5025", **nets, chips=2), address=pins.rows)
    rig.board.sleep(0.01)
    gpios = [*nets.values(), *pins.rows]
    seconds, light = one_refresh(rig.board, bench, leds, gpios, pins.le, 16 * bits)
    assert bench.violations == []
    return 1 / seconds, light


@on(ESP32)
def test_a_dead_block_is_refused_again_and_again_with_no_leak(target):
    rig = Rig(target)
    chain = rig.sinks("MBI5025", chips=2)
    rig.run(SINK)
    rig.run("""
        def attempt():
            try:
                mbi.Matrix(sink, address=ROWS, bits=4)
            except RuntimeError as error:
                assert "use BitBang" in str(error)
                return free(), gc.mem_alloc()
    """)
    chain.reset_exposure()
    rig.run("for turn in range(100):\n later = attempt()\n if turn == 5: early = later", 100)
    (free, used), (free_later, used_later) = rig.value("(early, later)")
    assert free_later == free and used_later <= used + 64
    assert not any(chain.exposure) and rig.board.level(rig.pins.oe) == 1
    rig.run("sink.enabled = True; sink[3] = 1")
    assert (chain.lit, rig.bench.violations) == ([3], [])


@on(ESP32)
def test_a_hundred_scans_with_soft_resets_between_leak_nothing_and_end_dark(target):
    (rig, block), seeded = with_model(target), random.Random(12)
    free, oe_at_stops = set(), []

    def on_stop():
        if block.registers["LCD_EN"]:
            oe_at_stops.append(rig.board.level(rig.pins.oe))

    block.on_stop = on_stop
    for turn in range(100):
        rig.run(SINK)
        # A dimmed sink has made the soft reset's hook early, and the heap has gaps before it.
        if turn % 3 == 0:
            rig.run("junk = bytearray(2000); sink.brightness = 0.5; junk = None")
        bits, x, y = seeded.randint(1, 3), seeded.randrange(32), seeded.randrange(16)
        rig.run(f"""
            matrix = mbi.Matrix(sink, address=ROWS, bits={bits})
            matrix.pixel({x}, {y}, 255)
            matrix.show()
        """)
        if turn % 10 == 0:
            light = matrix_light(rig, bits)[1]
            assert [(row.index(max(row)), at) for at, row in enumerate(light) if any(row)] == [
                (x, y)
            ]
        if turn % 2:
            rig.run("matrix.deinit()")
        rig.board.soft_reset()
        assert not block.clocked and (turn % 2 or rig.board.level(rig.pins.oe) == 1)
        rig.prepare()
        free.add(rig.value("sum([heap[1] for heap in __import__('esp32').idf_heap_info(4)])"))
    assert len(free) == 1
    assert oe_at_stops == [1] * 100


@on(ESP32)
def test_the_ring_in_the_boards_memory_shows_every_level(target):
    rig, _ = with_model(target, pins={"rows": [25, 33, 32, 14]})
    rig.run(SINK)
    rig.run("""
        matrix = mbi.Matrix(sink, address=ROWS, bits=8)
        matrix[:] = [(at + 1) & 255 for at in range(512)]
        micropython.heap_lock()
        matrix.show()
        matrix.show()
        micropython.heap_unlock()
    """)
    rate, light = matrix_light(rig, 8)
    levels = [lit / light[0][0] for row in light for lit in row]
    assert levels == pytest.approx([at + 1 & 255 for at in range(512)])
    assert rate == pytest.approx(rig.value("matrix.refresh_rate"), rel=1e-4)


@on(ESP32)
def test_the_firmwares_own_i2s_may_come_before_beside_and_after(target):
    rig, block = with_model(target)
    rig.run(SINK)
    rig.run("""
        def sound(block):
            I2S, pins = machine.I2S, dict(sck=12, ws=13, sd=15)
            return I2S(block, mode=I2S.TX, bits=16, format=I2S.MONO, rate=8000, ibuf=2048, **pins)
        other, same = sound(0), sound(1)
    """)
    with pytest.raises(BoardError, match=r"use I2S\(0\) for sound"):
        rig.run("mbi.Matrix(sink, address=ROWS)")
    rig.run("same.deinit(); matrix = mbi.Matrix(sink, address=ROWS, auto_write=True)")
    rig.run("matrix.fill(1); other.deinit(); other = sound(0)")
    assert all(map(all, matrix_light(rig, 1)[1]))
    with pytest.raises(BoardError, match="has taken the scan's block"):
        rig.run("same = sound(1); matrix.show()")
    assert rig.board.level(rig.pins.oe) == 1 and block.clocked


@on(ESP32)
def test_a_scan_too_large_for_the_ram_is_refused(target):
    rig, _ = with_model(target)
    rig.run(SINK + "    sink.deinit(); sink = mbi.MBI5025(mbi.I2SBus(CLK, SDI), LE, OE, chips=16)")
    with pytest.raises(BoardError, match="MemoryError: this scan needs .* use bits=[1-7]"):
        rig.run("mbi.Matrix(sink, address=ROWS, bits=8)")


@on(ESP32)
def test_memory_that_runs_out_inside_the_firmware_is_given_back(target):
    rig, block = with_model(target)
    rig.run(SINK)
    rig.run("""
        from mbi_drivers._ports.micropython import i2s, i2s_memory
        i2s.free_bytes = i2s_memory.free_bytes = lambda: 1 << 20
        def attempt():
            try:
                i2s.Stream(60_000, [0, 60_000]).open(sink._link.le, 4)
            except MemoryError as error:
                return free() if "DMA memory" in str(error) else None
        left = [attempt() for _ in range(5)]
    """)
    left = rig.value("left")
    assert all(left) and len(set(left[1:])) == 1 and not block.clocked
    assert rig.value("mbi.Dimmer(sink).refresh_rate") > 200


@on(ESP32)
def test_a_panel_of_64_by_32_at_6_bits_shows_its_picture_and_leaves_40_kb(target):
    (rig, _), bench = with_model(target), Bench()
    leds = bench.panel(64, 32, **WIRING)
    rig.run(f"""
        panel = mbi.Panel(64, 32, bits=6, gamma=1, bus=mbi.I2SBus, **{WIRING})
        for x in range(64):
            panel.vline(x, 0, 32, x << 5)
        panel.hline(0, 20, 64, 0xF800)
        panel.show()
        time.sleep(0.01)
        gc.collect()
    """)
    assert rig.value("gc.mem_free()") >= 40 * 1024
    _, light = one_refresh(rig.board, bench, leds, gpios_of(WIRING), WIRING["le"], 16 * 6)
    picture = [[(63, 0, 0) if y == 20 else (0, x, 0) for x in range(64)] for y in range(32)]
    assert (in_levels(light, 63), bench.violations) == (picture, [])


@on(ESP32)
def test_the_bring_ups_step_passes(target):
    rig, _ = with_model(target)
    rig.sinks("MBI5025")
    rig.board.put({"/pins.py": (BOARDS / "esp32" / "pins.py").read_bytes()})
    steps = (EXAMPLES / "bring_up.py").read_text(encoding="utf-8").split("\ntry:")[0]
    report = rig.run(steps.replace("sleep(5)", "sleep(0)") + "check_i2s()")
    assert "ok: what DMA sends" in report and "ok: I2S makes" in report
    assert rig.bench.violations == []


@on(ESP32C3)
def test_a_c3_is_sent_to_the_software_scan(target):
    rig = Rig(target)
    for _ in range(2):
        with pytest.raises(BoardError, match="RuntimeError: .*use BitBang"):
            rig.run("mbi.I2SBus(CLK, SDI)")
