"""Ctrl-C, a MemoryError or a timer strikes at a line of building, showing or ending.

Each test takes a seeded sample of the lines. MBI_LINES sets how many; 9999 takes them all.
"""

import os
import random
from collections import Counter
from contextlib import suppress

import pytest
from rigs.worlds import at_each_line, each_case, world  # noqa: F401

# ruff: noqa: F811

SAMPLES = int(os.environ.get("MBI_LINES", 12))
ERRORS = KeyboardInterrupt, MemoryError


def moments(action, after_methods=False):
    """The first and the last time that each line runs, as (line, its count by then)."""
    counts = Counter()
    with at_each_line(lambda where: counts.update([where]), after_methods=after_methods):
        action()
    found = [(where, count) for where, last in counts.items() for count in {1, last}]
    random.Random(len(found)).shuffle(found)
    lines = [moment for moment in found if len(moment[0]) == 2]
    return lines[:SAMPLES] + [moment for moment in found if len(moment[0]) == 3][:SAMPLES]


def strike(moment, action, blow):
    """Run `action()`, and `blow()` at that moment. Returns what `action` did, or None."""
    counts = Counter()

    def on_line(where):
        counts[where] += 1
        if (where, counts[where]) == moment:
            blow()

    with suppress(*ERRORS), at_each_line(on_line, moment[0][0], len(moment[0]) == 3):
        return action()


def strikes(world, action):
    """Each moment, with a function that raises there."""
    for turn, moment in enumerate(moments(action, world.is_circuitpython)):
        for error in ERRORS if SAMPLES >= 9999 else [ERRORS[turn % 2]]:

            def blow(error=error):
                raise error

            yield moment, blow


def lit_device(world):
    device = world.build()
    world.draw(device, True)
    device.show()
    if world.driver == "sink" and world.kind.startswith("machine"):
        device.brightness = 0.75
    return device


def warmed_up(world):
    """Load the code, so that no blow lands in an import. Returns what is then claimed."""
    world.prepare()
    lit_device(world).deinit()
    return world.claimed()


@each_case
def test_a_constructor_that_is_cut_short_claims_nothing(world):
    before, built = warmed_up(world), []
    blows = list(strikes(world, lambda: built.append(world.build())))
    built.pop().deinit()
    for moment, blow in blows:
        if device := strike(moment, world.build, blow):
            device.deinit()
        assert (world.claimed(), world.lit()) == (before, []), moment
        if world.sink:
            world.sink[3] = 0
    assert world.lit(lit_device(world)) == [0]


@pytest.mark.parametrize("finisher", ["a second call", "a new driver"])
@each_case
def test_an_end_that_is_cut_short_is_finished_by(world, finisher):
    before = warmed_up(world)
    for moment, blow in strikes(world, lit_device(world).deinit):
        device = lit_device(world)
        strike(moment, device.deinit, blow)
        if "not in use" in repr(device):
            assert (world.claimed(), world.lit()) == (before, []), moment
        if finisher == "a new driver":
            device = world.build()
            assert world.lit(device) == [], moment
        device.deinit()
        assert (world.claimed(), world.lit()) == (before, []), moment
    assert world.lit(lit_device(world)) == [0]


@each_case
def test_a_takeover_that_is_cut_short_can_be_repeated(world):
    before = warmed_up(world)
    lit_device(world)
    for moment, blow in strikes(world, world.build):
        lit_device(world)
        strike(moment, world.build, blow)
        world.build().deinit()
        assert (world.claimed(), world.lit()) == (before, []), moment


@each_case
def test_the_frame_after_one_that_is_cut_short_is_right(world):
    before, device = warmed_up(world), lit_device(world)

    def change():
        world.draw(device, False)
        device.show()
        if world.driver == "MBI5124":
            device.read_config()
        elif world.driver == "strip":
            device.resync()
        elif hasattr(device, "refresh"):
            device.refresh()

    for moment, blow in strikes(world, change):
        strike(moment, change, blow)
        world.sleep(0.001)
        world.draw(device, True)
        device.show()
        assert world.lit(device) == [0], moment
    device.deinit()
    assert (world.claimed(), world.lit()) == (before, [])


@each_case
def test_a_show_inside_a_show_ends_with_the_newer_frame_whole(world):
    warmed_up(world)
    device = lit_device(world)

    def from_a_timer():
        world.draw(device, False)
        device.show()

    world.draw(device, True)
    outer = device.resync if world.driver == "strip" else device.show
    for moment in moments(outer):
        world.draw(device, True)
        world.bench.violations.clear()
        struck = []
        strike(moment, outer, lambda struck=struck: struck.append(from_a_timer()))
        assert world.lit(device) == [1 if struck else 0], moment
        assert world.bench.violations == [], moment


@each_case
def test_a_deinit_inside_a_show_ends_dark(world):
    before = warmed_up(world)
    device = lit_device(world)
    for moment in moments(device.show):
        device = lit_device(world)
        try:
            strike(moment, device.show, device.deinit)
        except RuntimeError as error:  # the show() had not begun yet
            assert "deinit()" in str(error), moment
        if "not in use" in repr(device):
            assert (world.claimed(), world.lit()) == (before, []), moment
        else:
            assert "deinit" not in repr(device), moment
