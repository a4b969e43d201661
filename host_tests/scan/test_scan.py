"""Dimmer and Matrix, scanned in software. PIO's scan has test_pio_scan.py."""

import gc
import random

from rigs.bench import BUSES, OE, SINKS, Rig, close, raises
from test_bad_input import WRONG, Fault

from mbi_drivers import MBI5025, Dimmer, Matrix

ROWS = [10, 11, 12]


def matrix_on(rig, name="MBI5167", wiring="rows", chips=1, **options):
    """(matrix, virtual panel)."""
    sink, chain = rig.sinks(name, chips)
    panel = rig.bench.matrix(chain, active_high=options.get("active_high"), **{wiring: ROWS})
    options[wiring] = [rig.pin(net) for net in ROWS]
    return Matrix(sink, **options), panel


def seen(rig, display, leds):
    """The share of time that each LED is lit, over one refresh by the timer or by hand."""
    period = 0.008 if rig.pin == rig.bench.pin else 1e-6
    rig.bench.sleep(period)  # a sleep ends only once a refresh has, so the next is a whole period
    leds.reset_exposure()
    display.refresh()
    rig.bench.sleep(period)
    return leds.exposure


def lit_points(rig, matrix, panel):
    rows = seen(rig, matrix, panel)
    return sorted([(x, y) for y, row in enumerate(rows) for x, lit in enumerate(row) if lit])


def test_each_level_gets_its_share_of_light():
    random.seed(6)
    for name in SINKS:
        for kind in BUSES:
            with Rig(kind) as rig:
                sink, chain = rig.sinks(name, 2)
                bits = random.randint(1, 10)
                top = (1 << bits) - 1
                dimmer = Dimmer(sink, bits=bits)
                dimmer[:] = levels = [top, 0] + [random.randint(0, top) for _ in dimmer[2:]]
                lit = seen(rig, dimmer, chain)
                assert lit[0] > 0.4 and lit[1] == 0 and dimmer[:] == levels
                assert close([each / lit[0] * top for each in lit], levels, 0.5)


def test_12_bits_rise_step_by_step():
    with Rig() as rig:
        sink, chain = rig.sinks()
        dimmer = Dimmer(sink, bits=12)
        dimmer[:] = [0, 1, 2, 3, 4, 255, 256, 511, 512, 1023, 1024, 2047, 2048, 4093, 4094, 4095]
        lit = seen(rig, dimmer, chain)
        assert all(lit[at] < lit[at + 1] for at in range(15))


def test_gamma_and_brightness_change_the_light_and_not_the_levels():
    for kind in ("machine pins", "digitalio pins"):
        with Rig(kind) as rig:
            sink, chain = rig.sinks()
            sink.brightness = 0.5
            dimmer = Dimmer(sink, gamma=2.0)
            dimmer[0:2] = 255, 128
            full = seen(rig, dimmer, chain)
            assert abs(full[1] / full[0] - 0.25) < 0.005
            dimmer.brightness = 0.25
            assert abs(seen(rig, dimmer, chain)[0] / full[0] - 0.25) < 0.01
            dimmer.brightness = 0
            assert max(seen(rig, dimmer, chain)) == 0 and dimmer[0:2] == [255, 128]


def test_it_refreshes_from_the_start_at_the_rate_that_it_reports():
    with Rig() as rig:
        sink, chain = rig.sinks()
        dimmer = Dimmer(sink, bits=4)
        latches = chain.latches
        rig.bench.sleep(0.402)
        assert abs((chain.latches - latches) / 4 / 0.4 - dimmer.refresh_rate) < 2
        assert dimmer.refresh_rate >= 100 and "at 12" in repr(dimmer)


def test_with_no_timer_the_rate_is_that_of_the_users_loop():
    with Rig() as rig:
        sink, chain = rig.sinks()
        dimmer = Dimmer(sink, timer=False)
        dimmer.fill(255)
        assert max(rig.exposure(chain)) == 0
        start = rig.bench.now_ns
        for _ in range(40):
            rig.bench.sleep(0.014)
            dimmer.refresh()
        assert abs(dimmer.refresh_rate - 40e9 / (rig.bench.now_ns - start)) < 1


def test_what_would_flicker_is_refused_with_what_fits_and_the_picture_stays():
    with Rig(pin_ns=8000) as rig:
        sink, chain = rig.sinks()
        sink[3] = 1
        rows = [rig.pin(net) for net in range(10, 18)]
        try:
            Matrix(sink, rows, bits=8)
        except ValueError as error:
            advice = str(error)
        assert "flicker" in advice and chain.lit == [3] and min(chain.exposure[3:4]) > 0
        bits = int(advice.split("use bits=")[1].split(",")[0])
        with raises(ValueError, "flicker"):
            Matrix(sink, rows, bits=bits + 1)
        matrix = Matrix(sink, rows, bits=bits)
        rig.bench.sleep(0.1)
        assert matrix.refresh_rate >= 100


def test_the_sink_is_lent_and_comes_back():
    with Rig() as rig:
        sink, chain = rig.sinks()
        with Dimmer(sink) as dimmer:
            dimmer.fill(200)
            with raises(RuntimeError, "a Dimmer drives this sink"):
                sink[0] = 1
        assert max(rig.exposure(chain)) == 0
        with raises(RuntimeError, "after deinit()"):
            dimmer.show()
        sink[2] = 1
        assert rig.exposure(chain)[2] == 1
        dimmer = Dimmer(sink)
        dimmer.fill(255)
        sink.deinit()
        assert max(rig.exposure(chain)) == 0 and "not in use" in repr(dimmer)


def test_a_program_run_again_takes_its_pins_back():
    with Rig() as rig:
        sink, chain = rig.sinks()
        Dimmer(sink).fill(255)
        MBI5025(rig.bus, rig.le, rig.oe)[1] = 1
        assert rig.exposure(chain)[:3] == [0, 1, 0]


def test_gray_pixels_on_either_wiring_and_polarity():
    random.seed(7)
    for wiring, height in (("rows", 3), ("address", 8)):
        for active_high in (None, True, False):
            with Rig(random.choice(BUSES)) as rig:
                matrix, panel = matrix_on(rig, wiring=wiring, active_high=active_high, bits=4)
                assert (matrix.width, matrix.height, len(matrix)) == (8, height, 8 * height)
                matrix[:] = levels = [15] + [random.choice((0, 0, 1, 9, 14)) for _ in matrix[1:]]
                assert lit_points(rig, matrix, panel) == []
                matrix.show()
                lit = [each for row in seen(rig, matrix, panel) for each in row]
                assert close([each / lit[0] * 15 for each in lit], levels, 0.05)
                assert [each == 0 for each in lit] == [level == 0 for level in levels]


def test_rotation_mirroring_and_column_wiring():
    for options, points in (
        ({}, [(0, 0), (1, 0)]),
        ({"rotation": 90}, [(7, 0), (7, 1)]),
        ({"rotation": 180}, [(6, 2), (7, 2)]),
        ({"rotation": 270}, [(0, 1), (0, 2)]),
        ({"mirror": True}, [(6, 0), (7, 0)]),
        ({"mirror": True, "rotation": 90}, [(7, 1), (7, 2)]),
        ({"columns": [5, 2, 7]}, [(2, 0), (5, 0)]),
        ({"columns": [5, 2, 7], "rotation": 180}, [(2, 2), (7, 2)]),
    ):
        with Rig() as rig:
            matrix, panel = matrix_on(rig, auto_write=True, **options)
            matrix.hline(0, 0, 2, 1)
            assert lit_points(rig, matrix, panel) == points
            matrix.fill(1)
            assert len(lit_points(rig, matrix, panel)) == matrix.width * matrix.height


def picture(rig, matrix, panel):
    matrix.show()
    points = lit_points(rig, matrix, panel)
    return ["".join(["#" if (x, y) in points else "." for x in range(8)]) for y in range(8)]


def test_it_draws_as_a_framebuffer_does():
    with Rig() as rig:
        matrix, panel = matrix_on(rig, wiring="address")
        matrix.rect(-1, 0, 4, 3, 1)
        matrix.rect(6, 0, 9, 2, 1, True)
        matrix.line(0, 4, 3, 7, 1)
        matrix.vline(7, 5, 9, 1)
        matrix.pixel(5, 5, 1)
        matrix.pixel(8, 0, 1)
        drawn = ["###...##", "..#...##", "###.....", "........"]
        drawn += ["#.......", ".#...#.#", "..#....#", "...#...#"]
        assert picture(rig, matrix, panel) == drawn
        assert (matrix.pixel(5, 5), matrix.pixel(4, 5), matrix.pixel(9, 9)) == (1, 0, None)
        matrix.scroll(0, -4)
        matrix.scroll(99, 0)
        assert picture(rig, matrix, panel) == drawn[4:] * 2

        sprite, _ = matrix_on(Rig(), columns=[0, 1])
        sprite[:] = [1, 0, 0, 1, 0, 0]
        matrix.fill(0)
        matrix.hline(0, 0, 8, 1)
        matrix.blit(sprite, -1, 0)
        matrix.blit(sprite, 4, 0, 0)
        assert picture(rig, matrix, panel)[:3] == [".#######", "#....#..", "........"]


def test_setting_the_rotation_is_like_building_with_it_and_keeps_the_picture():
    for mirror in False, True:
        for first, then in (0, 90), (90, 0), (180, 90), (270, 90), (0, 3):
            shown = []
            for rotation in first, then if then > 3 else 90 * then:
                with Rig() as rig:
                    matrix, panel = matrix_on(rig, rotation=rotation, mirror=mirror)
                    matrix.pixel(1, 0, 1)
                    before = picture(rig, matrix, panel)
                    matrix.rotation = then
                    assert picture(rig, matrix, panel) == before and matrix.rotation % 90 == 0
                    matrix.fill(0)
                    matrix.hline(0, 1, 2, 1)
                    shown.append((matrix.width, picture(rig, matrix, panel)))
            assert shown[0] == shown[1]
    with raises(ValueError, "0, 90, 180 or 270"):
        matrix.rotation = 45


def test_slices_take_any_step_and_any_sequence():
    random.seed(3)
    for top in 1, 15:
        with Rig() as rig:
            leds, _ = rig.sinks(chips=2, auto_write=False)
            leds, twin = Dimmer(leds, bits=4, auto_write=False) if top > 1 else leds, [0] * 32
            for turn in range(40):
                start, stop = random.randint(-34, 34), random.randint(-34, 34)
                step = random.choice((1, 1, 3, -1, -2))
                where = range(32)[start:stop:step]
                values = [random.randint(0, top) for _ in where]
                leds[start:stop:step] = (list, tuple, bytes, iter)[turn % 4](values)
                for at, value in zip(where, values):
                    twin[at] = value
                for wrong in top + 1, -1, 1.0, "1", None:
                    with raises((TypeError, ValueError), "from 0 to %d" % top):
                        leds[:3] = [top, top, wrong]
                assert leds[:] == twin


def test_text_stands_in_cells_of_eight():
    with Rig() as rig:
        matrix, panel = matrix_on(rig, wiring="address")
        matrix.text("L", 0, 0)
        letter = picture(rig, matrix, panel)
        assert letter[0].count("#") < letter[6].count("#") and letter[7] == "." * 8
        matrix.fill(0)
        matrix.text("\u00b0", 8, 0)
        matrix.text("xLx", -8, 0, 1)
        assert picture(rig, matrix, panel) == letter


def test_the_dead_time_follows_each_row_change():
    with Rig() as rig:
        matrix, _ = matrix_on(rig, dead_time_us=40, auto_write=True)
        matrix.fill(1)
        edges = []
        rig.bench.watch(lambda *edge: edges.append(edge))
        rig.bench.sleep(0.009)
        gaps = [
            at - max([then for net, _, then in edges if net in ROWS and then < at])
            for net, level, at in edges
            if (net, level) == (OE, 0)
        ]
        assert len(gaps) == 3 and min(gaps) >= 40_000


def test_mbi5124_is_configured_while_it_scans():
    with Rig() as rig:
        sink, chain = rig.sinks("MBI5124")
        panel = rig.bench.matrix(chain, ROWS)
        matrix = Matrix(sink, [rig.pin(net) for net in ROWS], auto_write=True)
        matrix.pixel(2, 1, 1)
        sink.configure("blue")
        assert chain.config == [0xED6B] == sink.read_config()
        assert lit_points(rig, matrix, panel) == [(2, 1)]


def test_no_fault_leaves_a_row_lit():
    for kind in BUSES:
        rig = Rig(kind)
        matrix, panel = matrix_on(rig, timer=False, auto_write=True)
        matrix.fill(1)
        matrix.refresh()
        fault = Fault(rig.bench)
        for edge in range(1, 66):
            fault.at(edge, KeyboardInterrupt)
            with raises(KeyboardInterrupt):
                matrix.refresh()
            assert rig.bench.level(OE) == 1 and [rig.bench.level(net) for net in ROWS] == [1] * 3
        assert len(lit_points(rig, matrix, panel)) == 24


def test_ctrl_c_inside_the_timer_reaches_the_program():
    rig = Rig()
    matrix, panel = matrix_on(rig, auto_write=True)
    matrix.fill(1)
    Fault(rig.bench).at(20, KeyboardInterrupt)
    with raises(KeyboardInterrupt):
        rig.bench.sleep(0.02)
    assert len(lit_points(rig, matrix, panel)) == 24


def test_a_dropped_matrix_goes_on_scanning():
    with Rig() as rig:
        matrix, panel = matrix_on(rig, auto_write=True)
        matrix.fill(1)
        del matrix
        gc.collect()
        assert all(0.1 < row[0] < 1 / 3 for row in rig.exposure(panel))


def test_bad_levels_leave_the_picture():
    with Rig() as rig:
        matrix, panel = matrix_on(rig, bits=2, auto_write=True)
        matrix.pixel(1, 1, 3)
        with raises(ValueError, "from 0 to 3"):
            matrix[0] = 4
        for level in (-1, 0.5, "1"):
            for draw, arguments in (
                (matrix.fill, ()),
                (matrix.pixel, (1, 1)),
                (matrix.line, (0, 0, 2, 2)),
                (matrix.rect, (0, 0, 2, 2)),
                (matrix.hline, (0, 0, 2)),
                (matrix.text, ("A", 0, 0)),
                (matrix.__setitem__, (0,)),
            ):
                with raises(WRONG, "from 0 to 3"):
                    draw(*(arguments + (level,)))
        with raises(TypeError, "coordinate"):
            matrix.line(0, 0, 2.5, 2, 1)
        with raises(TypeError, "a str"):
            matrix.text(12, 0, 0)
        with raises(TypeError):
            matrix.blit("sprite", 0, 0)
        matrix.show()
        assert lit_points(rig, matrix, panel) == [(1, 1)]


def test_bad_sizes_pins_and_maps_leave_the_sink_as_it_is():
    with Rig() as rig:
        sink, chain = rig.sinks()
        sink[4] = 1
        chain.reset_exposure()
        rows = [rig.pin(net) for net in ROWS]
        for options, saying in (
            ({}, "either rows="),
            ({"rows": rows, "address": rows}, "either rows="),
            ({"rows": []}, "1 to 30 pins"),
            ({"rows": 8}, "1 to 30 pins"),
            ({"rows": rows + rows[:1]}, "pin of its own"),
            ({"rows": [rig.oe]}, "pin of its own"),
            ({"rows": [None]}, "board pin"),
            ({"address": rows, "height": 9}, "from 1 to 8"),
            ({"rows": rows, "columns": [0, 16]}, "from 0 to 15"),
            ({"rows": rows, "columns": [1, 1]}, "twice"),
            ({"rows": rows, "columns": []}, "each column's channel"),
            ({"rows": rows, "rotation": 1}, "0, 90, 180 or 270"),
            ({"rows": rows, "bits": 9}, "from 1 to 8"),
            ({"rows": rows, "gamma": -1}, "from 0.1 to 10"),
            ({"rows": rows, "dead_time_us": -1}, "from 0 to 1000"),
            ({"rows": rows, "timer": 0}, "machine.Timer"),
        ):
            with raises(WRONG, saying):
                Matrix(sink, **options)
        for bits in (0, 13, 8.0):
            with raises(WRONG, "from 1 to 12"):
                Dimmer(sink, bits=bits)
        with raises(TypeError, "an MBI5025"):
            Dimmer(rig.bus)
        with raises(RuntimeError, "oe="):
            Dimmer(Rig().sinks(oe=None)[0])
        rig.bench.sleep(0.001)
        assert chain.exposure[4] == 1 and sink[4] == 1
