"""The life cycle on real firmware: Ctrl-C swept over time, a tight heap, and the user's own PIO."""

import pytest
from rigs.emulator import CIRCUITPYTHON, ESP32, MICROPYTHON
from rigs.emulator.board import BoardError
from rigs.emulator.fixtures import on
from rigs.firmware import BUSES, Rig, on_buses
from rigs.panels import INTERSTATE, board_prelude, panel_line

BUILDS = {
    "strip": "d = mbi.MBI6020(%s, 4)",
    "matrix": "d = mbi.Matrix(sink, ROWS[:2], auto_write=True)",
}
FRACTIONS = 0.15, 0.5, 0.8, 0.97


def lit_leds(rig, chips):
    if hasattr(chips, "levels"):
        rig.board.sleep(0.001)
        return sum(map(any, chips.levels))
    if rig.board.firmware == CIRCUITPYTHON:
        chips.reset_exposure()
        rig.run("try: d.refresh()\nexcept RuntimeError: pass")
        return sum(bool(led) for row in chips.exposure for led in row)
    return sum(bool(led) for row in rig.exposure(chips, 0.009) for led in row)


def seconds_for(rig, line):
    start = rig.board.now_ns
    rig.board.run(line)
    return (rig.board.now_ns - start) / 1e9


def interrupt(rig, line, seconds):
    rig.board.start(f"{line}\nwhile True: pass")
    rig.board.sleep(seconds)
    rig.board.interrupt(timeout=1)


@on_buses("BitBang", "PIOBus")
@pytest.mark.parametrize("driver", BUILDS)
def test_ctrl_c_while_building_showing_or_ending(target, bus, driver):
    rig = Rig(target)
    if driver == "strip":
        chips, build, everything = rig.strip(4), BUILDS[driver] % BUSES[bus], 4
    else:
        chain, build, everything = rig.sinks("MBI5167"), BUILDS[driver], 16
        chips = rig.bench.matrix(chain, rig.pins.rows[:2])
        rig.run(f"sink = mbi.MBI5167({BUSES[bus]}, LE, OE)")
    machines = getattr(rig.board.chip, "running_machines", int)
    idle = machines()
    rig.run(f"{build}; d.deinit()")
    steps = [build, "d.fill(1); d.show()", "d.deinit()"]
    times = [seconds_for(rig, step) for step in steps]
    for fraction in FRACTIONS:
        interrupt(rig, steps[0], fraction * times[0])
        rig.run("d.deinit()")
        assert machines() <= idle, fraction
        rig.run(build)
        interrupt(rig, steps[1], fraction * times[1])
        rig.run(steps[1])
        rig.board.sleep(0.002)
        assert lit_leds(rig, chips) == everything, fraction
        interrupt(rig, steps[2], fraction * times[2])
        rig.run("d.deinit()")
        assert (lit_leds(rig, chips), machines() <= idle) == (0, True), fraction


@on(MICROPYTHON, CIRCUITPYTHON)
def test_a_panel_that_fits_only_once_can_be_built_again(target):
    rig = Rig(target)
    line = "panel = " + panel_line(64, 32, INTERSTATE, refresh_hz=200, baudrate=2_500_000)
    rig.run(board_prelude(rig.board.firmware) + line, timeout=30)
    # Apart from small gaps, leave 24 KB. The panel's buffers take 28.
    rig.run("""
        gc.collect()
        ballast, free, spare = None, gc.mem_free, bytearray(24_000)
        try:
            while True:
                ballast = (ballast, bytearray(1000))
        except MemoryError:
            spare = None
    """)
    left = []
    for ending in "", "panel.deinit()", "":
        rig.run(f"{ending}\n{line}\ngc.collect()", timeout=30)
        left.append(rig.value("free()"))
    assert left[2] > left[0] - 1500


@on(MICROPYTHON)
def test_deinit_works_with_3_kb_free_and_from_another_folder(target):
    rig = Rig(target)
    chain = rig.sinks("MBI5025")
    rig.run(f"""
        sink = mbi.MBI5025({BUSES["PIOBus"]}, LE, OE)
        d = mbi.Dimmer(sink, bits=2)
        d.fill(3)
        import sys
        sys.path.clear()
        def end_on_a_tight_heap():
            spare, ballast = bytearray(3000), None
            for size in 4000, 200, 8:
                try:
                    while True:
                        ballast = (ballast, bytearray(size))
                except MemoryError:
                    pass
            spare = None
            d.deinit()
        end_on_a_tight_heap()
        sink[2] = 1
    """)
    assert chain.lit == [2]


@on(MICROPYTHON)
def test_a_scan_whose_state_machine_the_user_takes_goes_dark_and_recovers(target):
    rig = Rig(target)
    chain = rig.sinks("MBI5167")
    leds = rig.bench.matrix(chain, rig.pins.rows)
    rig.run(f"""
        d = mbi.Matrix(mbi.MBI5167({BUSES["PIOBus"]}, LE, OE), ROWS, auto_write=True)
        d.fill(1)
        import rp2
        @rp2.asm_pio(set_init=rp2.PIO.OUT_LOW)
        def waiting():
            pull()
            wait(1, irq, 0)
        own = rp2.StateMachine(6, waiting, freq=2000, set_base=machine.Pin(20))
        own.active(1)
    """)
    with pytest.raises(BoardError, match="other code has taken its state machine"):
        rig.run("d.show()")
    assert lit_leds(rig, leds) == 0 and rig.value("own.active()")
    rig.run("d.show()")
    assert lit_leds(rig, leds) == 32


@on_buses("PIOBus", "BitBang", kinds=(MICROPYTHON, ESP32))
def test_a_timers_show_inside_the_programs_never_garbles(target, bus):
    rig = Rig(target)
    chips = rig.strip(6)
    frames = []
    rig.run(f"d = mbi.MBI6020({BUSES[bus]}, 6, auto_write=False); d[:] = range(1, 7)")
    chips.on_packet = lambda kind, bits, words: frames.append(kind)
    rig.run(f"""
        timer = machine.Timer({-1 if target.has_pio else 0})
        timer.init(period=1, callback=lambda _: d.show())
        for _ in range(25):
            d.show()
        timer.deinit()
    """)
    rig.board.sleep(0.001)
    assert chips.levels == [(0, 0, 257 * blue) for blue in range(1, 7)]
    assert len(frames) > 25 and rig.bench.violations == []
