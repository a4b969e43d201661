"""What people do at a REPL: run a line again, subclass a driver, and mix it with their own code."""

import builtins
import gc
import sys
import threading
import tracemalloc

import pytest
from rigs.bench import Rig
from rigs.panels import INTERSTATE, as_pins
from rigs.pio_model import board, make_board  # noqa: F401
from rigs.worlds import at_each_line, each_case, world  # noqa: F401

from mbi_drivers import MBI5124, MBI6020, BitBang, Dimmer, Panel
from mbi_drivers.sim import Bench

# ruff: noqa: F811


@each_case
def test_the_same_line_works_any_number_of_times(world):
    world.prepare()
    first = world.build()
    claimed = world.claimed()
    for turn in range(6):
        device = world.build()
        world.draw(device, turn % 2)
        device.show()
        assert (world.lit(device), world.claimed()) == ([1 - turn % 2], claimed)
        if turn % 3 == 0:
            device.deinit()
    with pytest.raises(RuntimeError, match="a newer driver took its pins"):
        first.show()
    first.deinit()
    assert world.lit(device) == [0] and world.bench.violations == []


@each_case
def test_the_first_and_last_frames_bypass_a_subclass(world):
    calls = []
    names = [name for name in ("show", "fill", "refresh", "write", "__setitem__", "__len__")]
    lazy = type("Lazy", (world.driver_class(),), dict.fromkeys(names, lambda *_: calls.append(1)))
    world.prepare()
    with world.build(lazy) as device:
        assert world.lit() == [] and calls == []
        world.driver_class().fill(device, {"strip": 255, "panel": 0xFFFF}.get(world.driver, 1))
        world.driver_class().show(device)
        calls.clear()
    assert world.lit() == [] and calls == []


@each_case
def test_show_and_deinit_import_nothing(world, monkeypatch):
    world.prepare()
    device = world.build()
    if hasattr(device, "limit_current"):
        device.limit_current(1000)
    elif world.kind.startswith("machine"):
        device.brightness = 0.75
    world.draw(device, True)
    real_import = builtins.__import__

    def only_for_others(name, *arguments):
        importer = sys._getframe(1).f_globals["__name__"]
        assert not importer.startswith("mbi_drivers"), f"{importer} imports {name}"
        return real_import(name, *arguments)

    with monkeypatch.context() as patch:
        patch.setattr(builtins, "__import__", only_for_others)
        device.show()
        lit = world.lit(device)
        device.deinit()
        if world.sink:
            world.sink.deinit()
    assert (lit, world.lit(), world.claimed()) == ([0], [], {})


def test_deinit_gives_the_buffers_back():
    class Quiet:
        """A pin or a bus that does nothing, and so allocates nothing."""

        init = value = write = lambda *_, **__: None

    pins = iter(Quiet, None)

    def sink(chips):
        return MBI5124(Quiet(), next(pins), next(pins), chips=chips)

    def panel(size):
        rgb, address = [next(pins) for _ in range(6)], [next(pins) for _ in range(3)]
        control = dict(zip(("clk", "le", "oe"), pins))
        return Panel(size, 16, rgb=rgb, address=address, **control, bits=1, timer=False)

    def kept(build, size):
        gc.collect()
        before = tracemalloc.get_traced_memory()[0]
        with build(size) as device:
            getattr(device, "dot_correction", None)
        gc.collect()
        return tracemalloc.get_traced_memory()[0] - before

    borrowed = {size: sink(size) for size in (1, 100)}
    builds = (
        lambda size: sink(20 * size),
        lambda size: MBI6020(Quiet(), 4 * size),
        lambda size: Dimmer(borrowed[size], bits=1, timer=False),
        panel,
    )
    tracemalloc.start()
    try:
        for build in builds:
            small = min(kept(build, 1), kept(build, 1))
            assert kept(build, 100) < small + 2000
    finally:
        tracemalloc.stop()


def test_a_timer_scan_waits_while_another_chain_is_read_or_written():
    with Rig() as rig:
        sink, scanned = rig.sinks()
        dimmer = Dimmer(sink, bits=2, timer=False)
        dimmer[3] = 3
        chain = rig.bench.sinks("MBI5124", clk=2, sdi=3, le=20, sdo=21)
        other = MBI5124(BitBang(rig.clk, rig.sdi, sdo=rig.pin(21)), rig.pin(20))
        other.configure(0x1234)
        lines = iter(range(1_000_000))
        scanned.reset_exposure()
        with at_each_line(lambda _: next(lines) % 211 or dimmer.refresh()):
            other.value = 0xA5C3
            words = other.read_config()
        assert (words, chain.latched) == ([0x1234], 0xA5C3)
        assert [at for at, lit in enumerate(scanned.exposure) if lit] == [3]


def test_a_read_from_inside_a_frame_is_refused():
    with Rig() as rig:
        leds, chain = rig.sinks("MBI5124")
        errors = []

        def read_once(*_):
            if not errors:
                errors.append(None)
                with pytest.raises(RuntimeError, match="from the main program"):
                    leds.read_config()

        rig.bench.watch(read_once)
        leds.value = 0x8001
        assert errors and chain.lit == [0, 15]


def test_two_threads_never_mix_their_frames():
    with Rig() as rig:
        strip, chips = rig.strip(3, auto_write=False)
        interval = sys.getswitchinterval()
        sys.setswitchinterval(1e-5)
        threads = [
            threading.Thread(target=lambda: [strip.show() for _ in range(40)]) for _ in range(2)
        ]
        strip[:] = 0x010203, 0x040506, 0x070809
        try:
            [thread.start() for thread in threads]
            [thread.join() for thread in threads]
        finally:
            sys.setswitchinterval(interval)
        assert chips.levels[2] == (7 * 257, 8 * 257, 9 * 257) and chips.packets > 4


def test_the_readmes_panel_builds_on_a_default_bench():
    bench = Bench()
    wiring = dict(INTERSTATE, address=(6, 7, 8, 9))
    leds = bench.panel(64, 32, **wiring)
    with Panel(64, 32, **as_pins(wiring, bench.pin)) as panel:
        panel.pixel(5, 20, 0xF800)
        panel.show()
        bench.sleep(0.009)
    assert leds.exposure[20][5][0] > 0 == leds.exposure[20][6][0] and bench.violations == []


def matrix_on(board, first=2):
    clk, sdi, le, oe, *rows = range(first, first + 6)
    leds = board.bench.matrix(board.bench.sinks("MBI5167", clk=clk, sdi=sdi, le=le, oe=oe), rows)
    sink = board.mbi.MBI5167(board.bus(clk, sdi), board.pin(le), board.pin(oe))
    return leds, lambda: board.mbi.Matrix(sink, list(map(board.pin, rows)), auto_write=True)


def lit_for_a_while(board, leds):
    board.sleep(0.002)
    leds.reset_exposure()
    board.sleep(0.002)
    return sum(bool(led) for row in leds.exposure for led in row)


@pytest.mark.parametrize("machine", [0, 1])
def test_a_scan_whose_machine_stops_goes_dark_and_says_why(board, machine):
    leds, build = matrix_on(board)
    matrix = build()
    matrix.fill(1)
    while not leds.lit:
        board.sleep(1e-6)
    [each for block in board.chip.blocks for each in block.machines if each.enabled][
        machine
    ].enable(False)
    with pytest.raises(RuntimeError, match="other code has taken its state machine"):
        for _ in range(12):
            matrix.show()
    assert lit_for_a_while(board, leds) == 0
    matrix.show()
    assert lit_for_a_while(board, leds) == 16


def test_a_link_whose_dma_stops_goes_dark_and_recovers(board):
    chain = board.bench.sinks("MBI5025", clk=2, sdi=3, le=4, oe=5)
    leds = board.mbi.MBI5025(board.bus(2, 3), board.pin(4), board.pin(5))
    leds[0] = 1
    board.sleep(0.001)
    (channel,) = [each for each in board.chip.channels if each.claimed]
    channel.starve(True)
    with pytest.raises(RuntimeError, match="DMA channel"):
        leds.show(), leds.show()
    assert chain.lit == []
    channel.starve(False)
    leds[1] = 1
    assert chain.lit == [0, 1]


def test_a_strip_goes_dark_though_its_machine_was_taken(board):
    chips = board.bench.strip(20, clk=2, sdi=3)
    strip = board.mbi.MBI6020(board.bus(2, 3), 20)
    strip.fill(0xFFFFFF)
    board.sleep(0.001)
    for block in board.chip.blocks:
        for machine in block.machines:
            machine.enable(False)
    strip.deinit()
    assert set(chips.levels) == {(0, 0, 0)} and board.chip.in_use() == (0, 0, 0)


@pytest.mark.parametrize("strip_at", range(3))
def test_what_fits_in_one_order_fits_in_any(board, strip_at):
    parts = [matrix_on(board, 2), matrix_on(board, 8)]
    chips = board.bench.strip(1, clk=20, sdi=21)
    steps = [build for _, build in parts]
    steps.insert(strip_at, lambda: board.mbi.MBI6020(board.bus(20, 21), 1))
    for device in [step() for step in steps]:
        device.fill(1)
    assert [lit_for_a_while(board, leds) for leds, _ in parts] == [16, 16]
    assert chips.levels == [(0, 0, 257)]
