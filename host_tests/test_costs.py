"""What the drivers load and how their work grows, counted and not timed."""

import subprocess
import sys
from unittest.mock import Mock

import pytest

from mbi_drivers import MBI6020


def lines_run(action):
    count = 0

    def trace(frame, event, _):
        nonlocal count
        count += event == "line"
        return trace if "mbi_drivers" in frame.f_code.co_filename else None

    sys.settrace(trace)
    try:
        action()
    finally:
        sys.settrace(None)
    return count


@pytest.mark.parametrize("options", [{}, {"pwm_bits": 10, "gamma": 2.2}, {"color_bits": 16}])
def test_without_viper_the_work_follows_the_changes_and_not_the_length(options):
    def costs(n):
        strip = MBI6020(Mock(), n, brightness=0.5, auto_write=False, **options)

        def change(count):
            for index in range(count):
                strip[index] = (1, 2, 3)
            strip.show()

        filling = lines_run(lambda: (strip.fill((4, 5, 6)), strip.show()))
        return filling, lines_run(lambda: change(4)), lines_run(lambda: change(32))

    short, long = costs(32), costs(1024)
    assert long[0] - short[0] <= 2 * 2 * 5  # two buffers double five more times, at two lines each
    assert long[1:] == short[1:] and long[2] < 8 * long[1]


def modules_after(code):
    script = f"import sys\n{code}\nprint(*sys.modules)"
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    return {name for name in result.stdout.decode().split() if name.startswith("mbi_drivers.")}


def test_a_name_loads_only_what_it_needs():
    assert modules_after("import mbi_drivers") == set()
    for names, unwanted in (
        ("MBI5025, BitBang", ("6020", "5124", "pack", "scan", "pio", "spi")),
        ("MBI6020, SPIBus", ("sink", "scan", "pio", "bitbang", "pins", "power", "dot_correction")),
        ("Dimmer, Matrix, Panel, BitBang, PIOBus", ("i2s",)),
    ):
        loaded = modules_after(f"from mbi_drivers import {names}")
        assert loaded and [name for name in loaded if any(u in name for u in unwanted)] == []


def test_the_virtual_chips_share_no_code_with_the_drivers():
    loaded = modules_after("from mbi_drivers.sim import Bench; Bench().strip(1, clk=1, sdi=2)")
    assert loaded and all(name.startswith("mbi_drivers.sim") for name in loaded)
